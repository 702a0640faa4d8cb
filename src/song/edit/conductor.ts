// Tempo and other meta events. New events go in the first track;
// those that exist are edited in whichever track holds them.
import type { Ticks } from '../../common/units.ts';
import { type Timecode, timecodeBytes } from '../../midi/timecode.ts';
import { payloadOf, type TrackEvent } from '../events.ts';
import { sameValues } from '../../common/collections.ts';
import { findMeta, type FoundMeta, Meta, metaEvent, meterEvent, tempoEvent, textEvent } from '../meta.ts';
import { makeTrack, type Song } from '../song.ts';
import { MAX_BPM, MIN_BPM } from '../time/tempo-map.ts';
import { checkNumber, checkWhole, wholeTick } from './check.ts';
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
      return patchTrack(track, [index], [event]);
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

/** A meter in mid-bar starts a new bar there, so pass a bar line unless that is meant. */
export function setMeter(song: Song, tick: Ticks, numerator: number, denominator: number): Song {
  checkWhole('The beats in a bar', numerator, 1, 255);
  if (![1, 2, 4, 8, 16, 32, 64, 128].includes(denominator)) {
    throw new RangeError(`The beat must be 1, 2, 4, 8, 16, 32, 64 or 128, not ${denominator}.`);
  }
  return setMeta(song, meterEvent(wholeTick(tick), numerator, denominator));
}

/** `sharps` is negative for flats. */
export function setKey(song: Song, tick: Ticks, sharps: number, minor: boolean): Song {
  checkWhole('The number of sharps', sharps, -7, 7);
  return setMeta(song, metaEvent(wholeTick(tick), Meta.keySignature, [sharps & 0xff, minor ? 1 : 0]));
}

/** Sets the time code of the song's first tick, which is its SMPTE offset. */
export function setStartTime(song: Song, start: Timecode): Song {
  const event = metaEvent(0, Meta.smpteOffset, [...timecodeBytes(start), 0]);
  return patchMeta(song, findMeta(song, Meta.smpteOffset), [event]);
}

/** Adds markers beside those that the song has, leaving out any that it has already. */
export function addMarkers(song: Song, markers: readonly { tick: Ticks; text: string }[]): Song {
  const label = ({ tick, payload }: { tick: Ticks; payload?: Uint8Array }): string => `${tick} ${payload}`;
  const known = new Set(findMeta(song, Meta.marker).map(label));
  const added = markers
    .map(({ tick, text }) => textEvent(wholeTick(tick), Meta.marker, text))
    .filter((event) => !known.has(label(event)) && known.add(label(event)));
  return patchMeta(song, [], added);
}
