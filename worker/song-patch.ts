import { COLUMNS, type Events } from '../src/song/events.ts';
import type { Pattern, Song, Track } from '../src/song/song.ts';

type Column = Events[(typeof COLUMNS)[number]];

/** A column as the first `head` and the last `tail` values of an older one, with others between. */
interface Splice {
  readonly head: number;
  readonly middle: Column;
  readonly tail: number;
}

/** Changed events have a splice for each of `COLUMNS`. */
type Patched<Part> = Omit<Part, 'events' | 'patterns'> & { readonly events?: readonly Splice[] };

/** A song without the events that its receiver already has, so that an edit copies only what changed. */
export interface SongPatch extends Omit<Song, 'tracks'> {
  readonly tracks: readonly (Patched<Track> & { readonly patterns?: readonly Patched<Pattern>[] })[];
}

const byId = <Part extends { id: number }>(parts: readonly Part[] | undefined): Map<number, Part> =>
  new Map(parts?.map((part) => [part.id, part]));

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

const splices = (events: Events, old: Events | undefined): Splice[] | undefined =>
  old === events ? undefined : COLUMNS.map((name) => spliceOf(events[name], old?.[name]));

export function makePatch(song: Song, known: Song | undefined): SongPatch {
  const has = byId(known?.tracks);
  const tracks = song.tracks.map((track) => {
    const old = has.get(track.id);
    const own = byId(old?.patterns);
    const patterns = track.patterns?.map((pattern) => ({
      ...pattern,
      events: splices(pattern.events, own.get(pattern.id)?.events),
    }));
    return {
      ...track,
      // They are never played, and would be copied with every edit.
      takes: undefined,
      events: splices(track.events, old?.events),
      ...(patterns && { patterns }),
    } as SongPatch['tracks'][number];
  });
  const { format, division, portDevices, scenes, seed, transpose } = song;
  return { format, division, portDevices, scenes, seed, transpose, tracks };
}

/** A patch's buffers are its own, so they can be handed over. */
export const buffersOf = ({ tracks }: SongPatch): Transferable[] =>
  tracks
    .flatMap((track) => [track, ...(track.patterns ?? [])])
    .flatMap(({ events = [] }) => events.map(({ middle }) => middle.buffer as ArrayBuffer));

function patched(changes: readonly Splice[] | undefined, old: Events | undefined, trackId: number): Events {
  if (old && !changes) return old;
  if (!changes || (!old && changes.some(({ head, tail }) => head + tail > 0)))
    throw new Error(`The scheduler was never sent track ${trackId}.`);
  const columns = Object.fromEntries(
    COLUMNS.map((name, index) => [name, spliced(changes[index], old?.[name])]),
  );
  return { ...columns, length: columns.tick.length } as Events;
}

export function applyPatch(patch: SongPatch, known: Song): Song {
  const has = byId(known.tracks);
  const tracks = patch.tracks.map(({ patterns: changed, ...track }): Track => {
    const old = has.get(track.id);
    const own = byId(old?.patterns);
    const patterns = changed?.map((pattern) => ({
      ...pattern,
      events: patched(pattern.events, own.get(pattern.id)?.events, track.id),
    }));
    return { ...track, events: patched(track.events, old?.events, track.id), ...(patterns && { patterns }) };
  });
  return { ...patch, tracks };
}
