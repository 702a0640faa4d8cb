// In MPE a note needs a channel to itself, or it would share another's bend and pressure.
import { channelOf } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { channelsOf, usedChannels } from '../notes.ts';
import { channelMask, hasChannel, type Zone } from '../gear/mpe.ts';
import { isSameOutput, outputOf } from '../gear/ports.ts';
import type { Song, Track } from '../song.ts';
import type { Origin } from './carry.ts';
import type { Expression } from '../gear/expression.ts';
import { sortedOrder } from './order.ts';

/** The part of a zone that a track's notes may move to: its own channels, and those that no other track has. */
export function openChannels(song: Song, track: Track, { members, unused }: Zone): Zone {
  const output = outputOf(song, track);
  const others = song.tracks.filter(
    (other) => other !== track && isSameOutput(outputOf(song, other), output),
  );
  const taken = channelMask(others.flatMap(usedChannels)) & ~channelMask(channelsOf(track.events));
  return { members: members & ~taken, unused: unused & ~taken };
}

/** How long a note's expression goes on after its note-off. */
function tailOf({ from, note, move = (tick) => tick }: Origin): Ticks {
  const { events, notes, first, rows } = from;
  if (first[note] === first[note + 1]) return 0;
  return Math.max(0, move(events.tick[rows[first[note + 1] - 1]]) - move(notes.end[note]));
}

/**
 * Moves each note of the batch that would meet another on its member channel to one that is free: with room for
 * the release tails if there is such, and else for the notes alone. With none free, it shares its own.
 */
export function assignChannels(
  batch: { source: Int32Array; start: Float64Array; end: Float64Array; channel: Uint8Array },
  origins: readonly (Origin | undefined)[],
  old: Expression,
  open: Zone,
  deleted: Uint8Array,
): void {
  const { events, notes } = old;
  const gone = deleted.slice();
  const isMoving = Array.from(batch.source, (note, i) => {
    const inPlace =
      note >= 0 &&
      batch.start[i] === notes.start[note] &&
      batch.end[i] === notes.end[note] &&
      batch.channel[i] === channelOf(events.status[notes.on[note]]);
    if (note >= 0 && !inPlace) gone[note] = 1;
    return !inPlace;
  });
  const channels = Array.from({ length: 16 }, (_, channel) => ({
    channel,
    /** The notes that stay, and how many of them have started. */
    fixed: [] as number[],
    started: 0,
    soundsUntil: -1,
    ringsUntil: -1,
  }));
  type Channel = (typeof channels)[number];
  for (let note = 0; note < notes.length; note++)
    if (!gone[note]) channels[channelOf(events.status[notes.on[note]])].fixed.push(note);

  function occupy(channel: Channel, end: Ticks, tail: Ticks): void {
    channel.soundsUntil = Math.max(channel.soundsUntil, end);
    channel.ringsUntil = Math.max(channel.ringsUntil, end + tail);
  }

  function isFree(channel: Channel, start: Ticks, end: Ticks, until: 'soundsUntil' | 'ringsUntil'): boolean {
    const { fixed } = channel;
    for (
      ;
      channel.started < fixed.length && notes.start[fixed[channel.started]] <= start;
      channel.started++
    ) {
      const note = fixed[channel.started];
      occupy(channel, Math.max(notes.end[note], notes.start[note] + 1), tailOf({ from: old, note }));
    }
    return channel[until] <= start && (notes.start[fixed[channel.started]] ?? Infinity) >= end;
  }

  const [members, unused] = [open.members, open.unused].map((mask) =>
    channels.filter(({ channel }) => hasChannel(mask, channel)),
  );
  for (const i of sortedOrder(batch.start)) {
    if (!isMoving[i] || !hasChannel(old.members, batch.channel[i])) continue;
    const [start, end] = [batch.start[i], Math.max(batch.end[i], batch.start[i] + 1)];
    const origin = origins[i];
    const tail = origin ? tailOf(origin) : 0;
    const own = channels[batch.channel[i]];
    const chosen = isFree(own, start, end + tail, 'ringsUntil')
      ? own
      : (members.find((channel) => isFree(channel, start, end + tail, 'ringsUntil')) ??
        [own, ...members, ...unused].find((channel) => isFree(channel, start, end, 'soundsUntil')) ??
        own);
    batch.channel[i] = chosen.channel;
    occupy(chosen, end, tail);
  }
}
