// A song written out whole, as an export has it. Playback does the same as it goes.
import { memoize } from '../../common/memo.ts';
import { kindOf, Status } from '../../midi/messages.ts';
import { effectsOf, hasEffects, throughChain } from '../effects/chain.ts';
import { Transposer } from '../effects/transposer.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { MAX_EVENTS } from '../limits.ts';
import { notesOf } from '../notes.ts';
import { clipEvents, countEvents } from '../patterns/clips.ts';
import { withClipEvents } from '../sending-order.ts';
import { audibility, type Song, type Track, withEvents } from '../song.ts';
import { patternPasses, renderTimelines } from './render.ts';

function withoutNotes(events: Events): Events {
  const out = new EventsBuilder(events.length);
  events.status.forEach((status, row) => kindOf(status) > Status.keyPressure && out.copy(events, row));
  return out.build();
}

const clipEventCount = memoize((song: Song): number =>
  song.tracks.reduce((sum, track) => sum + countEvents(track.clips ?? [], patternPasses(song, track)), 0),
);

/** A track's timeline and its clips as one: all that its effects are given. */
export function sourceOf(song: Song, track: Track): Events {
  if (clipEventCount(song) > MAX_EVENTS)
    throw new RangeError(
      'Its clips come to more than 12 million events. Shorten them, or download it with its patterns.',
    );
  const { events } = renderTimelines(song).tracks[song.tracks.indexOf(track)];
  return track.clips?.length
    ? withClipEvents(events, clipEvents(track.clips, patternPasses(song, track)))
    : events;
}

/** Gives each transposer by its track's id, with all its keys. A muted one has none. */
export const transposersFor = memoize((song: Song): ((id: number) => Transposer) => {
  const transposers = new Map<number, Transposer>();
  for (const track of song.tracks
    .filter(({ settings }) => settings.transposes)
    .filter((own) => audibility(song)(own))) {
    const [events, transposer] = [sourceOf(song, track), new Transposer()];
    for (const row of notesOf(events).on) transposer.add(events.tick[row], events.data1[row]);
    transposers.set(track.id, transposer);
  }
  return (id) => transposers.get(id) ?? new Transposer();
});

/** What a track sends, unless it is muted. */
export function renderTrack(song: Song, track: Track): Events {
  const events = sourceOf(song, track);
  if (track.settings.transposes) return withoutNotes(events);
  return hasEffects(song, track)
    ? throughChain(events, effectsOf(song, track, { transposer: transposersFor(song) }))
    : events;
}

/** The song with its clips, settings and effects written into its timelines. Only routing, mute and solo are left. */
export function renderSong(song: Song): Song {
  const timelines = renderTimelines(song);
  const tracks = timelines.tracks.map((timeline, index) => {
    const events = renderTrack(song, song.tracks[index]);
    return events === timeline.events ? timeline : withEvents(timeline, events);
  });
  return { ...timelines, transpose: undefined, tracks };
}
