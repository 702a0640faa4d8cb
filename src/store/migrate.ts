// Songs of stored format 1 had track loops, and kept the passes of a loop take as muted tracks. Both become patterns.
import { placeClip } from '../song/edit/place-clips.ts';
import { addPattern } from '../song/edit/patterns.ts';
import { stepLengthOf } from '../song/edit/steps.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, sameEvent } from '../song/events.ts';
import { Meta, metaIndexes } from '../song/meta.ts';
import { portChanges } from '../song/gear/ports.ts';
import { renderSong } from '../song/render/render-song.ts';
import {
  findTrack,
  makeTrack,
  type Song,
  songEnd,
  type TickRange,
  type Track,
  type TrackSettings,
  updateTrack,
} from '../song/song.ts';
import { looped } from './track-loop.ts';

interface OldSettings extends TrackSettings {
  /** The track's first `loopLength` ticks repeated until the song ended. */
  readonly loopLength?: number;
  /** On a pass of a loop take: the id of its track. */
  readonly passOf?: number;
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
  const end = song.format === 2 ? track.end : songEnd(song);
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
  if (song.format !== 2 && end > 0 && new Set(portChanges(events).map(({ port }) => port)).size <= 1) {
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

/** A pass whose track is gone gets an empty one, which is not exported either. */
function withoutPass(song: Song, pass: Track): Song {
  const { passOf, ...settings } = oldSettings(pass);
  if (!isAlternateTake(pass)) return updateTrack(song, pass.id, (track) => ({ ...track, settings }));
  const owner = findTrack(song, passOf);
  const mark = textsOf(pass, Meta.text).find(({ text }) => text === START_OF_PASS)?.tick ?? 0;
  const takenAt = Math.min(mark, part(pass.events, false).tick[0] ?? mark);
  const content = {
    events: part(pass.events, false, -takenAt),
    length: Math.max(1, pass.end - takenAt),
    takenAt,
  };
  const name = textsOf(pass, Meta.trackName)[0]?.text;
  const hosted = owner && !isAlternateTake(owner);
  const rest = hosted
    ? { ...song, tracks: song.tracks.filter(({ id }) => id !== pass.id) }
    : updateTrack(song, pass.id, () => ({
        ...makeTrack(pass.id),
        settings: { ...settings, muted: undefined },
      }));
  return addPattern(rest, hosted ? owner.id : pass.id, { ...content, name }).song;
}

/** Edits each track in turn, as the edits before have left it. */
const eachTrack = (song: Song, edit: (song: Song, track: Track) => Song): Song =>
  song.tracks.reduce((result, track) => edit(result, findTrack(result, track.id) ?? track), song);

export const migrateSong = (song: Song): Song => [withoutLoop, withoutPass].reduce(eachTrack, song);

export function migrate<Document extends { song: Song; loop?: TickRange }>(document: Document): Document {
  const { song, loop } = document;
  // A loop around a whole song of track loops used to follow its length.
  const follows =
    loop?.start === 0 &&
    loop.end === songEnd(song) &&
    song.tracks.some((track) => oldSettings(track).loopLength);
  return { ...document, song: migrateSong(song), ...(follows && { loopFollows: true }) };
}
