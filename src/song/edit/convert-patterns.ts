// From a timeline's events to a pattern, and from clips back to events.
import type { Ticks } from '../../common/units.ts';
import {
  choosesSound,
  isMode,
  isParameterControl,
  registerOf,
  restOf,
  settingKey,
} from '../../midi/controllers.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { arpeggiated, arpeggiatorOf } from '../effects/arpeggio.ts';
import { seedOf } from '../patterns/chance.ts';
import { clipEvents, wholePass, withClipEvents } from '../patterns/clips.ts';
import { type Events, EventsBuilder, plainEvents } from '../events.ts';
import { expressionOf } from '../gear/expression.ts';
import { notesOf } from '../notes.ts';
import { patternPasses, renderTimelines } from '../render/render.ts';
import { checkClipEvents } from '../render/render-song.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import {
  findTrack,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  type TrackSettings,
  withEvents,
} from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { varied } from '../patterns/variation.ts';
import { clipsIn } from './clips.ts';
import { placeClip } from './place-clips.ts';
import { editTrack, patchTrack } from './patch.ts';
import { addPattern, addUnheard } from './patterns.ts';

export interface MadePattern {
  readonly song: Song;
  readonly id: number;
  /** False if clips were in the way. The pattern is then a copy, and the timeline is as it was. */
  readonly placed: boolean;
  /** How many notes rang past the range, and now end with the pattern. */
  readonly shortened: number;
}

/** The settings, by `settingKey`, of the pedals and wheels that are held when a row is reached. */
function heldAt({ status, data1, data2 }: Events, end: number): number[] {
  const held = new Set<number>();
  for (let row = 0; row < end; row++) {
    const rest = isHoldPedal(status[row], data1[row])
      ? [0, data1[row], 0]
      : restOf([status[row], data1[row]]);
    if (rest && (rest[1] !== data1[row] || (rest[2] ?? 0) !== data2[row]))
      held.add(settingKey(status[row], data1[row]));
    else if (rest) held.delete(settingKey(status[row], data1[row]));
  }
  return [...held];
}

/** The rows in a range that are part of the playing. Set-up stays behind, and so does what is held across either end. */
function gestureRows(events: Events, { start, end }: TickRange): number[] {
  const [first, after] = [start, end].map((tick) => firstAtOrAfter(events.tick, tick));
  const staying = new Set([...heldAt(events, first), ...heldAt(events, after)]);
  const firstNote = notesOf(events).on[0] ?? 0;
  return Array.from({ length: after - first }, (_, i) => first + i).filter((row) => {
    const [status, data1] = [events.status[row], events.data1[row]];
    const register = registerOf(status, data1);
    const setsUp =
      row < firstNote || choosesSound(status, data1) || isParameterControl(register) || isMode(register);
    return register >= 0 && !setsUp && !staying.has(settingKey(status, data1));
  });
}

/** Moves the notes that start in a range, with its controllers, into a pattern that plays there. Given `only`, moves those notes alone. */
export function patternFromRange(
  song: Song,
  trackId: number,
  range: TickRange,
  only?: readonly number[],
): MadePattern {
  const track = findTrack(song, trackId);
  if (!track) throw new RangeError('The track is gone.');
  const { events, settings } = track;
  const { start, end } = range;
  const notes = notesOf(events);
  const chosen = new Set(
    only ?? [...notes.start.keys()].filter((note) => notes.start[note] >= start && notes.start[note] < end),
  );
  const owner = expressionOf(song, track)?.owner;
  const rows = new Set(only ? [] : gestureRows(events, range).filter((row) => !owner || owner[row] < 0));
  owner?.forEach((note, row) => chosen.has(note) && rows.add(row));
  for (const note of chosen) for (const row of [notes.on[note], notes.off[note]]) if (row >= 0) rows.add(row);

  const builder = new EventsBuilder(rows.size);
  const ordered = [...rows].sort((a, b) => a - b);
  for (const row of ordered) builder.copy(events, row, Math.max(0, events.tick[row] - start));
  const length: Ticks = end - start;
  const made = addPattern(song, trackId, {
    events: builder.build(),
    length,
    stepLength: settings.stepLength,
    swing: settings.swing,
  });
  const shortened = [...chosen].filter((note) => notes.end[note] > end).length;
  if (clipsIn(track, range).length > 0) return { ...made, placed: false, shortened };
  const emptied = editTrack(made.song, trackId, (own) => patchTrack(own, ordered));
  return {
    song: placeClip(emptied, trackId, { pattern: made.id, start, length, offset: 0 }),
    id: made.id,
    placed: true,
    shortened,
  };
}

/** Turns a track's clips into events of its timeline, which play as they did. Its patterns stay. */
export function writeOutClips(song: Song, trackId: number): Song {
  const track = findTrack(song, trackId);
  if (!track?.clips?.length) return song;
  checkClipEvents(song, [track]);
  const { clips, patterns = [], settings } = track;
  const placed = patterns.filter(({ id }) => clips.some(({ pattern }) => pattern === id));
  // A setting that would treat the timeline otherwise than it did the clips is written out too.
  const { channel, swing, stepLength, arpeggiator, program } = settings;
  const swings = [settings, ...placed].some(({ swing = 0.5 }) => swing !== 0.5);
  const written: TrackSettings = {
    swing,
    ...(swings && arpeggiatorOf(settings) && { arpeggiator }),
    ...(placed.some((pattern) => pattern.program !== undefined) && { program }),
  };
  const own = { ...written, stepLength, channel: written.program === undefined ? undefined : channel };
  const [{ events }] = renderTimelines({
    ...song,
    transpose: undefined,
    tracks: [{ ...track, settings: own, end: songEnd(song) }],
  }).tracks;
  const played = plainEvents(
    clipEvents(clips, patternPasses(song, track, { channel, arpeggiator: written.arpeggiator })),
  );
  return editTrack(written.arpeggiator ? writeOutArpeggio(song, trackId) : song, trackId, (old) => {
    const kept = Object.entries(old.settings).filter(([key]) => key === 'arpeggiator' || !(key in written));
    return withEvents(
      { ...old, settings: Object.fromEntries(kept), clips: [] },
      withClipEvents(events, played),
    );
  });
}

/** Turns a track's arpeggio into notes, and switches its arpeggiator off. A pattern that varies becomes its first pass. */
export const writeOutArpeggio = (song: Song, trackId: number): Song =>
  editTrack(song, trackId, (track): Track => {
    const arpeggiator = arpeggiatorOf(track.settings);
    if (!arpeggiator) return track;
    const [quarter, seed] = [tempoMap(song).tickAtQuarters(1), seedOf(song, track)];
    const patterns = track.patterns?.map((pattern) => {
      const { events, length, stepLength = quarter / 4 } = pattern;
      const keys = varied(events, stepLength, seed, { pass: 0, fills: [] });
      const pass = wholePass(arpeggiated(keys, arpeggiator, quarter, length, seed), length, 0.5, stepLength);
      const out = new EventsBuilder();
      out.copyRows(plainEvents(pass), 0);
      addUnheard(out, pattern);
      return { ...pattern, events: out.build() };
    });
    const settings = { ...track.settings, arpeggiator: { ...arpeggiator, on: false } };
    const end = songEnd(song);
    return withEvents(
      { ...track, settings, ...(patterns && { patterns }) },
      arpeggiated(track.events, arpeggiator, quarter, end, seed),
    );
  });
