// What repeats cost in memory and editing, and how closely a launch keeps to the bar line.
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { withSettings } from '../../src/song/song.ts';
import { openApp, serveFolder } from '../rig/app.ts';
import { launchBare } from '../rig/bare-browser.ts';
import { launchRig } from '../rig/rig.ts';
import { BAR, noteOns, ownFile, QUARTER, run as notes, songOf, withPatterns } from '../rig/songs.ts';
import { spread } from './compare.ts';
import { WATCH_EDITS, WATCH_PRESSES } from './editing.ts';
import { median, memory, quantile, round, sleep } from './stats.ts';

const TRACKS = 64;
const EDITS = 40;
const LAUNCHES = 16;

const loops = (bars) =>
  Array.from({ length: TRACKS }, (_, i) => i).reduce(
    (song, i) => withPatterns(song, i + 1, [[BAR, notes(16, QUARTER / 4, i % 16)]], [[0, 0, bars * BAR]]),
    songOf(...Array(TRACKS + 1).fill([])),
  );

async function memoryOf(url, song) {
  const rig = await launchBare(url, await ownFile(song, 'Piece'));
  try {
    await rig.press('Play');
    await sleep(4000);
    const { page, worker } = await rig.sessions();
    return await memory(rig, { 'page MB': page, 'worker MB': worker });
  } finally {
    await rig.close();
  }
}

/** From a key press in the step grid, while the song plays, to the worker having the edit. */
async function editTimes(url, song) {
  const rig = await launchRig();
  try {
    const app = await openApp(rig, url);
    const { page } = app;
    await app.openWithPatterns(song);
    await page.evaluate(WATCH_PRESSES);
    for (const worker of page.workers()) await worker.evaluate(WATCH_EDITS);
    await app.press('Play');
    await page.keyboard.press('3');
    await sleep(2000);
    for (let count = 0; count < EDITS; count++) await page.keyboard.press('Enter').then(() => sleep(150));
    const ready = (
      await Promise.all(page.workers().map((worker) => worker.evaluate('self.edits ?? []')))
    ).flat();
    if (ready.length !== EDITS) throw new Error(`${EDITS} presses made ${ready.length} edits.`);
    const pressed = await page.evaluate(`presses.slice(-${EDITS})`);
    const times = ready.map((time, index) => time - pressed[index]);
    return { 'edit ms': round(median(times), 1), 'p95 ms': round(quantile(times, 0.95), 1) };
  } finally {
    await rig.close();
  }
}

/** Drums change every other bar of a second, over a bass on another device. */
async function launches(url) {
  const bars = 2 * LAUNCHES + 4;
  const drums = (channel) => [BAR, notes(16, QUARTER / 4, channel)];
  const song = songOf(
    [tempoEvent(0, 240)],
    [textEvent(0, Meta.trackName, 'Drums')],
    notes(16 * bars, QUARTER / 4, 2),
  );
  const rig = await launchRig();
  try {
    const app = await openApp(rig, url);
    await app.openWithPatterns(
      withSettings(withPatterns(song, 1, [drums(0), drums(1)], [[0, 0, bars * BAR]]), 2, {
        device: 'Synth B',
      }),
    );
    await app.tab('Launcher');
    await app.block();
    await app.press('Play');
    for (let count = 0; count < LAUNCHES; count++)
      await Promise.all([app.press(`Launch ${'BA'[count % 2]} on Drums`), sleep(2000)]);
    await sleep(5000);
    const [hits, bass] = ['Synth A', 'Synth B'].map((device) =>
      noteOns(rig.received(device)).slice(0, 16 * bars),
    );
    const late = (list) => list.map(({ time }, step) => time - step * 62.5);
    const changes = hits.flatMap(({ bytes }, step) =>
      step > 0 && bytes[0] !== hits[step - 1].bytes[0] ? step : [],
    );
    const errors = changes.map((step) => Math.abs(late(hits)[step] - median(late(hits))));
    return {
      'The first note of a new pattern': {
        notes: changes.length,
        'off the bar line': changes.filter((step) => step % 16).length,
        median: round(median(errors)),
        worst: round(Math.max(...errors)),
      },
      'All drum notes': { notes: hits.length, lost: 16 * bars - hits.length, ...spread(late(hits)) },
      'The bass': { notes: bass.length, lost: 16 * bars - bass.length, ...spread(late(bass)) },
    };
  } finally {
    await rig.close();
  }
}

export async function run() {
  const server = await serveFolder();
  try {
    const rows = {};
    for (const [name, song] of [
      ['4 bars', loops(4)],
      ['10,000 bars', loops(10_000)],
      ['500 bars, written out', renderSong(loops(500))],
    ]) {
      const row = (rows[name] = {
        ...(await memoryOf(server.url, song)),
        ...(await editTimes(server.url, song)),
      });
      const total = (of) => of['page MB'] + of['worker MB'];
      row['memory ÷ 4 bars'] = round(total(row) / total(rows['4 bars']), 2);
    }
    console.log(
      `${TRACKS} tracks of one-bar patterns, playing (targets: the memory of 4 bars, and an edit under 20 ms)`,
    );
    console.table(rows);
    console.log('Launches with the page blocked 300 ms of every second: timing error in ms');
    console.table(await launches(server.url));
  } finally {
    server.close();
  }
}
