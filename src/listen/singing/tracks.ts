import { Status } from '../../midi/messages.ts';
import { RELEASE_VELOCITY } from '../../midi/sounding.ts';
import type { Ticks } from '../../common/units.ts';
import { addTrack, freeChannel, type TrackPlace } from '../../song/edit/tracks.ts';
import { buildEvents, eventOf, type Events, EventsBuilder, listEvents } from '../../song/events.ts';
import { nextTrackId, type Song, updateTrack, withEvents } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { bendMessage, bendRangeMessages, bendValue } from './bend.ts';
import type { SungNote } from './notes.ts';
import { FRAME_SECONDS } from './pitch.ts';
import type { Transcription } from './transcribe.ts';

interface Placement {
  /** The song tick at which the audio starts; 0 by default. */
  readonly start?: Ticks;
  /** Follows the voice within each note by pitch bend. */
  readonly bend?: boolean;
}

/** One voice's notes as events that play at the times they were sung, under the song's tempo map. */
export function voiceEvents(
  song: Song,
  notes: readonly SungNote[],
  channel: number,
  { start = 0, bend = false }: Placement = {},
): Events {
  const tempo = tempoMap(song);
  const origin = tempo.millisAt(start);
  const tickAt = (seconds: number): Ticks => Math.round(tempo.tickAt(origin + seconds * 1000));
  const builder = new EventsBuilder();
  const add = (tick: Ticks, message: readonly number[]): void => builder.push(eventOf(tick, message));
  let bent: number | undefined;
  const bendTo = (tick: Ticks, semitones: number): void => {
    const value = bendValue(semitones);
    if (bend && value !== bent) add(tick, bendMessage(channel, (bent = value)));
  };
  if (!notes.length) return builder.build();

  if (bend) for (const message of bendRangeMessages(channel)) add(tickAt(0), message);
  let off = 0;
  for (const note of notes) {
    // A coarse division must not leave a note with no length, nor let it overlap the next.
    const on = Math.max(off, tickAt(note.start));
    off = Math.max(on + 1, tickAt(note.end));
    bendTo(on, note.bend[0]);
    add(on, [Status.noteOn | channel, note.key, note.velocity]);
    let last = on;
    note.bend.forEach((semitones, frame) => {
      const tick = tickAt(note.start + frame * FRAME_SECONDS);
      if (tick > last && tick < off) bendTo((last = tick), semitones);
    });
    add(off, [Status.noteOff | channel, note.key, RELEASE_VELOCITY]);
  }
  bendTo(off, 0);
  return builder.build();
}

/** The song with a new track, on a channel of its own, for each voice that has notes. */
export function addTranscription(
  song: Song,
  { voices }: Transcription,
  placement: Placement = {},
  places: readonly TrackPlace[] = [],
): Song {
  const sung = voices.filter(({ notes }) => notes.length);
  return sung.reduce((result, { notes }, index) => {
    const { channel, device } = places.at(index) ?? { channel: freeChannel(result) };
    const events = listEvents(voiceEvents(song, notes, channel, placement));
    const added = addTrack(result, sung.length > 1 ? `Voice ${index + 1}` : 'Voice', channel, device);
    return updateTrack(added, nextTrackId(result), (track) =>
      withEvents(track, buildEvents([...listEvents(track.events), ...events])),
    );
  }, song);
}
