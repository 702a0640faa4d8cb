import { channelOf, isChannelStatus, isNoteOff, isNoteOn } from '../midi/messages.ts';
import { KEY_SLOTS, keySlot } from '../midi/sounding.ts';
import type { Events } from './events.ts';
import { memoize } from '../common/memo.ts';
import { eventsOf, type Song, type Track } from './song.ts';

/** A track's notes in order of their start, as columns. */
export interface Notes {
  readonly length: number;
  /** The row of each note-on in the track's events, where its channel, key and velocity are. */
  readonly on: Uint32Array;
  /** The row of its note-off, or -1 when it has none. */
  readonly off: Int32Array;
  readonly start: Float64Array;
  /** The tick of the note-off; the track's last tick when there is none. */
  readonly end: Float64Array;
  /** The greatest `end - start`, which bounds a search for the notes under a tick. */
  readonly longest: number;
}

export const noteCount = memoize(({ length, status, data2 }: Events): number => {
  let count = 0;
  for (let i = 0; i < length; i++) if (isNoteOn(status[i], data2[i])) count++;
  return count;
});

type Part = Pick<Track, 'events' | 'patterns'>;

export const hasNotes = (part: Part): boolean => eventsOf(part).some((events) => noteCount(events) > 0);

/** The channels that a track's own events use, ascending. */
export const channelsOf = memoize(({ length, status }: Events): readonly number[] => {
  let used = 0;
  for (let i = 0; i < length; i++) if (isChannelStatus(status[i])) used |= 1 << channelOf(status[i]);
  return [...Array(16).keys()].filter((channel) => used & (1 << channel));
});

/** By channel, the row of its first note-on, or -1. */
export const firstNoteRows = memoize(({ length, status, data2 }: Events): readonly number[] => {
  const rows = Array<number>(16).fill(-1);
  for (let i = length - 1; i >= 0; i--) if (isNoteOn(status[i], data2[i])) rows[channelOf(status[i])] = i;
  return rows;
});

const noteChannelsOf = memoize((events: Events) =>
  channelsOf(events).filter((own) => firstNoteRows(events)[own] >= 0),
);

const channelsIn = (part: Part, read: typeof channelsOf): readonly number[] =>
  part.patterns?.length
    ? [...new Set(eventsOf(part).flatMap(read))].sort((a, b) => a - b)
    : read(part.events);

/** The channels of a track's notes, patterns included: files leave stray events on others. With no notes, of its events. */
export const ownChannels = (part: Part): readonly number[] =>
  channelsIn(part, hasNotes(part) ? noteChannelsOf : channelsOf);

/** The notes of several tracks, or of several passes of a take. A pattern's count once. */
export const totalNotes = (parts: readonly Part[]): number =>
  parts.flatMap(eventsOf).reduce((sum, events) => sum + noteCount(events), 0);

/** Pairs note-ons with note-offs. Of overlapping notes on one key, the first to start is the first to end. */
export const notesOf = memoize((events: Events): Notes => {
  const { tick, status, data1, data2 } = events;
  const length = noteCount(events);

  const on = new Uint32Array(length);
  const off = new Int32Array(length).fill(-1);
  const start = new Float64Array(length);
  const end = new Float64Array(length).fill(tick[events.length - 1]);
  if (length === 0) return { length, on, off, start, end, longest: 0 };

  // Each key's open notes form a queue, linked through `later`.
  const oldest = new Int32Array(KEY_SLOTS).fill(-1);
  const newest = new Int32Array(KEY_SLOTS);
  const later = new Int32Array(length).fill(-1);
  for (let i = 0, note = 0; i < events.length; i++) {
    const slot = keySlot(status[i], data1[i]);
    if (isNoteOn(status[i], data2[i])) {
      on[note] = i;
      start[note] = tick[i];
      if (oldest[slot] < 0) oldest[slot] = note;
      else later[newest[slot]] = note;
      newest[slot] = note++;
    } else if (isNoteOff(status[i], data2[i]) && oldest[slot] >= 0) {
      const ended = oldest[slot];
      off[ended] = i;
      end[ended] = tick[i];
      oldest[slot] = later[ended];
    }
  }
  let longest = 0;
  for (let note = 0; note < length; note++) longest = Math.max(longest, end[note] - start[note]);
  return { length, on, off, start, end, longest };
});

/** The channels on which a track plays, under its settings. */
export const outputChannels = (track: Part & Pick<Track, 'settings'>): readonly number[] =>
  track.settings.channel === undefined ? ownChannels(track) : [track.settings.channel];

/** The channels on which it sends anything at all. */
export const usedChannels = (track: Track): readonly number[] =>
  track.settings.channel === undefined ? channelsIn(track, channelsOf) : [track.settings.channel];

/** Whether this is a first track that plays on no channel, and is there for tempo, meter and markers. */
export const isConductor = (song: Song, track: Track): boolean =>
  song.tracks[0] === track && outputChannels(track).length === 0 && !track.patterns?.length;

/** The launcher's columns, by whose places pads are learnt. */
export const playableTracks = memoize((song: Song): readonly Track[] =>
  song.tracks.filter((track) => !isConductor(song, track)),
);
