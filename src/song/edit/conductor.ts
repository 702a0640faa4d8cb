// Tempo and other meta events. Ticks are song ticks. New events go in the first track or, in format 2,
// in the pattern that plays at the tick; those that exist are edited in whichever track holds them.
import type { Ticks } from '../../common/units.ts';
import { payloadOf, type TrackEvent } from '../events.ts';
import { sameValues } from '../../common/collections.ts';
import { findMeta, type FoundMeta, Meta, tempoEvent } from '../meta.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import { makeTrack, type Song, trackStarts } from '../song.ts';
import { MAX_BPM, MIN_BPM } from '../time/tempo-map.ts';
import { checkNumber, wholeTick } from './check.ts';
import { editTracks, patchTrack } from './patch.ts';

/** The index of the track that takes a new event at this tick. */
const conductorAt = (song: Song, tick: Ticks): number =>
  song.format === 2 ? lastAtOrBefore(trackStarts(song), tick) : 0;

/** The events of a type that can affect a tick: in format 2, only those of its pattern. */
function metaFor(song: Song, type: number, tick: Ticks): FoundMeta[] {
  const pattern = song.format === 2 ? song.tracks[conductorAt(song, tick)] : undefined;
  return findMeta(song, type).filter(({ trackId }) => !pattern || trackId === pattern.id);
}

/** The last event of a type at or before a tick. */
export const metaInForce = (song: Song, type: number, tick: Ticks): FoundMeta | undefined =>
  metaFor(song, type, tick).findLast((found) => found.tick <= tick);

/** Removes meta events and adds others, given in song ticks. */
export function patchMeta(song: Song, removed: readonly FoundMeta[], added: readonly TrackEvent[]): Song {
  if (added.length && !song.tracks.length) return patchMeta({ ...song, tracks: [makeTrack(0)] }, [], added);
  const starts = trackStarts(song);
  return editTracks(song, (track, trackIndex) =>
    patchTrack(
      track,
      removed.filter(({ trackId }) => trackId === track.id).map(({ index }) => index),
      added
        .filter(({ tick }) => conductorAt(song, tick) === trackIndex)
        .map((event) => ({ ...event, tick: event.tick - starts[trackIndex] })),
    ),
  );
}

/** Makes this the only meta event of its type on its tick. */
export function setMeta(song: Song, event: TrackEvent): Song {
  const old = metaFor(song, event.data1, event.tick).filter(({ tick }) => tick === event.tick);
  if (old.length !== 1) return patchMeta(song, old, [event]);
  const [{ trackId, index, payload }] = old;
  if (sameValues(payload, event.payload ?? [])) return song;
  return editTracks(song, (track) => {
    if (track.id !== trackId) return track;
    const { events } = track;
    if (payload.length !== event.payload?.length)
      return patchTrack(track, [index], [{ ...event, tick: events.tick[index] }]);
    // Dragging the tempo copies only the payloads, and the event keeps its row.
    const changed = { ...events, payload: events.payload.slice() };
    payloadOf(changed, index).set(event.payload);
    return { ...track, events: changed };
  });
}

/** Puts a tempo change on this tick. */
export function setTempo(song: Song, tick: Ticks, bpm: number): Song {
  checkNumber('The tempo', bpm, MIN_BPM, MAX_BPM);
  return setMeta(song, tempoEvent(wholeTick(tick), bpm));
}

/** Changes the tempo event in force at this tick, or adds one at the start of the song or pattern. */
export function setTempoAt(song: Song, tick: Ticks, bpm: number): Song {
  const at = Math.max(0, tick);
  const start = trackStarts(song)[conductorAt(song, at)] ?? 0;
  return setTempo(song, metaInForce(song, Meta.tempo, at)?.tick ?? start, bpm);
}
