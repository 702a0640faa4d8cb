// Keeps the arpeggios of version 2 as they sounded, for the migration.
import { firstAtOrAfter } from '../common/search.ts';
import type { Ticks } from '../common/units.ts';
import { isHoldPedal, Status } from '../midi/messages.ts';
import type { FileSong } from '../smf/format-2/in-a-row.ts';
import { writeOutArpeggio, writeOutClips } from '../song/edit/write-out.ts';
import { arpeggiatorOf, Arpeggio } from '../song/effects/arpeggiator.ts';
import { effectsOf } from '../song/effects/chain.ts';
import { STRAIGHT, swingOf, swung } from '../song/effects/swing.ts';
import { buildEvents, eventAt, type Events, listEvents, payloadOf, type TrackEvent } from '../song/events.ts';
import { isMeta, Meta, PORT_METAS } from '../song/meta.ts';
import { noteCount, notesOf, outputChannels } from '../song/notes.ts';
import { carriesOn, clipEvents, modulo, phaseAt } from '../song/patterns/clips.ts';
import { rebuilt } from '../song/render/for-export.ts';
import { renderTrack, sourceOf } from '../song/render/render-song.ts';
import { patternPasses } from '../song/render/render.ts';
import {
  type Clip,
  clipEnd,
  findPattern,
  nextTrackId,
  type Song,
  songEnd,
  type Track,
  updateTrack,
  withEvents,
} from '../song/song.ts';

export const isFormat2 = (song: FileSong): boolean => song.format === 2;

/** The song with this form of a track, whose notes nothing else moves, and with no other clips to unroll. */
const alone = (song: Song, track: Track): Song => ({
  ...song,
  transpose: undefined,
  tracks: song.tracks.map((other) =>
    other.id === track.id
      ? track
      : // In format 2 a latch ended with its own track.
        { ...other, clips: undefined, settings: {}, end: isFormat2(song) ? 0 : other.end },
  ),
});

const sent = (song: Song, track: Track): Events => renderTrack(alone(song, track), track);

const isNote = ({ status }: TrackEvent): boolean => status < Status.keyPressure;

/** Compares the rows that count. Swing may round a tick the other way. */
function soundAlike(
  one: Events,
  other: Events,
  counts: (event: TrackEvent) => boolean = () => true,
): boolean {
  const order = (a: TrackEvent, b: TrackEvent): number =>
    a.status - b.status || a.data1 - b.data1 || a.data2 - b.data2;
  const [a, b] = [one, other].map((events) => listEvents(events).filter(counts).sort(order));
  return (
    a.length === b.length && a.every((own, at) => !order(own, b[at]) && Math.abs(own.tick - b[at].tick) <= 1)
  );
}

/** A song too long to render still opens. */
function unlessTooLong(song: Song, edit: () => Song): Song {
  try {
    return edit();
  } catch (error) {
    if (error instanceof RangeError) return song;
    throw error;
  }
}

/** A track under no setting but its arpeggiator. */
const straight = (track: Track): Track => ({
  ...track,
  clips: [],
  settings: { arpeggiator: track.settings.arpeggiator },
});

/**
 * Gives keys to the arpeggiator as version 2 did: before swing and Channel, and in the order of their rows. A step
 * where a song or a pass `starts` waited for no later key, and took no earlier one that had come up.
 */
function arpeggiate(
  song: Song,
  track: Track,
  keys: Events,
  starts: (tick: Ticks) => boolean,
): TrackEvent[][] {
  const [{ grid }, { on, start }] = [effectsOf(song, straight(track)), notesOf(keys)];
  const [arpeggio, notes] = [new Arpeggio(), [] as TrackEvent[][]];
  for (let row = 0; grid && (row < keys.length || !arpeggio.idle);) {
    const step = arpeggio.idle ? undefined : arpeggio.next(grid, -Infinity);
    if (step && !(keys.tick[row] <= (starts(step.at) ? step.at : step.gathers))) {
      if (starts(step.at) && start[firstAtOrAfter(on, row) - 1] < step.at) arpeggio.resume(step.at, 0);
      if (!arpeggio.idle) notes.push(arpeggio.play(grid, step));
    } else if (keys.status[row++] < Status.keyPressure) arpeggio.receive(eventAt(keys, row - 1), grid);
  }
  return notes.filter(({ length }) => length > 0);
}

/** The arpeggio of a timeline, before its swing. */
function timelineNotes(song: Song, track: Track): TrackEvent[] {
  const bare = straight(track);
  return arpeggiate(song, track, sourceOf(alone(song, bare), bare), (tick) => tick === 0).flat();
}

/** The arpeggio of clips that carry each other on. It was made of whole passes, and then cut as any notes are. */
function clipNotes(song: Song, track: Track, run: readonly Clip[], swings = true): TrackEvent[] {
  const [first, last] = [run[0], run[run.length - 1]];
  const pass = patternPasses(song, straight(track))(first.pattern);
  if (!pass) return [];
  const [end, { length }, { heard }] = [clipEnd(last), pass, swings ? pass.swing : STRAIGHT];
  const [before, after] = [phaseAt(first, first.start, length), modulo(-phaseAt(last, end, length), length)];
  const whole = run.map((clip) => {
    const [early, late] = [clip === first ? before : 0, clip === last ? after : 0];
    return {
      ...clip,
      start: clip.start - early,
      offset: clip.offset - early,
      length: clip.length + early + late,
    };
  });
  const keys = clipEvents(whole, () => ({ ...pass, swing: STRAIGHT }), -Infinity);
  return arpeggiate(song, track, keys, (tick) => phaseAt(first, tick, length) === 0)
    .filter(([{ tick }]) => heard(tick) >= first.start && heard(tick) < end)
    .flatMap((note) => note.map((event) => ({ ...event, tick: Math.min(end, heard(event.tick)) })));
}

const isKey = ({ status, data1 }: TrackEvent): boolean =>
  status < Status.control || isHoldPedal(status, data1);

const withNotes = (events: Events, notes: readonly TrackEvent[]): Events =>
  buildEvents([...listEvents(events).filter((event) => !isKey(event)), ...notes]);

/** The track with its arpeggio as notes, and its keys as alternate takes. Its clips stay if they can play that. */
function writtenOut(song: Song, track: Track): Track {
  const { id, clips = [], patterns = [], settings, takes = [] } = track;
  const edited = (edit: (song: Song, id: number) => Song, own: Track): Track =>
    edit(
      updateTrack(song, id, () => own),
      id,
    ).tracks[song.tracks.findIndex((other) => other.id === id)];
  const off = edited(writeOutArpeggio, { ...track, clips: undefined });
  const written = off.patterns?.map((pattern) => {
    const once = { pattern: pattern.id, start: 0, length: pattern.length, offset: 0 };
    return { ...pattern, events: withNotes(pattern.events, clipNotes(song, track, [once], false)) };
  });
  const withKeys = (own: Track, notes: readonly TrackEvent[]): Track => {
    const kept = [
      { name: 'Keys', events: buildEvents(listEvents(own.events).filter(isKey)), start: 0, end: own.end },
      ...patterns.map(({ id: pattern, events, length: end }) => ({
        name: 'Keys',
        events,
        start: 0,
        end,
        pattern,
      })),
    ].filter(({ events }) => noteCount(events) > 0);
    return withEvents(
      { ...own, patterns: written, takes: [...takes, ...kept] },
      withNotes(own.events, notes),
    );
  };
  const plain = { ...track, settings: { ...settings, arpeggiator: off.settings.arpeggiator } };
  const timeline = timelineNotes(song, track);
  const light = withKeys(plain, timeline);
  if (clips.length === 0) return light;
  const passes = patternPasses(song, track);
  const runs: Clip[][] = [];
  clips.forEach((clip, at) =>
    carriesOn(clips[at - 1], clip, passes) ? runs[runs.length - 1].push(clip) : runs.push([clip]),
  );
  const whole = withKeys(edited(writeOutClips, plain), [
    ...listEvents(swung(buildEvents(timeline), swingOf(song, settings))),
    ...runs.flatMap((run) => clipNotes(song, track, run)),
  ]);
  return soundAlike(sent(song, light), sent(song, whole), ({ status }) => (status & 0xf0) !== Status.program)
    ? light
    : whole;
}

/**
 * Starts a note a tick sooner if the last key comes up after it on its tick, so that it carries the phrase on as it did.
 * Not one with options, which go by the tick.
 */
function overlapped<Part extends { readonly events: Events }>(part: Part): Part {
  const { events } = part;
  const { on, off, start } = notesOf(events);
  const rows = listEvents(events);
  let lastOff = -1;
  on.forEach((row, note) => {
    if (
      row < lastOff &&
      events.tick[lastOff] === start[note] &&
      start[note] > 0 &&
      !payloadOf(events, row).length
    )
      rows[row] = { ...rows[row], tick: start[note] - 1 };
    lastOff = Math.max(lastOff, off[note]);
  });
  return { ...part, events: buildEvents(rows) };
}

/** Writes out each arpeggio that the arpeggiator would no longer make of its keys. */
export function withArpeggiosKept(stored: Song): Song {
  const keep = (song: Song, track: Track): Song =>
    unlessTooLong(song, () => {
      const written = writtenOut(stored, track);
      const old = sent(song, written);
      if (soundAlike(sent(song, track), old, isNote)) return song;
      const legato = { ...overlapped(track), patterns: track.patterns?.map(overlapped) };
      if (soundAlike(sent(song, legato), old, isNote)) return updateTrack(song, track.id, () => legato);
      // In format 2 the last note rang on into the next track, and did not delay it.
      return updateTrack(song, track.id, () => (isFormat2(song) ? { ...written, end: track.end } : written));
    });
  // A last note that is written out can lengthen the song, and with it another track's latch.
  for (let song = stored; ;) {
    const kept = song.tracks.filter(({ settings }) => arpeggiatorOf(settings)).reduce(keep, song);
    if (songEnd(kept) === songEnd(song)) return kept;
    song = kept;
  }
}

/** A track's keys and pedals, under its name and ports. */
const keysOf = (track: Track): Track =>
  rebuilt(
    track,
    (row) => isKey(eventAt(track.events, row)) || isMeta(track.events, row, [Meta.trackName, ...PORT_METAS]),
  );

/** A timeline had an arpeggio apart from the clips', so its keys get a track: the last, as pads are learnt by place. */
export function withTimelineApart(song: Song, track: Track): Song {
  const { id, clips, settings, takes, end } = track;
  const arpeggiator = arpeggiatorOf(settings);
  if (!arpeggiator || !clips?.length || noteCount(track.events) === 0) return song;
  return unlessTooLong(song, () => {
    const bare = { id, events: keysOf(track).events, end, settings, takes };
    // A random order goes by the track's id, so it is written out.
    const keys = arpeggiator.order === 'random' ? writtenOut(song, bare) : bare;
    // From the last track, the program would undo the first clip's, or a later track's on its channel.
    const later = song.tracks
      .slice(song.tracks.indexOf(track) + 1)
      .filter((other) => outputChannels(other).some((channel) => outputChannels(track).includes(channel)));
    const undoes = [findPattern(track, clips[0].pattern), ...later.map((other) => other.settings)].some(
      (own) => (own?.program ?? settings.program) !== settings.program,
    );
    const added = {
      ...keys,
      id: nextTrackId(song),
      settings: { ...keys.settings, program: undoes ? undefined : settings.program },
    };
    const tracks = song.tracks.map((other) => {
      const { transposes } = other.settings;
      if (other === track)
        return { ...rebuilt(track, (row) => !isKey(eventAt(track.events, row))), takes: undefined };
      return transposes?.includes(id)
        ? { ...other, settings: { ...other.settings, transposes: [...transposes, added.id] } }
        : other;
    });
    const apart: Song = { ...song, format: 1, tracks: [...tracks, added] };
    const played = buildEvents(
      [tracks[song.tracks.indexOf(track)], added].flatMap((own) => listEvents(sent(apart, own))),
    );
    return soundAlike(played, sent(song, track), isNote) ? song : apart;
  });
}
