// The library takes songs as files hold them. The code behind it knows only tracks that play together.
import * as player from './scheduler/player.ts';
import type { Millis, Ticks } from './common/units.ts';
import { withoutMuted } from './scheduler/score/without-muted.ts';
import { asSequences } from './smf/format-2/as-sequences.ts';
import { type FileSong, inARow } from './smf/format-2/in-a-row.ts';
import { writeSmf as write } from './smf/write.ts';
import { renderSong } from './song/render/render-song.ts';
import { songEnd as endOf, type Track } from './song/song.ts';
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

/**
 * The song as a Standard MIDI File that plays as `createPlayer` plays it, with any clips and settings written out.
 * Throws `SmfError` rather than write an invalid file.
 * @example
 * String.fromCharCode(...writeSmf(song).slice(0, 4)); // => 'MThd'
 */
export function writeSmf(song: FileSong): Uint8Array<ArrayBuffer> {
  const isSet = ({ clips, settings }: Track): boolean =>
    !!clips?.length || Object.values(settings).some((value) => value !== undefined);
  if (!song.transpose && !song.tracks.some(isSet)) return write(song);
  const played = withoutMuted(renderSong(inARow(song)));
  return write((played.sequential && asSequences(played)) || played);
}
