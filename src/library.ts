// The library takes songs as files hold them. The code behind it knows only tracks that play together.
import type { Millis, Ticks } from './common/units.ts';
import * as player from './scheduler/player.ts';
import { type FileSong, inARow } from './smf/format-2/in-a-row.ts';
import { songEnd as endOf } from './song/song.ts';
import { type MeterMap, meterMap as meterMapOf } from './song/time/meter-map.ts';
import { type TempoMap, tempoMap as tempoMapOf } from './song/time/tempo-map.ts';

/**
 * The tick of the song's last event, End of Track included.
 * @example
 * songEnd(song); // => 480
 */
export const songEnd = (song: FileSong): Ticks => endOf(inARow(song));

/**
 * The tempo events of all tracks, merged. Each format 2 pattern starts again at 120 BPM.
 * @example
 * tempoMap(song).millisAt(480); // => 500
 */
export const tempoMap = (song: FileSong): TempoMap => tempoMapOf(inARow(song));

/**
 * Bars and beats from the time signatures of all tracks. One in mid-bar starts a new bar.
 * @example
 * meterMap(song).positionAt(2400); // => { bar: 2, beat: 2, tick: 0 }
 */
export const meterMap = (song: FileSong): MeterMap => meterMapOf(inARow(song));

/**
 * Plays one song on one sink. It starts no timer: call `pump` while it plays. `lookAhead` is 30 ms unless given.
 * @example
 * let time = 0;
 * const sent = [];
 * const sink = { send: (bytes) => sent.push(...bytes) };
 * const player = createPlayer(song, { clock: { now: () => time }, sink });
 * for (player.play(); player.playing; time += 5) player.pump();
 * sent; // => [0x90, 60, 100, 0x90, 60, 0]
 */
export const createPlayer = (
  song: FileSong,
  options: { clock: player.Clock; sink: player.Sink; lookAhead?: Millis },
): player.Player => player.createPlayer(inARow(song), options);
