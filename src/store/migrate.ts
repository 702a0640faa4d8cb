// Brings a stored song up to date. Version 1 had track loops, and kept alternate takes as muted tracks. Version 2
// kept them as patterns. Both kept a format 2 file as it was.
import { asClips } from '../smf/format-2/as-clips.ts';
import { inARow } from '../smf/format-2/in-a-row.ts';
import { addPattern } from '../song/edit/patterns.ts';
import { placeClip } from '../song/edit/place-clips.ts';
import { stepLengthOf } from '../song/edit/steps.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, sameEvent } from '../song/events.ts';
import { portChanges } from '../song/gear/ports.ts';
import { Meta, metaIndexes } from '../song/meta.ts';
import { volumeEntries } from '../song/render/levels.ts';
import { renderSong } from '../song/render/render-song.ts';
import {
  type AlternateTake,
  findTrack,
  makeTrack,
  type Pattern,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  type TrackSettings,
  updateTrack,
  withSettings,
} from '../song/song.ts';
import { isFormat2, withArpeggiosKept, withTimelineApart } from './migrate-arpeggios.ts';
import { looped } from './track-loop.ts';

interface OldSettings extends TrackSettings {
  /** The track's first `loopLength` ticks repeated until the song ended. */
  readonly loopLength?: number;
  /** On a pass of a loop take: the id of its track. */
  readonly passOf?: number;
}

interface OldPattern extends Pattern {
  /** On an alternate take: the tick of the timeline at which it was played. */
  readonly takenAt?: number;
}

const START_OF_PASS = 'Start of pass';

const oldSettings = ({ settings }: Track): OldSettings => settings;

/** A pass that was unmuted played as any track does. */
const isAlternateTake = (track: Track): boolean =>
  oldSettings(track).passOf !== undefined && track.settings.muted === true && !track.settings.solo;

/** The meta events, or all but them, `shift` ticks later. */
function part(events: Events, meta: boolean, shift = 0): Events {
  const out = new EventsBuilder(events.length);
  for (let row = 0; row < events.length; row++)
    if ((events.status[row] === FileStatus.meta) === meta) out.copy(events, row, events.tick[row] + shift);
  return out.build();
}

const textsOf = ({ events }: Track, type: number): { tick: number; text: string }[] =>
  metaIndexes(events, type).map((row) => ({
    tick: events.tick[row],
    text: new TextDecoder().decode(payloadOf(events, row)),
  }));

/** What one track sends. The others' clips are left out, so that they are not unrolled again and again. */
function sent(song: Song, id: number): Events {
  const tracks = song.tracks.map((track) => (track.id === id ? track : { ...track, clips: undefined }));
  return part(findTrack(renderSong({ ...song, tracks }), id)?.events ?? makeTrack(0).events, false);
}

/**
 * A loop becomes a pattern and a clip if they send the very same. They do not if a note or pedal is held over the
 * turn, for one. The loop is then written out on the timeline, and its pattern is kept unplaced.
 */
function withoutLoop(song: Song, track: Track): Song {
  const { id, events } = track;
  const { loopLength, ...settings } = oldSettings(track);
  if (!loopLength || isAlternateTake(track)) return updateTrack(song, id, (own) => ({ ...own, settings }));
  const end = isFormat2(song) ? track.end : songEnd(song);
  const content = {
    events: part(events, false),
    length: Math.max(1, Math.round(loopLength)),
    stepLength: stepLengthOf(song, track),
    swing: settings.swing,
  };
  const made = addPattern(song, id, content);
  const unrolled = updateTrack(made.song, id, (own) => ({
    ...own,
    events: looped(song, track, loopLength, end),
    end,
    settings,
  }));
  if (!isFormat2(song) && end > 0 && new Set(portChanges(events).map(({ port }) => port)).size <= 1) {
    const bare = updateTrack(made.song, id, (own) => ({
      ...own,
      events: part(events, true),
      settings: { ...settings, swing: undefined },
    }));
    const placed = placeClip(bare, id, { pattern: made.id, start: 0, length: end, offset: 0 });
    const [was, is] = [sent(unrolled, id), sent(placed, id)];
    if (was.length === is.length && was.tick.every((_, row) => sameEvent(was, row, is, row))) return placed;
  }
  return unrolled;
}

const withTake = (song: Song, id: number, take: AlternateTake): Song =>
  updateTrack(song, id, (track) => ({ ...track, takes: [...(track.takes ?? []), take] }));

/** A pass whose track is gone gets an empty one, which is not exported either. */
function withoutPass(song: Song, pass: Track): Song {
  const { passOf, ...settings } = oldSettings(pass);
  if (!isAlternateTake(pass)) return updateTrack(song, pass.id, (track) => ({ ...track, settings }));
  const owner = findTrack(song, passOf);
  const mark = textsOf(pass, Meta.text).find(({ text }) => text === START_OF_PASS)?.tick ?? 0;
  const events = part(pass.events, false);
  const start = Math.min(mark, events.tick[0] ?? mark);
  const name = textsOf(pass, Meta.trackName)[0]?.text ?? 'Pass';
  const hosted = owner && !isAlternateTake(owner);
  const rest = hosted
    ? { ...song, tracks: song.tracks.filter(({ id }) => id !== pass.id) }
    : updateTrack(song, pass.id, () => ({
        ...makeTrack(pass.id),
        settings: { ...settings, muted: undefined },
      }));
  return withTake(rest, hosted ? owner.id : pass.id, { name, events, start, end: pass.end });
}

/** A take that the user had also put in a clip, a scene or a chain of patterns stays a pattern too. */
function withoutTakePatterns(song: Song, { id, patterns, clips = [] }: Track): Song {
  if (!patterns) return song;
  const inUse = new Set([
    ...clips.map(({ pattern }) => pattern),
    ...patterns.map(({ follow }) => follow?.pattern),
    ...(song.scenes ?? []).map((scene) => scene.patterns[id]),
  ]);
  const kept: Pattern[] = [];
  let result = song;
  for (const { takenAt: start, ...pattern } of patterns as readonly OldPattern[]) {
    if (start === undefined || inUse.has(pattern.id)) kept.push(pattern);
    if (start === undefined) continue;
    const events = part(pattern.events, false, start);
    result = withTake(result, id, { name: pattern.name, events, start, end: start + pattern.length });
  }
  return updateTrack(result, id, (track) => ({ ...track, patterns: kept }));
}

/** These acted from a format 2 track's own start, and would now act from the song's. */
const dependsOnStart = ({ settings }: Track): boolean =>
  (settings.program ?? settings.bankMsb ?? settings.bankLsb ?? settings.level) !== undefined ||
  (settings.swing ?? 0.5) !== 0.5 ||
  Object.values(settings.channels ?? {}).some((mix) => mix?.level !== undefined);

/** Writes a format 2 song's settings into its events, if it would otherwise sound different in a row. */
function withSettingsWritten(song: Song): Song {
  // An arpeggio also ended with its track.
  const arpeggiates = song.tracks.some(({ settings }) => settings.arpeggiator?.on);
  // The first track's level came in with whichever track of its channel began soonest after its own start.
  const [was, is] = [song, inARow(song)].map(
    (own) => `${own.tracks.slice(0, 1).map((track) => volumeEntries(own, track))}`,
  );
  if (!arpeggiates && was === is && !song.tracks.slice(1).some(dependsOnStart)) return song;
  const tracks = song.tracks.map((track, index) => {
    const alike = song.tracks.map((other) => ({
      ...other,
      end: track.end,
      settings: { ...other.settings, transposes: undefined },
    }));
    const { events } = renderSong({ ...song, tracks: alike }).tracks[index];
    const { device, channel, muted, solo, channels, input, drums, drumChannels, stepLength, transposes } =
      track.settings;
    const mutes = Object.entries(channels ?? {}).map(([key, mix]) => [key, { ...mix, level: undefined }]);
    const kept = { device, channel, muted, solo, input, drums, drumChannels, stepLength, transposes };
    return {
      ...track,
      events,
      settings: { ...kept, channels: channels && Object.fromEntries(mutes) },
    };
  });
  return { ...song, transpose: undefined, tracks };
}

/** In format 2 a transposer moved nothing. */
const withoutTargets = (song: Song, { id, settings }: Track): Song =>
  settings.transposes ? withSettings(song, id, { transposes: [] }) : song;

/** Edits each track in turn, as the edits before have left it. */
const eachTrack = (song: Song, edit: (song: Song, track: Track) => Song): Song =>
  song.tracks.reduce((result, track) => edit(result, findTrack(result, track.id) ?? track), song);

export function migrateSong(stored: Song): Song {
  const edits = [withoutLoop, withoutPass, withoutTakePatterns, withTimelineApart];
  const song = withArpeggiosKept(edits.reduce(eachTrack, stored));
  return isFormat2(song) ? asClips(withSettingsWritten(eachTrack(song, withoutTargets))) : song;
}

export function migrate<Document extends { song: Song; loop?: TickRange }>(document: Document): Document {
  const { song, loop } = document;
  // A loop around a whole song of track loops used to follow its length.
  const follows =
    loop?.start === 0 &&
    loop.end === songEnd(inARow(song)) &&
    song.tracks.some((track) => oldSettings(track).loopLength);
  return { ...document, song: migrateSong(song), ...(follows && { loopFollows: true }) };
}
