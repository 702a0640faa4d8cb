import type { Ticks } from '../../common/units.ts';
import { isChannelStatus, isNoteOff, kindOf } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { modulo } from '../patterns/clips.ts';
import { buildEvents, type Events, EventsBuilder } from '../events.ts';
import { channelsOf, notesOf, ownChannels } from '../notes.ts';
import { type Clip, findPattern, findTrack, type Pattern, type Song, type Track } from '../song.ts';
import { checkWhole } from './check.ts';
import { withClips, withOffset } from './clips.ts';
import { placeClip } from './place-clips.ts';
import { editTrack } from './patch.ts';
import { editScenes, fillSlot, freeName } from './scenes.ts';

export const MAX_LENGTH = 2 ** 32;

/** Adds a pattern, by default with the first free letter as its name. It joins a scene. */
export function addPattern(
  song: Song,
  trackId: number,
  content: Partial<Pattern> & Pick<Pattern, 'length'>,
): { song: Song; id: number } {
  checkWhole('A pattern’s length in ticks', content.length, 1, MAX_LENGTH);
  const patterns = findTrack(song, trackId)?.patterns ?? [];
  const id = patterns.reduce((max, pattern) => Math.max(max, pattern.id), -1) + 1;
  const pattern = { events: buildEvents([]), ...content, name: content.name ?? freeName(patterns), id };
  const added = editTrack(song, trackId, (track) => ({ ...track, patterns: [...patterns, pattern] }));
  return { song: added !== song ? fillSlot(added, trackId, id) : added, id };
}

/** Its notes ring as far as they did. */
function grown({ tail = 0, ...clip }: Clip, length: Ticks): Clip {
  const left = clip.length + tail - length;
  return { ...clip, length, ...(left > 0 && { tail: left }) };
}

export const editPattern = (
  song: Song,
  trackId: number,
  id: number | undefined,
  edit: (pattern: Pattern) => Pattern,
): Song =>
  editTrack(song, trackId, (track) => {
    const old = findPattern(track, id);
    const edited = old && edit(old);
    if (!edited || edited === old) return track;
    const changed = { ...track, patterns: track.patterns?.map((other) => (other === old ? edited : other)) };
    if (edited.length === old.length || !track.clips) return changed;
    // A clip of exactly one pass stays one, as far as there is room. Any other starts at the same place in a pass.
    const clips = track.clips.map((clip, index, all) =>
      clip.pattern === id && clip.offset === 0 && clip.length === old.length && edited.length > old.length
        ? grown(clip, Math.min(edited.length, (all[index + 1]?.start ?? Infinity) - clip.start))
        : clip.pattern === id
          ? withOffset(
              clip,
              Math.floor(clip.offset / old.length) * edited.length +
                ((clip.offset % old.length) % edited.length),
            )
          : clip,
    );
    return withClips(changed, clips);
  });

export function setPattern(
  song: Song,
  trackId: number,
  id: number,
  change: Partial<Omit<Pattern, 'id'>>,
): Song {
  const { name, length } = change;
  if (length !== undefined) checkWhole('A pattern’s length in ticks', length, 1, MAX_LENGTH);
  if (name === '') throw new RangeError('A pattern needs a name.');
  if (findTrack(song, trackId)?.patterns?.some((other) => other.name === name && other.id !== id))
    throw new RangeError(`This track has a pattern called “${name}” already.`);
  return editPattern(song, trackId, id, (pattern) => ({ ...pattern, ...change }));
}

export function duplicatePattern(
  song: Song,
  trackId: number,
  pattern: Pattern,
  variationOf?: number,
): { song: Song; id: number } {
  return addPattern(song, trackId, { ...pattern, name: undefined, follow: undefined, variationOf });
}

/** A pattern for another track. If each plays on one channel, it takes the track's. */
export function forTrack(pattern: Pattern, track: Track): Pattern {
  const { events } = pattern;
  const [channel, ...others] = ownChannels(track);
  if (channel === undefined || others.length > 0 || channelsOf(events).length !== 1) return pattern;
  const status = events.status.map((byte) => (isChannelStatus(byte) ? kindOf(byte) | channel : byte));
  return { ...pattern, events: { ...events, status } };
}

/** Gives a clip a copy of its pattern. */
export function makeUnique(song: Song, trackId: number, clip: Clip): { song: Song; id: number } {
  const pattern = findPattern(findTrack(song, trackId), clip.pattern);
  if (!pattern) return { song, id: clip.pattern };
  const { song: copied, id } = duplicatePattern(song, trackId, pattern, pattern.variationOf ?? pattern.id);
  return { song: placeClip(copied, trackId, { ...clip, pattern: id }), id };
}

/** Its clips go too. A pattern that it followed now plays on. */
export function deletePattern(song: Song, trackId: number, id: number): Song {
  const removed = editTrack(song, trackId, (track) => ({
    ...withClips(track, track.clips?.filter(({ pattern }) => pattern !== id) ?? []),
    patterns: track.patterns?.flatMap((other) =>
      other.id === id ? [] : other.follow?.pattern === id ? { ...other, follow: undefined } : other,
    ),
  }));
  return editScenes(removed, (slots) => (slots[trackId] === id ? { ...slots, [trackId]: undefined } : slots));
}

/** For each row, the tick that says where it belongs: its own, or for a note-off its note's start. */
function anchors(events: Events): Float64Array {
  const { off, start } = notesOf(events);
  const ticks = events.tick.slice();
  off.forEach((row, note) => row >= 0 && (ticks[row] = start[note]));
  return ticks;
}

/** For each note-off's row, where its key is next struck as the pattern loops. */
function restrikes({ events, length }: Pattern): Map<number, Ticks> {
  const { on, off, start } = notesOf(events);
  const heard = [...on.keys()].filter((note) => start[note] < length).reverse();
  const slotOf = (note: number): number => keySlot(events.status[on[note]], events.data1[on[note]]);
  const next = new Map(heard.map((note) => [slotOf(note), start[note] + length]));
  return new Map(
    heard.map((note) => {
      const tick = next.get(slotOf(note)) ?? length;
      next.set(slotOf(note), start[note]);
      return [off[note], tick];
    }),
  );
}

/** Moves a pattern's events later, or earlier if negative. What leaves one end comes in at the other, and notes keep their length. */
export const rotatePattern = (song: Song, trackId: number, id: number, ticks: Ticks): Song =>
  editPattern(song, trackId, id, (pattern) => {
    const { events, length } = pattern;
    const limits = restrikes(pattern);
    const moved = Array.from(anchors(events), (anchor, row) => {
      const [tick, shift] = [events.tick[row], modulo(anchor + Math.round(ticks), length) - anchor];
      return {
        row,
        tick: anchor < length ? Math.min(limits.get(row) ?? Infinity, tick) + shift : tick,
        // A note that ends where another of its key starts must end first.
        rank: isNoteOff(events.status[row], events.data2[row]) && tick > anchor ? 0 : 1,
      };
    });
    const out = new EventsBuilder(events.length);
    for (const { row, tick } of moved.sort((a, b) => a.tick - b.tick || a.rank - b.rank))
      out.copy(events, row, tick);
    return { ...pattern, events: out.build() };
  });

/** Adds the rows that are kept past a pattern's end. */
export function addUnheard(out: EventsBuilder, { events, length }: Pattern): void {
  anchors(events).forEach((anchor, row) => anchor >= length && out.copy(events, row));
}

/** How many of a pattern's notes start past its end, and so are not heard. */
export const unheardNotes = ({ events, length }: Pattern): number =>
  notesOf(events).start.filter((tick) => tick >= length).length;
