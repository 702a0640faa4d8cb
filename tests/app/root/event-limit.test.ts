// At the real limit each of these takes half a minute, so it is lowered.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readAsMidi } from '../../../src/cli/song-input.ts';
import { writeOutArpeggio } from '../../../src/song/edit/write-out.ts';
import { totalNotes } from '../../../src/song/notes.ts';
import { withSettings } from '../../../src/song/song.ts';
import { performanceOf } from '../../../src/sound/performance.ts';
import { note, ownFile, QUARTER, run, songOf } from '../../rig/songs.ts';
import { arpeggiator, start } from './take-rig.ts';
import { World } from './world.ts';

vi.mock('../../../src/song/limits.ts', () => ({ MAX_EVENTS: 2000 }));

async function waysOut(steps) {
  const song = withSettings(songOf(note(0, steps * QUARTER, 60)), 0, arpeggiator({ rate: 1 }));
  const folder = mkdtempSync(join(tmpdir(), 'tickwire-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'song'), await ownFile(song, 'Song'));
  const app = await start(song);
  return {
    app,
    writeOut: () => app.current.edit('Write out', (own) => writeOutArpeggio(own, 0)),
    wav: () => [...performanceOf(song).messages()].filter(({ message }) => message[0] === 0x90).length,
    command: () => readAsMidi(join(folder, 'song')),
  };
}

test('an arpeggio just under the limit is whole in an export, a WAV, the command and when written out', async () => {
  const { app, writeOut, wav, command } = await waysOut(990);
  const songs = [await app.exported(), (await command()).song, writeOut() && app.current.song];
  expect([...songs.map(({ tracks }) => totalNotes(tracks)), wav()]).toEqual([990, 990, 990, 990]);
});

test('one past it is refused by each, and the song can still be saved', async () => {
  const { app, writeOut, wav, command } = await waysOut(1001);
  const cause = 'Its arpeggio comes to more than';
  expect(wav).toThrow(cause);
  await expect(command()).rejects.toThrow(cause);
  expect([writeOut(), app.tab.notices()]).toEqual([false, expect.stringContaining(cause)]);
  await app.world.until(app.files.exportMidi());
  expect(app.tab.notices()).toContain(`could not be exported. ${cause}`);
  await app.world.until(app.files.saveInPlace());
  expect(app.tab.downloads.map(({ name }) => name)).toEqual(['Song.tickwire']);
});

test('Ctrl+S does not write a MIDI file with more events than can be opened', async () => {
  const world = new World();
  const asked = [];
  const { app } = await world.open({ pickFile: async (_, extensions) => void asked.push(extensions) });
  for (const notes of [990, 1001]) {
    await world.until(app.opener.open({ song: songOf(run(notes)), name: 'Long', imported: true }));
    await world.until(app.files.saveInPlace());
  }
  expect(asked).toEqual([['mid', 'tickwire'], ['tickwire']]);
});
