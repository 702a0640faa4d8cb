// Takes the mixer's levels to the devices as they change.
import type { Ticks } from '../../common/units.ts';
import { messageFor } from '../../midi/controllers.ts';
import { Control } from '../../midi/messages.ts';
import { channelsOf } from '../../song/notes.ts';
import { firstNoteOn, levelChannels, levelsOf, USUAL_VOLUME } from '../../song/render/levels.ts';
import { findTrack, type Track } from '../../song/song.ts';
import type { FaderMove } from '../../song/take/moves.ts';
import type { Chase } from '../chase/chase.ts';
import type { DeviceState } from '../chase/device-state.ts';
import { AT_ONCE } from '../output/pacer.ts';
import type { Outlets } from '../output/outlets.ts';
import { clipDevice, type Score } from './score.ts';

function devicesOn({ feeds, sources, deviceOf }: Score, track: Track, channel: number): string[] {
  const own = feeds.filter(
    ({ trackId, events }) => trackId === track.id && channelsOf(events).includes(channel),
  );
  if (own.length > 0) return own.map(({ device }) => device);
  const source = sources.get(track.id);
  return [source ? clipDevice(source, channel) : deviceOf(track)];
}

/** A device's channels whose volume a level scales. */
export const levelledOn = (score: Score, device: string): number[] =>
  score.song.tracks.flatMap(
    (track) =>
      levelsOf(score.song, track)?.flatMap((level, channel) =>
        level !== undefined && devicesOn(score, track, channel).includes(device) ? channel : [],
      ) ?? [],
  );

/**
 * Sends the volume of each channel whose level is not what it was in an earlier score. Chase alone would not do: it
 * waits while the song is stopped, and comes only after the look-ahead. Returns the faders that have moved.
 */
export function sendLevels(
  { score, chase, outlets }: { score: Score; chase: Chase; outlets: Outlets },
  earlier: Score,
  tick: Ticks,
  stopped: boolean,
): Omit<FaderMove, 'tick'>[] {
  const moved: Omit<FaderMove, 'tick'>[] = [];
  const [{ song }, before] = [score, earlier.song];
  for (const track of song.tracks) {
    const old = findTrack(before, track.id);
    const [was, now] = [old && levelsOf(before, old), levelsOf(song, track)];
    for (const channel of old && (was ?? now) ? levelChannels(song, track) : []) {
      if (was?.[channel] === now?.[channel]) continue;
      moved.push({ trackId: track.id, channel, from: was?.[channel], value: now?.[channel] ?? 1 });
      // Keys that are played over a stopped song's silent opening should have the part's volume too.
      const entry = stopped ? firstNoteOn(track, channel) : Infinity;
      const targets = chase.targetsAt(entry < Infinity ? Math.max(tick, entry) : tick);
      const volumeIn = (state?: DeviceState): number => state?.channel(channel).values[Control.volume] ?? -1;
      for (const device of devicesOn(score, track, channel)) {
        const { wants, next } = targets.get(device) ?? {};
        // Undo may have taken away a level that had no volume of the song's under it.
        const undone = now?.[channel] === undefined ? USUAL_VOLUME : -1;
        const value = [volumeIn(next), volumeIn(wants), undone].find((volume) => volume >= 0);
        const outlet = outlets.get(device);
        if (value !== undefined)
          outlet.defer(AT_ONCE, () =>
            volumeIn(outlet.state) === value ? [] : [messageFor(channel, Control.volume, value)],
          );
      }
    }
  }
  return moved;
}
