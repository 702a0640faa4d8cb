import { parseHex } from '../../src/common/hex.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { Meta, metaEvent, textEvent } from '../../src/song/meta.ts';
import { BAR, note, QUARTER, songOf } from '../rig/songs.ts';
import { expect, test } from './fixtures.ts';

const WORDS = ['Mor', 'ning ', 'light\r', '<b>on ', 'the ', 'wa', 'ter'];

test('lyrics follow the song, and the Song tab tells of the file', async ({ app }) => {
  const song = songOf([
    textEvent(0, Meta.trackName, '<img src=x>Café'),
    [0, 0xff, Meta.copyright, ...Buffer.from('Public domain, libéré', 'latin1')],
    [0, 0xff, Meta.keySignature, 0xfd, 0],
    textEvent(BAR, Meta.marker, '<b>Chorus'),
    textEvent(2 * BAR, Meta.cuePoint, 'Lights'),
    ...WORDS.map((text, index) => textEvent((index + 1) * QUARTER, Meta.lyric, text)),
    [20 * BAR, 0x90, 60, 100],
  ]);
  const panel = app.page.getByRole('tabpanel', { name: /Lyrics|Song/ });
  const sung = panel.locator('mark');
  await app.open(writeSmf(song), '<b>File');

  await app.tab('Lyrics');
  await expect(panel.locator('[aria-current=true]')).toHaveText('Morning light');
  await expect(sung).toHaveText('');
  await app.type('Position', '1.2');
  await expect(sung).toHaveText('Mor');
  await app.type('Position', '1.3');
  await expect(sung).toHaveText('Morning');
  await app.press('<b>on the water');
  await expect(sung).toHaveText('<b>on');
  await app.press('Play');
  await expect(sung).toHaveText('<b>on the water');
  await app.press('Stop');

  await app.tab('Song');
  for (const text of ['<img src=x>Café', 'libéré', 'Eb major', '480 ticks a quarter note', '20 bars'])
    await expect(panel).toContainText(text);
  await expect(app.control('list', 'Repairs')).toHaveText(/^Track 1, byte \d+: A note is never released/);
  await app.press(/Go to <b>Chorus/);
  await expect(app.control('textbox', 'Position')).toHaveValue(/^2\D+1\D+0+$/);
  await app.choose('Text encoding', 'Cyrillic (Windows-1251)');
  await expect(panel).toContainText('libйrй');
  await expect(app.page.locator('b, img[src=x]')).toHaveCount(0);
  await app.type('Song name', ' Encore ');
  await expect(app.page).toHaveTitle('Encore · Tickwire');
});

test('a guessed encoding is said, and the reading that is chosen stays with the song', async ({ app }) => {
  const names = ['8381838d83668342', '83738341836d', '8378815b8358', '836883898380'];
  await app.open(
    writeSmf(
      songOf(...names.map((hex) => [metaEvent(0, Meta.trackName, parseHex(hex)), ...note(0, QUARTER, 60)])),
    ),
    'Names',
  );
  await app.press('Choose a reading');
  await app.press(/^メロディ ピアノ ベース ドラム/);
  await expect(app.control('button', 'Mute ピアノ')).toBeVisible();
  await app.page.reload();
  await expect(app.control('button', 'Mute ピアノ')).toBeVisible();
  await expect(app.control('button', 'Check text')).toHaveCount(0);
});
