// A song written out whole, as an export has it. Playback does the same as it goes.
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { clipEvents, countEvents, withClipEvents } from '../patterns/clips.ts';
import { drumChannels } from '../gear/drums.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { patternPasses, renderTimelines } from './render.ts';
import { audibility, type Song, type Track, withEvents } from '../song.ts';
import { homeKey, lastKeyBefore, shiftedKey } from '../effects/transposer.ts';

/** Moves each note by the semitones that hold at its start. */
function transposed(events: Events, semitonesAt: (tick: Ticks) => number, drums: readonly number[]): Events {
  const { tick, status, data2 } = events;
  const sounding = new Map<number, number[]>();
  const data1 = events.data1.map((key, row) => {
    if (status[row] >= Status.control || drums.includes(channelOf(status[row]))) return key;
    const slot = keySlot(status[row], key);
    if (isNoteOn(status[row], data2[row])) addTo(sounding, slot, shiftedKey(key, semitonesAt(tick[row])));
    const keys = sounding.get(slot);
    return (isNoteOff(status[row], data2[row]) ? keys?.shift() : keys?.at(-1)) ?? key;
  });
  return { ...events, data1 };
}

function withoutNotes(events: Events): Events {
  const out = new EventsBuilder(events.length);
  events.status.forEach((status, row) => kindOf(status) > Status.keyPressure && out.copy(events, row));
  return out.build();
}

/** As many as a file may hold. */
const MAX_EVENTS = 12_000_000;

/** Throws if the clips of these tracks come to more events than could be written out. */
export function checkClipEvents(song: Song, tracks = song.tracks): void {
  const count = tracks.reduce(
    (sum, track) => sum + countEvents(track.clips ?? [], patternPasses(song, track)),
    0,
  );
  if (count > MAX_EVENTS)
    throw new RangeError(
      'Its clips come to more than 12 million events. Shorten them, or download it with its patterns.',
    );
}

/** Lets the transposers among a song's rendered `tracks` act on the others. */
function withTransposers(song: Song, tracks: Track[]): Track[] {
  const isAudible = audibility(song);
  const transposers = song.tracks.flatMap((track, index) =>
    track.settings.transposes && isAudible(track)
      ? { settings: track.settings, events: tracks[index].events }
      : [],
  );
  return tracks.map((track, index) => {
    if (song.tracks[index].settings.transposes) return { ...track, events: withoutNotes(track.events) };
    const own = transposers.filter(({ settings }) => settings.transposes?.includes(track.id));
    const semitonesAt = (tick: Ticks): number =>
      own.reduce(
        (sum, { events, settings }) =>
          sum + (lastKeyBefore(events, tick + 1)?.key ?? homeKey(settings)) - homeKey(settings),
        0,
      );
    return own.length > 0
      ? { ...track, events: transposed(track.events, semitonesAt, drumChannels(song, song.tracks[index])) }
      : track;
  });
}

/** As `renderTimelines`, with the clips written out too, and the transposers. */
export function renderSong(song: Song): Song {
  checkClipEvents(song);
  const timelines = renderTimelines(song);
  const tracks = timelines.tracks.map((timeline, index) => {
    const track = song.tracks[index];
    if (!track.clips?.length) return timeline;
    return withEvents(
      timeline,
      withClipEvents(timeline.events, clipEvents(track.clips, patternPasses(song, track))),
    );
  });
  return { ...timelines, tracks: withTransposers(song, tracks) };
}
