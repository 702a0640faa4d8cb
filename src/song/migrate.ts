// Songs of stored format 1 had track loops, and kept the passes of a loop take as muted tracks. Both become patterns.
import { placeClip } from './edit/place-clips.ts';
import { addPattern } from './edit/patterns.ts';
import { stepLengthOf } from './edit/steps.ts';
import { type Events, EventsBuilder, FileStatus, payloadOf, sameEvent } from './events.ts';
import { Meta, metaIndexes } from './meta.ts';
import { portChanges } from './gear/ports.ts';
import { renderSong } from './render/render-song.ts';
import {
  findTrack,
  isAlternateTake,
  makeTrack,
  type Song,
  songEnd,
  type Track,
  updateTrack,
} from './song.ts';
import { looped } from './track-loop.ts';

const START_OF_PASS = 'Start of pass';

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

/** What one track sends. The others' loops are left out, so that they are not unrolled again and again. */
function sent(song: Song, id: number): Events {
  const tracks = song.tracks.map((track) =>
    track.id === id
      ? track
      : { ...track, clips: undefined, settings: { ...track.settings, loopLength: undefined } },
  );
  return part(findTrack(renderSong({ ...song, tracks }), id)?.events ?? makeTrack(0).events, false);
}

/**
 * A loop becomes a pattern and a clip if they send the very same. They do not if a note or pedal is held over the
 * turn, for one. The loop is then written out on the timeline, and its pattern is kept unplaced.
 */
function withoutLoop(song: Song, track: Track): Song {
  const { id, events } = track;
  const { loopLength = 0, ...settings } = track.settings;
  const end = song.format === 2 ? track.end : songEnd(song);
  const content = {
    events: part(events, false),
    length: Math.max(1, Math.round(loopLength)),
    stepLength: stepLengthOf(song, track),
    swing: settings.swing,
  };
  const made = addPattern(song, id, content);
  if (song.format !== 2 && end > 0 && new Set(portChanges(events).map(({ port }) => port)).size <= 1) {
    const bare = updateTrack(made.song, id, (own) => ({
      ...own,
      events: part(events, true),
      settings: { ...settings, swing: undefined },
    }));
    const placed = placeClip(bare, id, { pattern: made.id, start: 0, length: end, offset: 0 });
    const [was, is] = [sent(song, id), sent(placed, id)];
    if (was.length === is.length && was.tick.every((_, row) => sameEvent(was, row, is, row))) return placed;
  }
  return updateTrack(made.song, id, (own) => ({
    ...own,
    events: looped(song, track, loopLength, end),
    end,
    settings,
  }));
}

/** A pass whose track is gone gets an empty one, which is not exported either. */
function withoutPass(song: Song, pass: Track): Song {
  const { passOf, ...settings } = pass.settings;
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

export function migrateSong(song: Song): Song {
  const ids = (has: (track: Track) => unknown): number[] => song.tracks.filter(has).map(({ id }) => id);
  const each = (from: Song, list: number[], edit: (song: Song, track: Track) => Song): Song =>
    list.reduce((result, id) => edit(result, findTrack(result, id) ?? makeTrack(id)), from);
  const unlooped = each(
    song,
    ids((track) => track.settings.loopLength && !isAlternateTake(track)),
    withoutLoop,
  );
  return each(
    unlooped,
    ids(({ settings }) => settings.passOf !== undefined),
    withoutPass,
  );
}
