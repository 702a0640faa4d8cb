import type { Ticks } from '../common/units.ts';
import { payloadOf } from '../song/events.ts';
import { findMeta, Meta, metaIndexes } from '../song/meta.ts';
import type { Song, Track } from '../song/song.ts';
import { decodeName, type Encoding } from './text.ts';

/** A named place in a song. */
export interface Label {
  /** In song ticks. */
  readonly tick: Ticks;
  readonly text: string;
}

interface SongInfo {
  readonly copyright: string | undefined;
  /** Each change of key, such as "Eb major". */
  readonly keys: readonly Label[];
  readonly markers: readonly Label[];
  readonly cuePoints: readonly Label[];
}

/** The circle of fifths. Seven flats is Cb major, and a minor key stands three places after its major. */
const FIFTHS = 'Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#'.split(' ');

/** The key that a key signature's payload names, unless it is impossible. */
export function keySignatureName([signed, minor]: Uint8Array): string | undefined {
  const sharps = (signed << 24) >> 24;
  if (Math.abs(sharps) > 7 || !(minor <= 1)) return undefined;
  return minor ? `${FIFTHS[sharps + 10]} minor` : `${FIFTHS[sharps + 7]} major`;
}

export function firstText({ events }: Track, type: number, encoding: Encoding): string | undefined {
  for (const index of metaIndexes(events, type)) {
    const text = decodeName(payloadOf(events, index), encoding);
    if (text) return text;
  }
  return undefined;
}

/** The track's name, or failing that its instrument name event. */
export const trackName = (track: Track, encoding: Encoding): string | undefined =>
  firstText(track, Meta.trackName, encoding) ?? firstText(track, Meta.instrumentName, encoding);

export function songInfo(song: Song, encoding: Encoding): SongInfo {
  const labels = (type: number, read: (payload: Uint8Array) => string | undefined): Label[] =>
    findMeta(song, type).flatMap(({ tick, payload }) => {
      const text = read(payload);
      return text === undefined ? [] : [{ tick, text }];
    });
  const texts = (type: number): Label[] => labels(type, (payload) => decodeName(payload, encoding));
  const notices = new Set(texts(Meta.copyright).flatMap(({ text }) => text || []));
  return {
    copyright: [...notices].join('; ') || undefined,
    // Each track may repeat the key, and a transposing instrument's differs: the first at a tick counts.
    keys: labels(Meta.keySignature, keySignatureName)
      .filter(({ tick }, index, all) => tick !== all[index - 1]?.tick)
      .filter(({ text }, index, all) => text !== all[index - 1]?.text),
    markers: texts(Meta.marker),
    cuePoints: texts(Meta.cuePoint),
  };
}
