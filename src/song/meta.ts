import type { Ticks } from '../common/units.ts';
import { addTo } from '../common/collections.ts';
import { type Events, FileStatus, payloadOf, rowsWith, type TrackEvent } from './events.ts';
import { memoize } from '../common/memo.ts';
import type { Song } from './song.ts';

export const Meta = {
  sequenceNumber: 0x00,
  text: 0x01,
  copyright: 0x02,
  trackName: 0x03,
  instrumentName: 0x04,
  lyric: 0x05,
  marker: 0x06,
  cuePoint: 0x07,
  programName: 0x08,
  deviceName: 0x09,
  channelPrefix: 0x20,
  port: 0x21,
  endOfTrack: 0x2f,
  tempo: 0x51,
  smpteOffset: 0x54,
  timeSignature: 0x58,
  keySignature: 0x59,
  sequencerSpecific: 0x7f,
} as const;

/** The meta events that say where a track's messages go. */
export const PORT_METAS: readonly number[] = [Meta.port, Meta.deviceName];

/** False for a zero tempo, a meter of no beats or of beats under a 128th note, or a key of over seven accidentals. */
export function isPossibleMeta(type: number, [first, second, third]: Uint8Array): boolean {
  if (type === Meta.tempo) return (first | second | third) > 0 && third !== undefined;
  if (type === Meta.timeSignature) return first > 0 && second <= 7;
  return type !== Meta.keySignature || ((first <= 7 || first >= 0xf9) && second <= 1);
}

/** Whether a row is a meta event of one of these types. */
export const isMeta = ({ status, data1 }: Events, row: number, types: readonly number[]): boolean =>
  status[row] === FileStatus.meta && types.includes(data1[row]);

/** True for events that send nothing to any device. */
export const isAllMeta = ({ status }: Events): boolean => status.every((byte) => byte === FileStatus.meta);

export interface FoundMeta {
  readonly tick: Ticks;
  readonly payload: Uint8Array;
  readonly trackId: number;
  /** The event's row in its track. */
  readonly index: number;
}

const metaRows = memoize((events: Events): ReadonlyMap<number, number[]> => {
  const rows = new Map<number, number[]>();
  for (const row of rowsWith(events, FileStatus.meta)) addTo(rows, events.data1[row], row);
  return rows;
});

/** The rows of one track that hold meta events of this type. */
export const metaIndexes = (events: Events, type: number): readonly number[] =>
  metaRows(events).get(type) ?? [];

/** Every meta event of one type, from all tracks, in playing order. */
export function findMeta(song: Pick<Song, 'tracks'>, type: number): FoundMeta[] {
  return song.tracks
    .flatMap(({ id, events }) =>
      metaIndexes(events, type).map((index) => ({
        tick: events.tick[index],
        payload: payloadOf(events, index),
        trackId: id,
        index,
      })),
    )
    .sort((a, b) => a.tick - b.tick);
}

export const metaEvent = (tick: Ticks, type: number, payload: Iterable<number>): TrackEvent => ({
  tick,
  status: FileStatus.meta,
  data1: type,
  data2: 0,
  payload: Uint8Array.from(payload),
});

/** New text is always written as UTF-8. */
export const textEvent = (tick: Ticks, type: number, text: string): TrackEvent =>
  metaEvent(tick, type, new TextEncoder().encode(text));

/** The microseconds in a quarter note that a tempo event's payload gives. */
export const tempoMicros = ([high, middle, low]: Uint8Array): number => (high << 16) | (middle << 8) | low;

export function tempoEvent(tick: Ticks, bpm: number): TrackEvent {
  const micros = Math.min(0xffffff, Math.max(1, Math.round(60e6 / bpm)));
  return metaEvent(tick, Meta.tempo, [micros >> 16, (micros >> 8) & 0xff, micros & 0xff]);
}

/** `denominator` is a power of two. Compound meters click on the dotted beat. */
export function meterEvent(tick: Ticks, numerator: number, denominator: number): TrackEvent {
  const compound = denominator >= 8 && numerator > 3 && numerator % 3 === 0;
  const clocksPerClick = Math.max(1, Math.round(((compound ? 3 : 1) * 96) / denominator));
  return metaEvent(tick, Meta.timeSignature, [numerator, Math.log2(denominator), clocksPerClick, 8]);
}
