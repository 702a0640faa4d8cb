// The programs of a setlist's entry are part of its score, so that chase sends them wherever it would the song's own.
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isNoteOn, type Message, Status } from '../../midi/messages.ts';
import { sysexEffect } from '../../midi/sysex-effect.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { EventsBuilder, payloadOf, rowsWith } from '../../song/events.ts';
import type { TempoMap } from '../../song/time/tempo-map.ts';
import { RESET_SETTLE } from '../output/cable.ts';
import { channelFor, type EntryProgram } from './barred.ts';
import { indexed, type WireEvents } from './wire-events.ts';

/** Before the song, so that a start sends them only to a device that lacks them. */
const CUE: Ticks = -1;

/** After each sysex that replaces a channel's sound: where the song first chooses or plays one, or the synth is ready. */
function ticksAfterWipes(song: readonly WireEvents[], channel: number, tempo: TempoMap): Ticks[] {
  const wipes = song.flatMap(({ events }) =>
    rowsWith(events, Status.sysex).flatMap((row) => {
      const message = payloadOf(events, row);
      return isResetSysex(message) || sysexEffect(message).part === channel ? events.tick[row] : [];
    }),
  );
  return wipes.map((wipe) => {
    let due = Math.ceil(tempo.tickAt(tempo.millisAt(wipe) + RESET_SETTLE));
    for (const { tick, status, data2 } of song.map(({ events }) => events))
      for (let row = firstAtOrAfter(tick, wipe); tick[row] < due; row++) {
        const needsSound = isNoteOn(status[row], data2[row]) || status[row] === (Status.program | channel);
        if (needsSound && channelOf(status[row]) === channel) due = tick[row];
      }
    return due;
  });
}

/** `song` is all else that goes to the programs' device. */
export function entryEvents(
  programs: readonly EntryProgram[],
  song: readonly WireEvents[],
  tempo: TempoMap,
): WireEvents & { patches: { channel: number; messages: Message[] }[] } {
  const out = new EventsBuilder();
  const patches = [];
  for (const channel of new Set(programs.map(channelFor))) {
    const own = programs.filter((program) => channelFor(program) === channel);
    const messages = own.map(({ message }) => message);
    if (own[0].channel !== undefined) patches.push({ channel, messages });
    for (const tick of new Set([CUE, ...ticksAfterWipes(song, channel, tempo)]))
      for (const message of messages) {
        if (message[0] === Status.sysex) out.add(tick, Status.sysex, 0, 0, message);
        else out.add(tick, message[0], message[1], message[2] ?? 0);
      }
  }
  return { ...indexed(undefined, out.build(), new Map()), patches };
}
