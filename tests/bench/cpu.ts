// The CPU of the whole browser, playing and at rest, beside spessasynth, which draws nothing.
import { demoSong } from '../../src/song/demo.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { noteOns, ownFile } from '../rig/songs.ts';
import { startPlayers } from './players.ts';
import { cpuSeconds, round, sleep } from './stats.ts';

const SECONDS = 15;
/** Lets compiling and the first save finish. */
const SETTLE = 3000;
const RIVAL = 'spessasynth_lib, playing';

async function measure(rig) {
  await sleep(SETTLE);
  rig.clear();
  const [before, start] = [await cpuSeconds(rig), performance.now()];
  await sleep(SECONDS * 1000);
  const share = (1000 * ((await cpuSeconds(rig)) - before)) / (performance.now() - start);
  return { '% of a core': round(100 * share, 1), notes: noteOns(rig.received()).length };
}

export async function run() {
  const players = await startPlayers();
  const rows = {};
  await players.trial('spessasynth_lib', renderSong(demoSong()), async ({ rig, play }) => {
    await play();
    rows[RIVAL] = await measure(rig);
  });
  await players.trial(
    'Tickwire',
    await ownFile(demoSong(), 'Test song'),
    async ({ rig, app, play, stop }) => {
      for (const editor of ['Arrangement', 'Piano roll']) {
        await app.tab(editor);
        await play();
        rows[`Tickwire, playing: ${editor}`] = await measure(rig);
        await stop();
      }
      await app.tab('Arrangement');
      rows['Tickwire, at rest'] = await measure(rig);
      await app.page.goto('about:blank');
      rows['A blank page'] = await measure(rig);
    },
    [],
  );
  players.close();
  for (const row of Object.values(rows))
    row.ratio = round(row['% of a core'] / rows[RIVAL]['% of a core'], 2);
  console.log('The demo song at 1440×900 (targets: a ratio of 1 in the arrangement, and 0.125 at rest)');
  console.table(rows);
}
