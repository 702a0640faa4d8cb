// Applies track settings to events. Playback and export both go through here, so they cannot disagree.
import { channelOf, Control, isChannelStatus, isNoteOff, kindOf, Status } from '../midi/messages.ts';
import { routedMessage } from '../midi/route.ts';
import type { Ticks } from '../midi/units.ts';
import { type Events, EventsBuilder, FileStatus } from './events.ts';
import { memoize } from './memo.ts';
import { notesOf } from './notes.ts';
import { type Song, songEnd, type Track, type TrackSettings, withEvents } from './song.ts';
import { tempoMap } from './tempo-map.ts';

/** A track loop stops repeating here, so that a one-tick loop in a long song cannot fill the memory. */
const MOST_LOOPED_EVENTS = 2_000_000;

/** Repeats the channel messages and sysex that start within the loop. Meta events stay where they are. */
function looped(events: Events, length: Ticks, end: Ticks): Events {
  const out = new EventsBuilder(events.length);
  const notes = notesOf(events);
  const rows: number[] = [];
  const noteEndedBy = new Map<number, number>();
  for (let note = 0; note < notes.length && notes.start[note] < length; note++)
    noteEndedBy.set(notes.off[note], note);
  for (let i = 0; i < events.length; i++) {
    if (events.status[i] === FileStatus.meta) out.copy(events, i);
    else if (isNoteOff(events.status[i], events.data2[i]) ? noteEndedBy.has(i) : events.tick[i] < length)
      rows.push(i);
  }
  for (let at = 0; rows.length > 0 && at < end && out.length < MOST_LOOPED_EVENTS; at += length) {
    for (const i of rows) {
      const note = noteEndedBy.get(i);
      const start = at + (note === undefined ? events.tick[i] : notes.start[note]);
      // A note may ring past the loop's end, but not into its own repeat or past the song.
      if (start < end) out.copy(events, i, Math.min(at + events.tick[i], start + length, end));
    }
  }
  return out.build();
}

/** Stretches the first step of each pair and squeezes the second, which keeps every event in order. */
function swung(events: Events, swing: number, step: Ticks): Events {
  const out = new EventsBuilder(events.length);
  for (let i = 0; i < events.length; i++) {
    const tick = events.tick[i];
    const phase = (tick % (2 * step)) / step;
    const delay = (2 * swing - 1) * step * Math.min(phase, 2 - phase);
    out.copy(events, i, events.status[i] === FileStatus.meta ? tick : Math.round(tick + delay));
  }
  return out.build();
}

/** The channels that a track's own events use, ascending. */
export const channelsOf = memoize(({ length, status }: Events): readonly number[] => {
  let used = 0;
  for (let i = 0; i < length; i++) if (isChannelStatus(status[i])) used |= 1 << channelOf(status[i]);
  return [...Array(16).keys()].filter((channel) => used & (1 << channel));
});

/** The channels on which a track plays, under its settings. */
export const channelsHeard = ({ settings, events }: Pick<Track, 'events' | 'settings'>): readonly number[] =>
  settings.channel === undefined ? channelsOf(events) : [settings.channel];

function routed(events: Events, settings: TrackSettings): Events {
  const { bankMsb, bankLsb, program } = settings;
  const out = new EventsBuilder(events.length);
  const waiting = new Set(channelsHeard({ events, settings }));
  const chooseSound = (tick: Ticks, channel: number): void => {
    if (bankMsb !== undefined) out.add(tick, Status.control | channel, Control.bankMsb, bankMsb);
    if (bankLsb !== undefined) out.add(tick, Status.control | channel, Control.bankLsb, bankLsb);
    if (program !== undefined) out.add(tick, Status.program | channel, program, 0);
  };
  for (const channel of waiting) chooseSound(0, channel);

  for (let i = 0; i < events.length; i++) {
    if (!isChannelStatus(events.status[i])) {
      out.copy(events, i);
      continue;
    }
    const message = routedMessage(settings, events.status[i], events.data1[i], events.data2[i]);
    if (!message) continue;
    const [status, data1, data2] = message;
    const tick = events.tick[i];
    const kind = kindOf(status);
    // A file's reset sysex may have wiped the choice made at tick 0, so the first note repeats it.
    if (kind === Status.noteOn && waiting.delete(channelOf(status)) && tick > 0)
      chooseSound(tick, channelOf(status));
    if (kind === Status.program && program !== undefined) chooseSound(tick, channelOf(status));
    else if (kind === Status.control && data1 === Control.bankMsb)
      out.add(tick, status, data1, bankMsb ?? data2);
    else if (kind === Status.control && data1 === Control.bankLsb)
      out.add(tick, status, data1, bankLsb ?? data2);
    else out.add(tick, status, data1, data2);
  }
  return out.build();
}

const lastHeard = new WeakMap<Events, { recipe: string; events: Events }>();

function heardTrack(track: Track, end: Ticks, sixteenth: Ticks): Track {
  const { settings } = track;
  const { channel, transpose, velocityScale, bankMsb, bankLsb, program, loopLength, swing } = settings;
  const route = [
    channel,
    transpose || undefined,
    velocityScale === 1 ? undefined : velocityScale,
    bankMsb,
    bankLsb,
    program,
  ];
  const step = settings.stepLength ?? sixteenth;
  const recipe = JSON.stringify([route, loopLength && [loopLength, end], swing && [swing, step]]);
  let heard = lastHeard.get(track.events);
  if (heard?.recipe !== recipe) {
    let { events } = track;
    if (loopLength) events = looped(events, loopLength, end);
    if (swing && swing !== 0.5) events = swung(events, swing, step);
    if (route.some((value) => value !== undefined)) events = routed(events, settings);
    heard = { recipe, events };
    lastHeard.set(track.events, heard);
  }
  const { device, muted, solo } = settings;
  return { ...withEvents(track, heard.events), settings: { device, muted, solo } };
}

/** The song with loops, swing, channel, transpose, velocity and program written into its events. */
export function heardSong(song: Song): Song {
  const end = songEnd(song);
  const sixteenth = tempoMap(song).tickAtQuarters(0.25);
  const tracks = song.tracks.map((track) =>
    heardTrack(track, song.format === 2 ? track.end : end, sixteenth),
  );
  return { ...song, tracks };
}

/** Tells whether a track of this song is heard, under mute and solo. */
export function audibility(song: Song): (track: Track) => boolean {
  const anySolo = song.tracks.some(({ settings }) => settings.solo);
  return ({ settings }) => (anySolo ? settings.solo === true : !settings.muted);
}
