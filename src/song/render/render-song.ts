// A song written out whole, as an export has it. Playback does the same as it goes.
import { kindOf, Status } from '../../midi/messages.ts';
import { effectsOf, hasEffects, MAX_EVENTS, throughChain } from '../effects/chain.ts';
import { Transposer } from '../effects/transposer.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { notesOf } from '../notes.ts';
import { clipEvents, countEvents } from '../patterns/clips.ts';
import { withClipEvents } from '../sending-order.ts';
import { audibility, type Song, withEvents } from '../song.ts';
import { patternPasses, renderTimelines } from './render.ts';

function withoutNotes(events: Events): Events {
  const out = new EventsBuilder(events.length);
  events.status.forEach((status, row) => kindOf(status) > Status.keyPressure && out.copy(events, row));
  return out.build();
}

/** For each track, its timeline and its clips as one: all that its effects are given. */
export function sourcesOf(song: Song): Events[] {
  const passes = song.tracks.map((track) => patternPasses(song, track));
  if (
    song.tracks.reduce((sum, { clips = [] }, index) => sum + countEvents(clips, passes[index]), 0) >
    MAX_EVENTS
  )
    throw new RangeError(
      'Its clips come to more than 12 million events. Shorten them, or download it with its patterns.',
    );
  return renderTimelines(song).tracks.map(({ events }, index) => {
    const { clips = [] } = song.tracks[index];
    return clips.length > 0 ? withClipEvents(events, clipEvents(clips, passes[index])) : events;
  });
}

/** The song with its clips, settings and effects written into its timelines. Only routing, mute and solo are left. */
export function renderSong(song: Song): Song {
  const [sources, timelines, isAudible] = [sourcesOf(song), renderTimelines(song), audibility(song)];
  const transposers = new Map(song.tracks.map(({ id }) => [id, new Transposer()]));
  const transposer = (id: number): Transposer => transposers.get(id) ?? new Transposer();
  song.tracks.forEach((track, index) => {
    const events = sources[index];
    for (const row of track.settings.transposes && isAudible(track) ? notesOf(events).on : [])
      transposer(track.id).add(events.tick[row], events.data1[row]);
  });
  const tracks = song.tracks.map((track, index) => {
    let events = track.settings.transposes ? withoutNotes(sources[index]) : sources[index];
    if (hasEffects(song, track)) events = throughChain(events, effectsOf(song, track, { transposer }));
    return events === timelines.tracks[index].events
      ? timelines.tracks[index]
      : withEvents(timelines.tracks[index], events);
  });
  return { ...timelines, transpose: undefined, tracks };
}
