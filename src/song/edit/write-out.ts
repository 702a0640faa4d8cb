// Turns what clips and the arpeggiator play into notes of the track. The song sounds as it did.
import { sameValues } from '../../common/collections.ts';
import { isChannelStatus, isNoteOn } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { effectsOf, throughChain } from '../effects/chain.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf } from '../effects/swing.ts';
import { buildEvents, type Events, EventsBuilder } from '../events.ts';
import { notesOf } from '../notes.ts';
import { seedOf } from '../patterns/chance.ts';
import { wholePass } from '../patterns/clips.ts';
import { withFinalLength } from '../patterns/note-options.ts';
import { varied } from '../patterns/variation.ts';
import { sourceOf } from '../render/render-song.ts';
import { withClipEvents } from '../sending-order.ts';
import {
  clipEnd,
  findPattern,
  type Pattern,
  type Song,
  type TickRange,
  type Track,
  type TrackSettings,
  withEvents,
} from '../song.ts';
import { barLineFrom } from '../time/ending.ts';
import { barLineAt } from '../time/meter-map.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { clipsAfter, clipsBefore, clipsIn, withClips } from './clips.ts';
import { editTrack } from './patch.ts';
import { addUnheard } from './patterns.ts';

/** Without the options and marks that patterns give their rows. `keys` keep the length that they were held for. */
function asTimeline(events: Events, keys = false): Events {
  const { tick, data1, data2 } = events;
  const out = new EventsBuilder(events.length);
  events.status.forEach((status, row) => {
    const payload = keys && isNoteOn(status, data2[row]) ? withFinalLength() : undefined;
    if (isChannelStatus(status)) out.add(tick[row], status, data1[row], data2[row], payload);
    else out.copy(events, row);
  });
  return out.build();
}

/** The song with a track under only these settings, and the others silent. */
const alone = (song: Song, track: Track, settings: TrackSettings): Song => ({
  ...song,
  transpose: undefined,
  tracks: song.tracks.map((other) =>
    other.id === track.id ? { ...track, settings } : { ...other, clips: undefined, settings: {} },
  ),
});

/** What a track's timeline and clips play under some of its settings, through its arpeggiator or not. */
function played(song: Song, track: Track, settings: TrackSettings, arpeggiates: boolean): Events {
  const [own, index] = [alone(song, track, settings), song.tracks.findIndex(({ id }) => id === track.id)];
  const keys = sourceOf(own, own.tracks[index]);
  return arpeggiates
    ? asTimeline(throughChain(keys, effectsOf(own, own.tracks[index])))
    : asTimeline(keys, settings.arpeggiator !== undefined);
}

/** The track with its arpeggiator off, and the first pass of each pattern's arpeggio written in. */
function withPatternsArpeggiated(song: Song, track: Track): Track {
  const arpeggiator = arpeggiatorOf(track.settings);
  if (!arpeggiator) return track;
  const straight = { ...track, clips: undefined, settings: { arpeggiator } };
  const effects = effectsOf(alone(song, straight, straight.settings), straight);
  const write = (pattern: Pattern): Pattern => {
    const { length, stepLength = tempoMap(song).tickAtQuarters(0.25) } = pattern;
    const keys = varied(pattern, stepLength, seedOf(song, track), { pass: 0, fills: [] });
    const arpeggio = throughChain(wholePass(heldNotes(keys, arpeggiator.latch, length), length), effects);
    const out = new EventsBuilder();
    out.copyRows(asTimeline(wholePass(arpeggio, length)));
    addUnheard(out, pattern);
    return { ...pattern, events: out.build() };
  };
  return {
    ...track,
    settings: { ...track.settings, arpeggiator: { ...arpeggiator, on: false } },
    ...(track.patterns && { patterns: track.patterns.map(write) }),
  };
}

/** The settings that decide which notes a track plays, and when. */
const rhythmOf = ({ settings }: Track): TrackSettings => ({
  swing: settings.swing,
  stepLength: settings.stepLength,
  arpeggiator: arpeggiatorOf(settings),
});

/** The starts, ends, keys and velocities of a track's notes. */
function notesPlayed(song: Song, track: Track): ArrayLike<number>[] {
  const events = played(song, track, rhythmOf(track), true);
  const { on, start, end } = notesOf(events);
  return [start, end, on.map((row) => events.data1[row]), on.map((row) => events.data2[row])];
}

function playSameNotes(song: Song, a: Track, b: Track): boolean {
  const others = notesPlayed(song, b);
  return notesPlayed(song, a).every((column, index) => sameValues(column, others[index]));
}

function writtenOut(song: Song, track: Track, arpeggiates: boolean): Track {
  const { clips = [], settings } = track;
  // A program setting would replace the patterns' own once they are on the timeline, so it is written out too.
  const choosesSound = clips.some(({ pattern }) => findPattern(track, pattern)?.program !== undefined);
  const own = {
    ...rhythmOf(track),
    ...(choosesSound && {
      channel: settings.channel,
      program: settings.program,
      commands: settings.commands,
      sounds: settings.sounds,
    }),
  };
  const base = arpeggiates ? withPatternsArpeggiated(song, track) : track;
  const kept = Object.entries(base.settings).filter(
    ([key]) => key !== 'swing' && !(choosesSound && ['program', 'commands', 'sounds'].includes(key)),
  );
  return withEvents(
    { ...base, settings: Object.fromEntries(kept), ...(track.clips && { clips: [] }) },
    played(song, track, own, arpeggiates),
  );
}

/** The lighter way of writing an arpeggiating track out if that plays the same notes, or else all of it. */
const checked = (song: Song, track: Track, lighter: Track): Track =>
  !arpeggiatorOf(track.settings) || playSameNotes(song, track, lighter)
    ? lighter
    : writtenOut(song, track, true);

/** Turns a track's clips into events of its timeline. Its patterns stay, and so does its arpeggiator if it can. */
export const writeOutClips = (song: Song, trackId: number): Song =>
  editTrack(song, trackId, (track) =>
    track.clips?.length ? checked(song, track, writtenOut(song, track, false)) : track,
  );

/** The same for the bars that a range touches. The track's settings stay as they are. */
export const writeOutClipsIn = (song: Song, trackId: number, range: TickRange): Song =>
  editTrack(song, trackId, (track) => {
    const first = track.clips?.find((clip) => clipEnd(clip) > range.start && clip.start <= range.end);
    if (!first) return track;
    const end = Math.round(barLineFrom(song, range.end + 1));
    // An arpeggio would start afresh at a cut, so its clip goes from its own start.
    const line = barLineAt(song, Math.max(0, range.start));
    const start = arpeggiatorOf(track.settings) ? first.start : Math.max(first.start, line);
    const clips = clipsIn(track, { start, end });
    const heard = played(song, { ...track, events: buildEvents([]), clips }, rhythmOf(track), false);
    const { written } = swingOf(song, track.settings);
    const events = { ...heard, tick: heard.tick.map((tick) => Math.round(written(tick))) };
    const rest = withClips(track, [...clipsBefore(track, start), ...clipsAfter(track, end)]);
    return withEvents({ ...rest, end: track.end }, withClipEvents(track.events, events));
  });

/**
 * Turns a track's arpeggio into notes, and switches its arpeggiator off. Clips stay if every pass of them plays the
 * same; otherwise they are written out too.
 */
export const writeOutArpeggio = (song: Song, trackId: number): Song =>
  editTrack(song, trackId, (track) => {
    const arpeggiator = arpeggiatorOf(track.settings);
    if (!arpeggiator) return track;
    const timeline = played(song, { ...track, clips: undefined }, { arpeggiator }, true);
    return checked(song, track, withEvents(withPatternsArpeggiated(song, track), timeline));
  });
