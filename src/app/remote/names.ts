import { controllerName, noteName } from '../../midi/general-midi.ts';
import { channelOf, kindOf, Status } from '../../midi/messages.ts';
import { FIRST_RPN, parseAction, type RemoteControl } from '../../protocol/remote.ts';
import { playableTracks } from '../../song/notes.ts';
import { findPattern } from '../../song/song.ts';
import type { Current } from '../document/current.svelte.ts';

export type TransportAction = 'toggle' | 'play' | 'stop' | 'record' | 'loop' | 'panic' | 'previous' | 'next';

export const TRANSPORT_NAMES: Record<TransportAction, string> = {
  toggle: 'Play or pause',
  play: 'Play',
  stop: 'Stop',
  record: 'Record',
  loop: 'Loop',
  panic: 'Panic',
  previous: 'Previous song',
  next: 'Next song',
};

/** What an action does in the open song. Where that lacks its track or scene, the place is named. */
export function actionName(current: Current, action: string): string {
  const { verb, first, second } = parseAction(action);
  const { scenes = [] } = current.song;
  const own = playableTracks(current.song)[first];
  const track = own ? current.nameOf(own) : `track ${first + 1}`;
  const slot = findPattern(own, scenes[second]?.patterns[own?.id])?.name ?? `row ${second + 1}`;
  const names: Record<string, string | undefined> = {
    ...TRANSPORT_NAMES,
    slot: `Launch ${slot} on ${track}`,
    pattern: `Launch ${own?.patterns?.[second]?.name ?? `pattern ${second + 1}`} on ${track}`,
    scene: `Launch scene ${scenes[first]?.name ?? first + 1}`,
    'stop-track': `Stop ${track}`,
    'return-track': `Back to the arrangement on ${track}`,
    'launch-mute': `Launch mute on ${track}`,
    'stop-all': 'Stop all patterns',
    'return-all': 'Back to the arrangement',
    mute: `Mute ${track}`,
    solo: `Solo ${track}`,
    arm: `Arm ${track}`,
    velocity: `Velocity of ${track}`,
    level: `Level of ${track}${Number.isNaN(second) ? '' : `, channel ${second + 1}`}`,
    'leave-loop': 'Leave the loop',
    fill: 'Fill',
    tempo: 'Tempo',
  };
  return names[verb] ?? action;
}

/** Such as "Key C4, channel 1, Keys". */
export function controlName({ device, status, data1, parameter }: RemoteControl): string {
  const name = {
    [Status.noteOn]: `Key ${noteName(data1)}`,
    [Status.control]:
      parameter === undefined
        ? controllerName(data1)
        : `${parameter < FIRST_RPN ? 'NRPN' : 'RPN'} ${(parameter >> 7) & 0x7f}:${parameter & 0x7f}`,
    [Status.program]: `Program ${data1 + 1}`,
  }[kindOf(status)];
  return `${name}, channel ${channelOf(status) + 1}, ${device}`;
}
