// What the mixer's faders and knobs do to a song.
import { lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isChannelStatus, isNoteOn } from '../../midi/messages.ts';
import type { Parameter } from '../../midi/parameters.ts';
import { scaledVolume } from '../../midi/route.ts';
import { FileStatus } from '../events.ts';
import { tracksSharing } from '../gear/channels.ts';
import { ownChannels } from '../notes.ts';
import { levelChannels, levelsOf, tracksLevelling, USUAL_VOLUME } from '../render/levels.ts';
import type { Song, Track, TrackSettings } from '../song.ts';
import { type Lane, type LanePoint, type LanePoints, readLane } from './lanes.ts';

/** Takes General MIDI's usual volume to the top. */
export const MAX_LEVEL = 1.27;

/** Of a track's strip, or of one channel's. */
export const levelOf = (song: Song, track: Track, channel = levelChannels(song, track)[0]): number =>
  levelsOf(song, track)?.[channel] ?? track.settings.level ?? 1;

/** By track id, the settings that give a strip a level. The strips that share its channel move with it. */
export function levelChanges(
  song: Song,
  track: Track,
  channel: number | undefined,
  level: number | undefined,
): Map<number, Pick<TrackSettings, 'level' | 'channels'>> {
  const changes: ReturnType<typeof levelChanges> = new Map();
  const onChannel = ({ id, settings }: Track, own: number): void => {
    const channels = changes.get(id)?.channels ?? settings.channels;
    changes.set(id, { ...changes.get(id), channels: { ...channels, [own]: { ...channels?.[own], level } } });
  };
  const moved = channel === undefined ? levelChannels(song, track) : [channel];
  for (const own of moved) {
    for (const other of tracksLevelling(song, track, own).filter(({ id }) => id !== track.id)) {
      const { channels, level: whole } = other.settings;
      // Its other channels stay as they are.
      const hasMore = levelChannels(song, other).some((each) => !moved.includes(each));
      if (channels?.[own]?.level !== undefined || (whole !== undefined && hasMore)) onChannel(other, own);
      else if (whole !== undefined) changes.set(other.id, { ...changes.get(other.id), level });
    }
  }
  if (channel === undefined) changes.set(track.id, { level });
  else onChannel(track, channel);
  return changes;
}

/** Where a song keeps one parameter of a device's channel. */
export interface Place {
  readonly track: Track;
  readonly lane: Lane;
  readonly points: LanePoints;
}

/** On each of the channel's tracks, the strip's first. `channel` is the one on which it is sent. */
export function placesOf(song: Song, strip: Track, channel: number, parameter: Parameter): Place[] {
  return [strip, ...tracksSharing(song, strip, channel).filter(({ id }) => id !== strip.id)].map((track) => {
    const lane = {
      ...parameter,
      channel: track.settings.channel === undefined ? channel : (ownChannels(track)[0] ?? channel),
    };
    return { track, lane, points: readLane(track, lane) };
  });
}

/** The one that has most of it. */
export const placeOf = (...args: Parameters<typeof placesOf>): Place =>
  placesOf(...args).reduce((best, place) =>
    place.points.tick.length > best.points.tick.length ? place : best,
  );

/** After the channel's own set-up; or, where a reset could still follow that, at its first note. */
export function openingTick(song: Song, { track: { events }, lane }: Place, entry: Ticks): Ticks {
  let last: Ticks | undefined;
  for (let row = 0; events.tick[row] <= entry; row++) {
    const status = events.status[row];
    if (isChannelStatus(status) && channelOf(status) === lane.channel && !isNoteOn(status, events.data2[row]))
      last = events.tick[row];
  }
  const sysexAfter = song.tracks.some(({ events: { tick, status } }) => {
    const row = status.subarray(0, lastAtOrBefore(tick, entry) + 1).lastIndexOf(FileStatus.sysex);
    return tick[row] <= entry && tick[row] >= (last ?? 0) && (last === undefined || tick[row] > last);
  });
  return sysexAfter ? entry : (last ?? 0);
}

/** The song's own volume from the first move on, times the gain that each move sets. */
export function trimmed(volume: LanePoints, gains: readonly LanePoint[]): LanePoint[] {
  const gainTicks = gains.map(({ tick }) => tick);
  const ticks = [...new Set([...gainTicks, ...volume.tick.filter((tick) => tick > gainTicks[0])])].sort(
    (a, b) => a - b,
  );
  return ticks.map((tick) => {
    const own = volume.tick[0] <= tick ? volume.value[lastAtOrBefore(volume.tick, tick)] : USUAL_VOLUME;
    return { tick, value: scaledVolume(own, gains[lastAtOrBefore(gainTicks, tick)].value) };
  });
}
