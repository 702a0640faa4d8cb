import { expect, test } from 'vitest';
import { DEFAULT_ARPEGGIATOR } from '../../src/song/effects/arpeggiator.ts';
import { totalNotes } from '../../src/song/notes.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { withSettings } from '../../src/song/song.ts';
import { note, QUARTER, songOf } from '../rig/songs.ts';

test('an arpeggio past a million notes is whole', () => {
  const [steps, arpeggiator] = [1_050_000, { ...DEFAULT_ARPEGGIATOR, on: true, rate: 1 / 16 }];
  const song = withSettings(songOf(note(0, (steps * QUARTER) / 16, 60)), 0, { arpeggiator });
  expect(totalNotes(renderSong(song).tracks)).toBe(steps);
});
