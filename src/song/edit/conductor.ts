// Tempo and other meta events. New events go in the first track;
// those that exist are edited in whichever track holds them.
import type { Ticks } from '../../common/units.ts';
import { payloadOf, type TrackEvent } from '../events.ts';
import { sameValues } from '../../common/collections.ts';
import { findMeta, type FoundMeta, Meta, tempoEvent } from '../meta.ts';
import { makeTrack, type Song } from '../song.ts';
import { MAX_BPM, MIN_BPM } from '../time/tempo-map.ts';
import { checkNumber, wholeTick } from './check.ts';
import { editTracks, patchTrack } from './patch.ts';

/** The last event of a type at or before a tick. */
export const metaInForce = (song: Song, type: number, tick: Ticks): FoundMeta | undefined =>
  findMeta(song, type).findLast((found) => found.tick <= tick);

/** Removes meta events and adds others. */
export function patchMeta(song: Song, removed: readonly FoundMeta[], added: readonly TrackEvent[]): Song {
  if (added.length && !song.tracks.length) return patchMeta({ ...song, tracks: [makeTrack(0)] }, [], added);
  return editTracks(song, (track, trackIndex) =>
    patchTrack(
      track,
      removed.filter(({ trackId }) => trackId === track.id).map(({ index }) => index),
      trackIndex === 0 ? added : [],
    ),
  );
}

/** Makes this the only meta event of its type on its tick. */
export function setMeta(song: Song, event: TrackEvent): Song {
  const old = findMeta(song, event.data1).filter(({ tick }) => tick === event.tick);
  if (old.length !== 1) return patchMeta(song, old, [event]);
  const [{ trackId, index, payload }] = old;
  if (sameValues(payload, event.payload ?? [])) return song;
  return editTracks(song, (track) => {
    if (track.id !== trackId) return track;
    const { events } = track;
    // One that its file only implied is replaced, and so loses that mark.
    if (payload.length !== event.payload?.length || events.data2[index] > 0)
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

/** Changes the tempo event in force at this tick, or adds one at the start of the song. */
export function setTempoAt(song: Song, tick: Ticks, bpm: number): Song {
  return setTempo(song, metaInForce(song, Meta.tempo, Math.max(0, tick))?.tick ?? 0, bpm);
}
