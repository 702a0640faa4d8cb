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
/** The controllers that open a loop, each closed by the next one up: EMIDI's for the song, then XMIDI's and EMIDI's for a track. */
const LOOP_OPENERS = [118, 116];
/** The counts of passes that mean for ever. */
const FOR_EVER = [0, 127];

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

/**
 * The longest loop between a pair of controllers. Gear has its own uses for them, so they count only if all pair up.
 * A counted repeat with music after it is not the song's loop.
 */
function pairedLoop(song: Song, opener: number): TickRange | undefined {
  if (firstUse(song, opener) === Infinity) return undefined;
  const [beat, lastNote] = [meterMap(song).tickAt(1, 2), lastNoteOn(song)];
  let longest: TickRange | undefined;
  for (const { events } of song.tracks) {
    const { tick, data1, data2 } = events;
    const open: number[] = [];
    const rows = channelsOf(events).flatMap((channel) =>
      [opener, opener + 1].flatMap((controller) => controllerRows(events, channel, controller)),
    );
    for (const row of rows.sort((a, b) => a - b)) {
      if (data1[row] === opener) {
        open.push(row);
        continue;
      }
      const from = open.pop();
      // Under 64, XMIDI's end mark leaves the loop.
      if (from === undefined || data2[row] < 64) return undefined;
      const isLong = tick[row] - tick[from] >= (longest ? longest.end - longest.start : beat);
      if (isLong && (FOR_EVER.includes(data2[from]) || tick[row] > lastNote))
        longest = { start: tick[from], end: tick[row] };
    }
    if (open.length > 0) return undefined;
  }
  return longest;
}

export const LOOP_MARKER = /^\s*loop[ _-]?(start|end)\b/i;

/** The loop that a file asks for, by `loopStart` and `loopEnd` markers or by controllers. `end` is the song's. */
export function fileLoop(song: Song, end: Ticks): TickRange | undefined {
  const marked = (which: string): Ticks | undefined =>
    findMeta(song, Meta.marker).find(
      ({ payload }) => LOOP_MARKER.exec(new TextDecoder().decode(payload))?.[1].toLowerCase() === which,
    )?.tick;
  const hasMarker = (marked('start') ?? marked('end')) !== undefined;
  const paired = hasMarker ? undefined : LOOP_OPENERS.map((opener) => pairedLoop(song, opener)).find(Boolean);
  if (paired) return paired;
  // Beside controller 110, 111 belongs to other conventions, and does not start a loop.
  const flagged = firstUse(song, LOOP_CONTROLLER - 1) < Infinity ? Infinity : firstUse(song, LOOP_CONTROLLER);
  const [from, to] = [marked('start') ?? (flagged < end ? flagged : undefined), marked('end')];
  const loop = { start: from ?? 0, end: to ?? end };
  return (from ?? to) !== undefined && loop.start < loop.end ? loop : undefined;
}
