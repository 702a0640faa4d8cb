// A format 2 song as the app has it: each sequence is a pattern, with a clip, a scene and a marker.
import { sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { isChannelStatus, kindOf, Status } from '../../midi/messages.ts';
import { insertClips } from '../../song/edit/clip-times.ts';
import { patchTrack } from '../../song/edit/patch.ts';
import { addScene, freeName, MAX_SCENES } from '../../song/edit/scenes.ts';
import { COLUMNS, type Events, EventsBuilder, payloadOf } from '../../song/events.ts';
import { Meta, metaEvent, metaIndexes } from '../../song/meta.ts';
import { channelsOf, noteCount } from '../../song/notes.ts';
import { renderSong } from '../../song/render/render-song.ts';
import { audibility, type Song, type Track } from '../../song/song.ts';
import { type FileSong, implied, inARow, sequenceStarts } from './in-a-row.ts';

/** A marker lets a sequence be queued and looped at its own tempo. */
function withMarker(track: Track, index: number, start: Ticks): Track {
  const { events } = track;
  if (track.end === start || metaIndexes(events, Meta.marker).some((row) => events.tick[row] === start))
    return track;
  const [name] = metaIndexes(events, Meta.trackName).map((row) => payloadOf(events, row));
  const text = name?.length ? name : new TextEncoder().encode(`Pattern ${index + 1}`);
  return patchTrack(track, [], [implied(metaEvent(start, Meta.marker, text))]);
}

/** Meta events and sysex stay on the timeline. So do settings that a clip would send after those, or too late. */
function split({ events, end }: Track, start: Ticks): { timeline: Events; pattern: Events } {
  const { tick, status } = events;
  const stays = new Uint8Array(events.length);
  for (let row = events.length - 1, last = end; row >= 0; row--) {
    if (!isChannelStatus(status[row])) last = tick[row];
    stays[row] = Number(tick[row] === last && kindOf(status[row]) > Status.noteOn);
  }
  const [timeline, pattern] = [new EventsBuilder(), new EventsBuilder(events.length)];
  stays.forEach((own, row) =>
    own ? timeline.copy(events, row) : pattern.copy(events, row, tick[row] - start),
  );
  return { timeline: timeline.build(), pattern: pattern.build() };
}

/** Undefined unless the clip sends the very same. It does not if the sequence ends with a pedal down, for one. */
function asClip(song: Song, track: Track, start: Ticks): Track | undefined {
  const { timeline, pattern: events } = split(track, start);
  const { patterns = [], end } = track;
  const [id, length] = [Math.max(-1, ...patterns.map((other) => other.id)) + 1, end - start];
  // A muted timeline still sends its set-up, and a muted clip does not.
  const isHeard = channelsOf(events).every((channel) =>
    audibility(song)(track, track.settings.channel ?? channel),
  );
  if (length === 0 || noteCount(events) === 0 || !isHeard) return undefined;
  const made = {
    ...track,
    events: timeline,
    patterns: [...patterns, { id, name: freeName(patterns), events, length }],
    clips: [{ pattern: id, start, length, offset: 0 }],
  };
  const [was, is] = [track, made].map((own) => renderSong({ ...song, tracks: [own] }).tracks[0].events);
  return COLUMNS.every((column) => sameValues(was[column], is[column])) ? made : undefined;
}

/** Any file's song, ready for the app. */
export function asClips(file: FileSong): Song {
  let song = inARow(file);
  if (file.format !== 2) return song;
  const starts = sequenceStarts(file);
  const tracks = song.tracks.map((own, index) => {
    const start = starts[index];
    // A stored song may have alternate takes, which move with their track.
    const track = insertClips(withMarker(own, index, start), 0, start);
    return asClip(song, track, start) ?? track;
  });
  for (const { id, clips: [clip] = [] } of tracks)
    if (clip && (song.scenes?.length ?? 0) < MAX_SCENES) song = addScene(song, { [id]: clip.pattern });
  return { ...song, tracks };
}
