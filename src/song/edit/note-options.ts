import { isBankSelect, isMode, isParameterControl } from '../../midi/controllers.ts';
import { limitsOf } from '../../midi/parameters.ts';
import { eventAt, EventsBuilder } from '../events.ts';
import { notesOf } from '../notes.ts';
import {
  hasFinalLength,
  type Lock,
  MAX_REPEATS,
  type NoteOptions,
  optionsAt,
  packOptions,
  sameParameter,
  withFinalLength,
} from '../patterns/note-options.ts';
import type { Song } from '../song.ts';
import { checkWhole } from './check.ts';
import { selected, type Selection } from './note-batch.ts';
import { editTrack, withChangedEvents } from './patch.ts';

const MAX_LOCKS = 16;

export const canLock = (controller: number): boolean =>
  !isBankSelect(controller) && !isParameterControl(controller) && !isMode(controller);

function check({ chance, repeats, locks }: NoteOptions): void {
  checkWhole('The chance', chance, 0, 100);
  checkWhole('The number of repeats', repeats, 1, MAX_REPEATS);
  if (locks.length > MAX_LOCKS) throw new RangeError(`A note can have ${MAX_LOCKS} locks.`);
  for (const lock of locks) {
    checkWhole('The parameter’s number', lock.number, 0, lock.kind === 'cc' ? 127 : 0x3fff);
    if (lock.kind === 'cc' && !canLock(lock.number))
      throw new RangeError(`Controller ${lock.number} cannot be locked.`);
    for (const value of [lock.value, lock.rest]) checkWhole('The value', value, ...limitsOf(lock));
  }
}

/** Indexes do not change. */
export const changeOptions = (
  song: Song,
  id: number,
  selection: Selection,
  change: (old: NoteOptions) => Partial<NoteOptions>,
): Song =>
  editTrack(song, id, (track) => {
    const { events } = track;
    const notes = notesOf(events);
    const out = new EventsBuilder(events.length);
    for (const note of selected(notes, selection)) {
      const old = optionsAt(events, notes.on[note]);
      const options = { ...old, ...change(old) };
      check(options);
      out.copyRows(events, out.length, notes.on[note]);
      const [event, payload] = [eventAt(events, notes.on[note]), packOptions(options)];
      out.push({
        ...event,
        payload: event.payload && hasFinalLength(event.payload) ? withFinalLength(payload) : payload,
      });
    }
    out.copyRows(events, out.length);
    return withChangedEvents(track, out.build());
  });

/** Locks a parameter on some notes. Its other locks take the same rest, since a parameter has only one. */
export function setLock(song: Song, id: number, selection: Selection, lock: Lock): Song {
  const locked = changeOptions(song, id, selection, ({ locks }) => ({
    locks: locks.some((own) => sameParameter(own, lock))
      ? locks.map((own) => (sameParameter(own, lock) ? lock : own))
      : [...locks, lock],
  }));
  const all = locked.tracks.flatMap((track) => (track.id === id ? [...notesOf(track.events).on.keys()] : []));
  return changeOptions(locked, id, all, ({ locks }) => ({
    locks: locks.map((own) => (sameParameter(own, lock) ? { ...own, rest: lock.rest } : own)),
  }));
}
