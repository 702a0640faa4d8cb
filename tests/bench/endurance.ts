// A whole show: a dense song loops on three devices, with clock out and recording on. MINUTES shortens it.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseMidi } from 'midi-file';
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { serveFolder } from '../rig/app.ts';
import { launchBare } from '../rig/bare-browser.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { now } from '../rig/rig.ts';
import { BAR, note, songOf, wireOf, withStatus } from '../rig/songs.ts';
import { compareByTime, spread } from './compare.ts';
import { median, memory, round, sleep } from './stats.ts';

const MINUTES = Number(process.env.MINUTES ?? 30);
const SYNTHS = ['Synth A', 'Synth B', 'Synth C'];
const LOOP = 8 * BAR;
/** The player's channel, which tells thru and overdubs from the song. */
const PLAYER = 15;
const PLAYS_EVERY = 499;

/** Four-note chords and a filter sweep on every 32nd note, under a pedal. */
const part = (device) => [
  textEvent(0, Meta.deviceName, device),
  ...Array.from({ length: LOOP / 60 }, (_, i) => [
    [i * 60, 0xb0, 74, i % 128],
    [i * 60, 0xb0, 64, i % 16 < 12 ? 127 : 0],
    ...[0, 4, 7, 11].flatMap((interval) => note(i * 60, 50, 36 + (i % 48) + interval)),
  ]).flat(),
];
const SONG = songOf([tempoEvent(0, 133)], ...SYNTHS.map(part));
const PASS = tempoMap(SONG).millisAt(LOOP);

/** The keys in the export that came from the player, whose velocities make each of them different. */
async function exportedNotes(rig) {
  const downloadPath = mkdtempSync(join(tmpdir(), 'tickwire-export-'));
  await rig.call('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath });
  await rig.press('Export MIDI');
  await sleep(5000);
  const { tracks } = parseMidi(readFileSync(join(downloadPath, readdirSync(downloadPath)[0])));
  rmSync(downloadPath, { recursive: true });
  return new Set(
    tracks
      .flat()
      .flatMap(({ type, channel, noteNumber, velocity }) =>
        type === 'noteOn' && channel === PLAYER ? [`${noteNumber} ${velocity}`] : [],
      ),
  );
}

function judge(received, passes) {
  const wanted = Array.from({ length: passes }, (_, pass) =>
    wireOf(SONG).map(({ time, bytes }) => ({ time: time + pass * PASS, bytes })),
  ).flat();
  const { lateness, lost, reordered } = compareByTime(wanted, received);
  const onePass = Math.round(lateness.length / passes);
  const pulses = withStatus(received, 0xf8);
  return {
    'note messages': lateness.length,
    lost,
    reordered,
    ...spread(lateness),
    drift: round(median(lateness.slice(-onePass)) - median(lateness.slice(0, onePass))),
    'pulses lost': Math.round((pulses.at(-1).time - pulses[0].time) / (PASS / 768)) + 1 - pulses.length,
    'left down': ModelSynth.after(received).down.length,
  };
}

export async function run() {
  const server = await serveFolder();
  const rig = await launchBare(server.url, SONG, [...SYNTHS, 'Keys']);
  for (const name of [
    'Devices',
    ...SYNTHS.map((synth) => `Send clock to ${synth}`),
    'Fold the panel away',
    'Loop',
  ])
    await rig.press(name);
  const sessions = await rig.sessions();
  await sleep(3000);
  await rig.press('Record');
  const start = now();
  const played = Math.floor((MINUTES * 60_000 - 2000) / PLAYS_EVERY);
  for (let i = 0; i < played; i++) {
    rig.send('Keys', [0x90 | PLAYER, 30 + (i % 71), 1 + (i % 127)], start + 1000 + i * PLAYS_EVERY);
    rig.send('Keys', [0x80 | PLAYER, 30 + (i % 71), 0], start + 1040 + i * PLAYS_EVERY);
  }
  const held = {};
  for (let sixth = 1; sixth <= 6; sixth++) {
    await sleep(start + sixth * MINUTES * 10_000 - now());
    held[`minute ${round((sixth * MINUTES) / 6, 1)}`] = await memory(rig, sessions);
  }
  await rig.press('Stop');
  await sleep(2000);

  const passes = Math.floor((MINUTES * 60_000 - 1000) / PASS);
  console.log(
    `${MINUTES} minutes, ${passes} whole passes. Times in ms; drift is the last pass against the first.`,
  );
  console.table(Object.fromEntries(SYNTHS.map((synth) => [synth, judge(rig.received(synth), passes)])));
  console.log(
    `Notes played in: ${played}. In the export: ${(await exportedNotes(rig)).size}. Megabytes held:`,
  );
  console.table(held);
  await rig.close();
  server.close();
}
