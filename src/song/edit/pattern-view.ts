// Editors and takes work on tracks. A view shows them a pattern as the only track of a small song.
import type { Ticks } from '../../common/units.ts';
import { isChannelStatus, isNoteOff } from '../../midi/messages.ts';
import { drumChannels } from '../gear/drums.ts';
import { buildEvents, type Events, FileStatus } from '../events.ts';
import { meterEvent, tempoEvent } from '../meta.ts';
import { meterMap } from '../time/meter-map.ts';
import { channelMask } from '../gear/mpe.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { findPattern, findTrack, makeTrack, type Pattern, type Song, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { editPattern } from './patterns.ts';
import { trackChannel } from './tracks.ts';

/** The song tick at which a pattern first starts a pass; 0 if it is not placed. */
export function anchorOf({ clips }: Track, { id, length }: Pattern): Ticks {
  const clip = clips?.find(({ pattern }) => pattern === id);
  const start = clip ? clip.start - (clip.offset % length) : 0;
  return start < 0 ? start + length : start;
}

/** The pattern has the track's id and sound, and the tempo, meter and drum parts of the place where it first plays. */
export function patternView(
  song: Song,
  track: Track,
  pattern: Pattern,
): Song & { drums: number; cycle: Ticks } {
  const { events, length, stepLength, swing } = pattern;
  const anchor = anchorOf(track, pattern);
  const { numerator, denominator } = meterMap(song).meterAt(anchor);
  const opening = [meterEvent(0, numerator, denominator), tempoEvent(0, tempoMap(song).bpmAt(anchor))];
  const channel = events.status.some(isChannelStatus)
    ? track.settings.channel
    : (track.settings.channel ?? trackChannel(track));
  const own = {
    ...makeTrack(track.id, events, length),
    settings: { ...track.settings, channel, stepLength, swing },
  };
  const drums = channelMask(drumChannels(song, track));
  return {
    format: 1,
    division: song.division,
    tracks: [makeTrack(-2, buildEvents(opening)), own],
    drums,
    cycle: length,
  };
}

/** The ticks of the rows that would start something at or after a tick. */
function startsFrom(events: Events, tick: Ticks): Ticks[] {
  const first = firstAtOrAfter(events.tick, tick);
  return [...events.tick.subarray(first)].filter(
    (_, i) => !isNoteOff(events.status[first + i], events.data2[first + i]),
  );
}

/** Edits a pattern through its view. So that all that is drawn is played, it `grows` to the bar of anything new past its end. */
export function editInPattern(
  song: Song,
  trackId: number,
  id: number | undefined,
  edit: (view: Song) => Song,
  { grows = true } = {},
): Song {
  const track = findTrack(song, trackId);
  const pattern = findPattern(track, id);
  if (!track || !pattern) return song;
  const view = patternView(song, track, pattern);
  const events = findTrack(edit(view), trackId)?.events ?? pattern.events;
  if (events === pattern.events) return song;
  if (events.status.includes(FileStatus.meta))
    throw new RangeError('A pattern cannot hold meta events. Put them on the timeline.');
  const known = new Set(startsFrom(pattern.events, pattern.length));
  const last = grows ? startsFrom(events, pattern.length).findLast((tick) => !known.has(tick)) : undefined;
  const meter = meterMap(view);
  const length =
    last === undefined ? pattern.length : Math.round(meter.tickAt(meter.positionAt(last).bar + 1));
  return editPattern(song, trackId, id, () => ({ ...pattern, events, length }));
}
