import { COLUMNS, type Events } from '../src/song/events.ts';
import type { Song, Track } from '../src/song/song.ts';

type Column = Events[(typeof COLUMNS)[number]];

/** A column as the first `head` and the last `tail` values of an older one, with others between. */
interface Splice {
  readonly head: number;
  readonly middle: Column;
  readonly tail: number;
}

/** A song without the events that its receiver already has, so that an edit copies only what changed. */
export interface SongPatch extends Omit<Song, 'tracks'> {
  /** A changed track has a splice for each of `COLUMNS`. */
  readonly tracks: readonly (Omit<Track, 'events'> & { readonly events?: readonly Splice[] })[];
}

const eventsById = (song: Song | undefined): Map<number, Events> =>
  new Map(song?.tracks.map(({ id, events }) => [id, events]));

function spliceOf(column: Column, old: Column | undefined): Splice {
  let [head, tail] = [0, 0];
  if (old) {
    const shared = Math.min(column.length, old.length);
    while (head < shared && column[head] === old[head]) head++;
    while (head + tail < shared && column[column.length - 1 - tail] === old[old.length - 1 - tail]) tail++;
  }
  return { head, tail, middle: column.slice(head, column.length - tail) };
}

function spliced({ head, middle, tail }: Splice, old: Column | undefined): Column {
  if (!old || head + tail === 0) return middle;
  if (middle.length === 0 && head === old.length) return old;
  const column = new (old.constructor as new (length: number) => Column)(head + middle.length + tail);
  column.set(old.subarray(0, head));
  column.set(middle, head);
  column.set(old.subarray(old.length - tail), head + middle.length);
  return column;
}

export function makePatch(song: Song, known: Song | undefined): SongPatch {
  const has = eventsById(known);
  const tracks = song.tracks.map(({ events, ...rest }) => {
    const old = has.get(rest.id);
    return old === events
      ? rest
      : { ...rest, events: COLUMNS.map((name) => spliceOf(events[name], old?.[name])) };
  });
  return { format: song.format, division: song.division, portDevices: song.portDevices, tracks };
}

/** A patch's buffers are its own, so they can be handed over. */
export const buffersOf = ({ tracks }: SongPatch): Transferable[] =>
  tracks.flatMap(({ events = [] }) => events.map(({ middle }) => middle.buffer as ArrayBuffer));

export function applyPatch(patch: SongPatch, known: Song): Song {
  const has = eventsById(known);
  const tracks = patch.tracks.map(({ events: splices, ...rest }): Track => {
    const old = has.get(rest.id);
    if (old && !splices) return { ...rest, events: old };
    if (!splices || (!old && splices.some(({ head, tail }) => head + tail > 0)))
      throw new Error(`The scheduler was never sent track ${rest.id}.`);
    const columns = Object.fromEntries(
      COLUMNS.map((name, index) => [name, spliced(splices[index], old?.[name])]),
    );
    return { ...rest, events: { ...columns, length: columns.tick.length } as Events };
  });
  return { ...patch, tracks };
}
