import { expect, test } from 'vitest';
import { extractPattern, resizePattern } from '../../../src/app/editors/patterns.ts';
import { notesOf } from '../../../src/song/notes.ts';
import { BAR, note, run, songOf } from '../../rig/songs.ts';
import { soundOfSong } from '../../rig/sound-of.ts';
import { fileOf, World } from './world.ts';

/** Opens a song, and gives its first track a loop of one bar. */
async function looped(...tracks) {
  const world = new World();
  const { app } = await world.open();
  await world.until(app.files.open([fileOf(songOf(...tracks), 'Song')]));
  const track = () => app.current.song.tracks[0];
  const before = app.current.song;
  extractPattern(app, track(), { start: 0, end: BAR }, { repeats: true });
  return { app, before, track, resize: (length) => resizePattern(app, track(), track().patterns[0], length) };
}

test('a loop does not play over the rest of its track', async () => {
  const { app, before, track } = await looped(run(16));
  expect([soundOfSong(app.current.song), track().clips[0].length]).toEqual([soundOfSong(before), BAR]);
});

test('a loop of all that a track has plays through the song, and as before once it is lengthened', async () => {
  const { app, track, resize } = await looped(run(4), note(0, 4 * BAR, 30, 1));
  const sound = soundOfSong(app.current.song);
  expect(track().clips[0].length).toBe(4 * BAR);
  for (let steps = 17; steps <= 32; steps++) resize((steps * BAR) / 16);
  expect([soundOfSong(app.current.song), notesOf(track().patterns[0].events).length]).toEqual([sound, 8]);
  resize(BAR / 2);
  resize(2 * BAR);
  expect(soundOfSong(app.current.song)).toEqual(sound);
});
