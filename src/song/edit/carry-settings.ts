// After an edit of time, the music at each join must find its synths as it did before.
import { addTo } from '../../common/collections.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { Control, isNoteOn, type Message, Status } from '../../midi/messages.ts';
import { EventsBuilder } from '../events.ts';
import type { Song, Track } from '../song.ts';
import { editTracks, withChangedEvents } from './patch.ts';
import { settingsAt } from './settings-at.ts';

/**
 * Adds messages at each join, in their order, just before its first note. `overruled` are rows at the first join, which
 * are taken out of all.
 */
function withMessages(
  track: Track,
  joins: readonly Ticks[],
  messages: readonly Message[],
  overruled: readonly number[],
): Track {
  const { events } = track;
  const { tick, status, data2 } = events;
  const [out, skipped] = [new EventsBuilder(events.length), new Uint8Array(events.length)];
  const endOf = (join: Ticks): number => firstAtOrAfter(tick, join + 1);
  let copied = 0;
  for (const join of joins) {
    // Only what ends at a join differs from one to the next, and that comes first.
    for (const row of overruled) skipped[row - endOf(joins[0]) + endOf(join)] = 1;
    let row = firstAtOrAfter(tick, join);
    while (tick[row] === join && !isNoteOn(status[row], data2[row])) row++;
    out.copyRows(events, copied, row, 0, skipped);
    copied = row;
    for (const [first, ...data] of messages.map((message) => Array.from(message)))
      if (first === Status.sysex) out.add(join, first, 0, 0, data);
      else out.add(join, first, data[0], data[1] ?? 0);
  }
  out.copyRows(events, copied, events.length, 0, skipped);
  return withChangedEvents(track, out.build());
}

/**
 * Makes controllers, programs, parameters and GS or XG settings at each join, all alike, what they were at tick `from`
 * of the original. One that was not set there gets the standard's value, and without one stays.
 */
export function carrySettings(original: Song, from: Ticks, edited: Song, joins: readonly Ticks[]): Song {
  const [wanted, found] = [settingsAt(original, from), settingsAt(edited, joins[0])];
  const [added, overruled] = [new Map<number, Message[]>(), new Map<number, number[]>()];
  const unset = [...found.settings].filter(([key]) => !wanted.settings.has(key));
  const all = [
    ...unset.map(([key, own]) => [key, { ...own, messages: own.standard }] as const),
    ...wanted.settings,
  ];
  const stale = new Set<string>();
  for (const [key, { id, messages, selects, banks = [] }] of all) {
    const has = found.settings.get(key);
    if (!messages || (!stale.has(key) && String(messages) === String(has?.messages))) continue;
    if (has) for (const own of has.latest) addTo(overruled, own.id, own.row);
    // A bank that was selected after the program is selected again.
    for (const bank of banks) stale.add(bank);
    // What cannot be taken out, as a bank that a program needs, is overruled on its own track.
    const owner = has?.latest.length === 0 && has.messages[0][0] === messages[0][0] && !selects ? has.id : id;
    // A reset on a later track would undo it.
    const reset = [...found.resets].find(([output]) => key.startsWith(output))?.[1];
    const onto = edited.tracks.findLast((track) => track.id === owner || track.id === reset)?.id ?? owner;
    // Later data entry may rely on what was selected.
    const selection = selects ? wanted.selections.get(id)?.of(selects) : [];
    const none = selects ? [Control.rpnMsb, Control.rpnLsb].map((selector) => [selects, selector, 127]) : [];
    for (const message of [...messages, ...(selection?.length ? selection : none)])
      addTo(added, onto, message);
  }
  return editTracks(edited, (track) =>
    added.has(track.id) || overruled.has(track.id)
      ? withMessages(track, joins, added.get(track.id) ?? [], overruled.get(track.id) ?? [])
      : track,
  );
}
