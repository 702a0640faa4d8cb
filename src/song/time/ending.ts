// Where a file's music ends and loops, which need not be where its events do.
import { memoize } from '../../common/memo.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { Control, isNoteOn, Status } from '../../midi/messages.ts';
import { type Events, rowsWith } from '../events.ts';
import { findMeta, Meta } from '../meta.ts';
import { channelsOf, notesOf } from '../notes.ts';
import { clipEnd, type Song, songEnd, type TickRange } from '../song.ts';
import { meterMap } from './meter-map.ts';
import { tempoMap } from './tempo-map.ts';

/** A longer silence at the end is taken for a stray event's doing. */
const MAX_TAIL: Millis = 10_000;
/** A pedal that is lifted later than this, or never, was forgotten. Its notes get `FORGOTTEN_RING` to die away. */
const MAX_RING: Millis = 30_000;
const FORGOTTEN_RING: Millis = 4000;
const LOOP_CONTROLLER = 111;

const controllerRows = (events: Events, channel: number, controller: number): number[] =>
  rowsWith(events, Status.control | channel).filter((row) => events.data1[row] === controller);

/** The first bar line at or after a tick. */
export function barLineFrom(song: Song, tick: Ticks): Ticks {
  const meter = meterMap(song);
  return meter.tickAt(meter.positionAt(Math.max(0, tick - 1)).bar + 1);
}

/** The tick of the last note-on, or -1. */
export function lastNoteOn(song: Song): Ticks {
  return song.tracks.reduce((last, { events: { tick, status, data2 } }) => {
    const row = status.findLastIndex((byte, row) => isNoteOn(byte, data2[row]));
    return row < 0 ? last : Math.max(last, tick[row]);
  }, -1);
}

/** For each sustain pedal that is down just before a tick, where its notes have died away. */
function ringsUntil(song: Song, last: Ticks): Ticks[] {
  const { millisAt, tickAt } = tempoMap(song);
  return song.tracks.flatMap(({ events }) =>
    channelsOf(events).flatMap((channel) => {
      const rows = controllerRows(events, channel, Control.sustain);
      const before = rows.findLast((row) => events.tick[row] < last) ?? -1;
      if (!(events.data2[before] >= 64)) return [];
      const lift = rows.find((row) => row > before && events.data2[row] < 64);
      const rings = lift !== undefined && millisAt(events.tick[lift]) - millisAt(last) < MAX_RING;
      return rings ? events.tick[lift] : tickAt(millisAt(last) + FORGOTTEN_RING);
    }),
  );
}

/** The bar line after the last sound, for a song that runs on in silence, and whose length the user has not set. */
export const earlyEnd = memoize((song: Song): Ticks | undefined => {
  const [{ millisAt }, end] = [tempoMap(song), songEnd(song)];
  const runsOnFrom = (tick: Ticks): boolean => millisAt(end) - millisAt(tick) > MAX_TAIL;
  const struck = lastNoteOn(song);
  // Pairing the notes is slow, and few songs need it.
  if (song.lengthSet || struck < 0 || !runsOnFrom(struck)) return undefined;
  let last = struck + 1;
  song.tracks.forEach(({ events, clips = [] }) => {
    const { off, end: ends } = notesOf(events);
    ends.forEach((tick, note) => off[note] >= 0 && (last = Math.max(last, tick)));
    for (const clip of clips) last = Math.max(last, clipEnd(clip));
  });
  last = Math.max(last, ...ringsUntil(song, last));
  return runsOnFrom(last) && barLineFrom(song, last) < end ? barLineFrom(song, last) : undefined;
});

/** Only a file ends early. The length of a song that was made here is the user's. */
export const earlyEndOf = ({ song, imported }: { song: Song; imported: boolean }): Ticks | undefined =>
  imported ? earlyEnd(song) : undefined;

/** The tick of a controller's first use. */
const firstUse = (song: Song, controller: number): Ticks =>
  Math.min(
    ...song.tracks.flatMap(({ events }) =>
      channelsOf(events).map((channel) => {
        const row = controllerRows(events, channel, controller).at(0);
        return row === undefined ? Infinity : events.tick[row];
      }),
    ),
  );

export const LOOP_MARKER = /^\s*loop[ _-]?(start|end)\b/i;

/** The loop that a file asks for, by `loopStart` and `loopEnd` markers or by controller 111. `end` is the song's. */
export function fileLoop(song: Song, end: Ticks): TickRange | undefined {
  const marked = (which: string): Ticks | undefined =>
    findMeta(song, Meta.marker).find(
      ({ payload }) => LOOP_MARKER.exec(new TextDecoder().decode(payload))?.[1].toLowerCase() === which,
    )?.tick;
  // Beside controller 110, 111 belongs to other conventions, and does not start a loop.
  const flagged = firstUse(song, LOOP_CONTROLLER - 1) < Infinity ? Infinity : firstUse(song, LOOP_CONTROLLER);
  const [from, to] = [marked('start') ?? (flagged < end ? flagged : undefined), marked('end')];
  const loop = { start: from ?? 0, end: to ?? end };
  return (from ?? to) !== undefined && loop.start < loop.end ? loop : undefined;
}
