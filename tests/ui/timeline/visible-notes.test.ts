import { expect, test } from 'vitest';
import { notesOf } from '../../../src/song/notes.ts';
import { visibleNotes } from '../../../src/ui/timeline/visible-notes.ts';
import { note, songOf } from '../../song/edit/songs.ts';

const run = Array.from({ length: 5000 }, (_, i) => note(10 + i * 10, 15 + i * 10));
const notes = notesOf(songOf([note(0, 60_000, 30), ...run]).tracks[0].events);

test('a note held from long before is in view with those that start there', () => {
  expect(visibleNotes(notes, 1002, 1030, 100)).toEqual([0, 100, 101, 102]);
});

test('a crowd is sampled, and scrolling keeps the same sample', () => {
  const [here, further] = [0, 330].map((from) => visibleNotes(notes, from, from + 40_000, 300));
  const shared = (list) => list.filter((index) => index > 100 && index < 3900);
  expect(here.length).toBeGreaterThan(150);
  expect(here.length).toBeLessThanOrEqual(300);
  expect(shared(further)).toEqual(shared(here));
});
