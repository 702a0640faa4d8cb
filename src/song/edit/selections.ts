// Data entry goes to whichever parameter its channel last selected. A file may select one and then enter many values,
// so before a new selection goes among them, each value is given its own.
import { channelOf, Control, kindOf, Status } from '../../midi/messages.ts';
import { isDataEntry, Selections } from '../../midi/selections.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { channelMask, hasChannel } from '../gear/mpe.ts';
import { usedChannels } from '../notes.ts';
import { eventsOf, findTrack, type Song, type Track } from '../song.ts';
import { optionsOf } from '../patterns/variation.ts';
import { editTracks } from './patch.ts';

/** The two halves of one value lie at most this many ticks apart. */
export const PAIR_TICKS = 8;

/** Says the selection again just before each data entry on some channels, given as bits. The same events if none needs it. */
export function restated(events: Events, channels: number): Events {
  const { length, tick, status, data1, data2 } = events;
  const selections = new Selections();
  let out: EventsBuilder | undefined;
  let copied = 0;
  for (let row = 0; row < length; row++) {
    if (kindOf(status[row]) !== Status.control || !hasChannel(channels, channelOf(status[row]))) continue;
    if (selections.apply(status[row], data1[row], data2[row]) || !isDataEntry(status[row], data1[row]))
      continue;
    const follows = (controller: number, by: number): boolean =>
      tick[row - by] === tick[row] && status[row - by] === status[row] && data1[row - by] === controller;
    const selection = selections.of(status[row]);
    const isWhole = data1[row] === Control.dataLsb && follows(Control.dataMsb, 1);
    if (isWhole || selection.every(([, selector]) => follows(selector, 1) || follows(selector, 2))) continue;
    (out ??= new EventsBuilder(length)).copyRows(events, copied, row);
    copied = row;
    for (const [own, selector, value] of selection) out.add(tick[row], own, selector, value);
  }
  out?.copyRows(events, copied);
  return out?.build() ?? events;
}

const selectionCount = memoize((events: Events): number => {
  const { length, status, data1 } = events;
  let count =
    optionsOf(events)
      ?.flatMap(({ locks }) => locks)
      .filter(({ kind }) => kind !== 'cc').length ?? 0;
  for (let row = 0; row < length; row++)
    if (data1[row] === Control.nrpnLsb && kindOf(status[row]) === Status.control) count++;
  return count;
});

/** Edits a track. If that adds an NRPN, the data entry that the edit did not touch is made safe from it. */
export function keepSelections(song: Song, id: number, edit: (song: Song) => Song): Song {
  const edited = edit(song);
  const [before, after] = [song, edited].map((own) => findTrack(own, id));
  const count = (track: Track | undefined): number =>
    (track ? eventsOf(track) : []).reduce((sum, events) => sum + selectionCount(events), 0);
  if (!after || edited === song || count(after) <= count(before)) return edited;
  const [shared, untouched] = [channelMask(usedChannels(after)), new Set(song.tracks.flatMap(eventsOf))];
  return editTracks(edited, (track) => {
    const { channel } = track.settings;
    const channels = channel === undefined ? shared : hasChannel(shared, channel) ? 0xffff : 0;
    const safe = <Part extends { events: Events }>(part: Part): Part => {
      const events = untouched.has(part.events) ? restated(part.events, channels) : part.events;
      return events === part.events ? part : { ...part, events };
    };
    const patterns = track.patterns?.map(safe);
    return patterns?.some((pattern) => !track.patterns?.includes(pattern))
      ? { ...safe(track), patterns }
      : safe(track);
  });
}

export const selectsNrpn = (events: Events): boolean => selectionCount(events) > 0;
