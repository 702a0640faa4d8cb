// Which input is somebody's playing, and what live keys set off.
import type { Millis } from '../../common/units.ts';
import { isNoteOn, Status } from '../../midi/messages.ts';
import type { NumberedInput } from '../../protocol/frame-worker.ts';
import { accepts, COMPUTER_KEYS } from '../../protocol/players.ts';
import { isRemoteControl } from '../../protocol/remote.ts';
import { isPerformance } from '../../song/take/played.ts';
import type { InputEvent } from './event-stream.ts';
import { deviceSettings, type SchedulerSettings } from '../settings.ts';
import type { Studio } from '../studio.ts';

type DescribedInput = Omit<InputEvent, 'kind' | 'position'>;

export function describeInput(input: NumberedInput, settings: SchedulerSettings): DescribedInput {
  const { device, bytes, time } = input;
  const performed =
    isPerformance(bytes) &&
    ([settings.input || device, COMPUTER_KEYS].includes(device) ||
      settings.players.some(({ input }) => input === device)) &&
    !isRemoteControl(settings.remoteControls, device, bytes);
  return { ...input, performed, playedAt: time - deviceSettings(settings, device).inputLatency };
}

/** Passes keys to the arpeggiators and transposers. Thru, in the frame, has sounded them already. */
export function playLive(input: DescribedInput, studio: Studio, now: Millis): void {
  const { device, bytes, performed } = input;
  const { players } = studio.settings;
  if (bytes[0] < Status.keyPressure) studio.arpeggios.receive(input, players, now);
  for (const player of performed && isNoteOn(bytes[0], bytes[2]) ? players : [])
    if (accepts(player, device, bytes)) studio.transposers.hearLive(player.trackId ?? -1, bytes[1]);
}
