// Which of a track's channels are MPE member channels. Sets of channels are bit masks, with channel 1 in bit 0.
import {
  channelOf,
  Control,
  DRUM_CHANNEL,
  isNoteOff,
  isNoteOn,
  kindOf,
  Status,
} from '../../midi/messages.ts';
import { type Events, rowsWith } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { channelsOf } from '../notes.ts';
import { isSameOutput, outputOf } from './ports.ts';
import type { Song, Track } from '../song.ts';

export interface Zone {
  /** The channels that carry one note at a time, with its expression. None if the track is not MPE. */
  readonly members: number;
  /** Further channels that a guessed zone probably has. */
  readonly unused: number;
}

export const hasChannel = (mask: number, channel: number): boolean => (mask & (1 << channel)) !== 0;

export const channelMask = (channels: readonly number[]): number =>
  channels.reduce((mask, channel) => mask | (1 << channel), 0);

export const lowestMember = ({ members }: Zone): number => 31 - Math.clz32(members & -members);

/** A zone's members play one part, which goes by the lowest of them. Any other channel is a part of its own. */
export const partOf = (zone: Zone, channel: number): number =>
  hasChannel(zone.members, channel) ? lowestMember(zone) : channel;

const ZONE_RPN = 6;
/** Channels 2 to 15, of which any zone of the default size is made, without General MIDI's drums. */
const USUAL_MEMBERS = 0x7ffe & ~(1 << DRUM_CHANNEL);

/** The members named by a track's zone messages: RPN 6 on channel 1 for the lower zone, or on 16 for the upper. */
const declaredMembers = memoize((events: Events): number => {
  const { data1, data2 } = events;
  let members = 0;
  for (const manager of [0, 15]) {
    let [msb, lsb] = [-1, -1];
    for (const row of rowsWith(events, Status.control | manager)) {
      if (data1[row] === Control.rpnMsb) msb = data2[row];
      else if (data1[row] === Control.rpnLsb) lsb = data2[row];
      else if (data1[row] === Control.nrpnMsb || data1[row] === Control.nrpnLsb) msb = -1;
      else if (data1[row] === Control.dataMsb && msb === 0 && lsb === ZONE_RPN) {
        const count = Math.min(15, data2[row]);
        members |= ((1 << count) - 1) << (manager === 0 ? 1 : 15 - count);
      }
    }
  }
  return members;
});

const isMpeExpression = (status: number, data1: number): boolean =>
  kindOf(status) === Status.bend ||
  kindOf(status) === Status.channelPressure ||
  (kindOf(status) === Status.control && data1 === Control.timbre);

const hasMpeExpression = memoize(({ status, data1 }: Events): boolean =>
  status.some((byte, row) => isMpeExpression(byte, data1[row])),
);

/** A channel with this many notes and no set-up for any is an ordinary part. */
const MIN_NOTES_OF_PART = 4;

/**
 * The members of a track that plainly is MPE: one sound on several channels, each playing a note at a time,
 * with expression set up afresh for at least half of the notes.
 */
const guessedMembers = memoize((events: Events): number => {
  if (channelsOf(events).length < 2) return 0;
  const { length, tick, status, data1, data2 } = events;
  const channels = Array.from({ length: 16 }, (_, channel) => ({
    channel,
    notes: 0,
    setUps: 0,
    overlaps: 0,
    sounding: 0,
    program: -1,
    /** The ticks of the latest expression, and of the latest note if it has had no set-up. */
    expressedAt: -1,
    waitingAt: -1,
    silentSince: 0,
  }));
  // Controller 74 alone is a filter's, as in steps with locks.
  let [onlyBend, onlyTimbre] = [true, true];
  for (let row = 0; row < length; row++) {
    const state = channels[channelOf(status[row])];
    if (isNoteOn(status[row], data2[row])) {
      state.notes++;
      if (state.sounding++ > 0) state.overlaps++;
      else if (state.expressedAt >= state.silentSince) state.setUps++;
      else state.waitingAt = tick[row];
    } else if (isNoteOff(status[row], data2[row])) {
      state.sounding = Math.max(0, state.sounding - 1);
      state.silentSince = tick[row];
    } else if (isMpeExpression(status[row], data1[row])) {
      if (state.waitingAt === tick[row]) state.setUps++;
      state.waitingAt = -1;
      state.expressedAt = tick[row];
      if (state.notes > 0 && kindOf(status[row]) !== Status.bend) onlyBend = false;
      if (kindOf(status[row]) !== Status.control) onlyTimbre = false;
    } else if (kindOf(status[row]) === Status.program) state.program = data1[row];
  }

  const played = channels.filter(({ notes }) => notes > 0);
  // Channel 1 is the usual manager, which may have plain notes. Ordinary parts start there, and bend too.
  const members = played.filter(({ channel, setUps }) => channel > 0 || setUps > 0);
  const total = (list: typeof channels, count: 'notes' | 'setUps' | 'overlaps'): number =>
    list.reduce((sum, state) => sum + state[count], 0);
  const isMpe =
    members.length >= 2 &&
    !onlyTimbre &&
    !(members[0].channel === 0 && onlyBend) &&
    new Set(played.map(({ program }) => program).filter((program) => program >= 0)).size <= 1 &&
    members.every(
      ({ channel, notes, setUps }) => setUps > 0 || (notes < MIN_NOTES_OF_PART && channel !== DRUM_CHANNEL),
    ) &&
    2 * total(members, 'setUps') >= total(played, 'notes') &&
    10 * total(members, 'overlaps') <= total(members, 'notes');
  return isMpe ? channelMask(members.map(({ channel }) => channel)) : 0;
});

const declaringTracks = memoize(({ tracks }: Song) => tracks.filter(({ events }) => declaredMembers(events)));

/** The zone that the song declares on the track's output, or else the one that the track's notes suggest. */
export function zoneOf(song: Song, track: Track): Zone {
  const { events, settings } = track;
  let members = 0;
  for (const other of declaringTracks(song)) {
    // A track that is held to one channel has no part in another's zone.
    if (other.id !== track.id && settings.channel !== undefined) continue;
    if (isSameOutput(outputOf(song, other), outputOf(song, track))) members |= declaredMembers(other.events);
  }
  // A plain part on one channel, such as a drum track, is not MPE for sharing an output with a zone.
  if (members && (channelsOf(events).length !== 1 || declaredMembers(events) || hasMpeExpression(events)))
    return { members, unused: 0 };
  members = guessedMembers(events);
  return { members, unused: members && USUAL_MEMBERS & ~channelMask(channelsOf(events)) };
}
