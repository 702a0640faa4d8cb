/**
 * Reads, writes, measures and plays Standard MIDI Files, in Node and in browsers. A `Song` is immutable data
 * whose tracks hold `Events` as columns. `readSmf` and `writeSmf` convert it to and from bytes, `tempoMap`
 * and `meterMap` turn its ticks into time and bars, and `createPlayer` sends it to an output.
 * A program that follows the user docs keeps working in later releases, or CHANGELOG.md gives its upgrade
 * step. The other examples go on from this one.
 * @example
 * const note = { tick: 0, status: 0x90, data1: 60, data2: 100 };
 * const events = buildEvents([note, { ...note, tick: 480, data2: 0 }]);
 * const song = { format: 0, division: 480, tracks: [makeTrack(0, events)] };
 * @module
 */
export { createPlayer, meterMap, songEnd, tempoMap, writeSmf } from './library.ts';
export type { Clock, Player, Sink } from './scheduler/player.ts';
export type { Millis, Ticks } from './common/units.ts';
export { SmfError } from './smf/errors.ts';
export type { FileSong as Song } from './smf/format-2/in-a-row.ts';
export { readSmf } from './smf/read.ts';
export type { SmfWarning } from './smf/warnings.ts';
export { buildEvents, type Events, listEvents, type TrackEvent } from './song/events.ts';
export type { BarPosition, Meter, MeterMap } from './song/time/meter-map.ts';
export { makeTrack, type TickRange, type Track } from './song/song.ts';
export type { TempoMap } from './song/time/tempo-map.ts';
