// Sixteen devices, each at the full rate of a DIN cable; and the time from navigation to the first note.
import { writeSmf } from '../../src/smf/write.ts';
import { Meta, textEvent } from '../../src/song/meta.ts';
import { openApp, serveFolder } from '../rig/app.ts';
import { launchRig, now } from '../rig/rig.ts';
import { note, noteOns, songOf, wireOf } from '../rig/songs.ts';
import { compareNotes, spread } from './compare.ts';
import { startPlayers } from './players.ts';
import { cpuSeconds, round, sleep } from './stats.ts';

const SECONDS = 15;
const devices = Array.from({ length: 16 }, (_, i) => `Port ${String.fromCharCode(65 + i)}`);
/** At this division a tick is a millisecond, and each holds one message. */
const track = (device) => [
  textEvent(0, Meta.deviceName, device),
  ...Array.from({ length: SECONDS * 500 }, (_, i) => note(2 * i, 21, 24 + (i % 80))).flat(),
];
const SONG = { ...songOf(...devices.map(track)), division: 500 };

const LOADS = 7;
const ONE_NOTE = songOf(note(0, 48, 60));
/** Each runs in the page and plays as soon as it can, so that no round trip from here is timed. */
const PLAY_AT_ONCE = {
  // The title changes once the last song is back.
  Tickwire: `const poll = top === self && setInterval(() => {
    if (!document.title.startsWith('Test song')) return;
    clearInterval(poll);
    document.querySelector('button[aria-label="Play"]').click();
  })`,
  JZZ: `addEventListener('load', () => prepare('JZZ', [${writeSmf(ONE_NOTE)}]).then(() => player.play()))`,
};

async function firstNote() {
  const players = await startPlayers();
  const rows = {};
  for (const [name, script] of Object.entries(PLAY_AT_ONCE))
    rows[name] = await players.trial(name, ONE_NOTE, async ({ rig, app }) => {
      await app.page.addInitScript(script);
      const times = [];
      while (times.length < LOADS) {
        rig.clear();
        const start = now();
        await app.page.reload();
        while (noteOns(rig.received('Synth A')).length === 0) {
          if (now() - start > 30_000) throw new Error(`${name} played no note.`);
          await sleep(50);
        }
        times.push(round(noteOns(rig.received('Synth A'))[0].time - start, 0));
        await sleep(1000);
      }
      times.sort((a, b) => a - b);
      return { least: times[0], median: times[LOADS >> 1], most: times.at(-1) };
    });
  players.close();
  console.log(`Time from navigation to the first note, in ms, over ${LOADS} reloads`);
  console.table(rows);
}

export async function run() {
  await sixteenDevices();
  await firstNote();
}

async function sixteenDevices() {
  const [server, rig] = await Promise.all([serveFolder(), launchRig({ devices })]);
  const app = await openApp(rig, server.url, devices[0]);
  await app.open(SONG);
  await sleep(2000);
  const before = await cpuSeconds(rig);
  await app.press('Play');
  await sleep(SECONDS * 1000);
  const cpu = (await cpuSeconds(rig)) - before;
  await sleep(1500);

  const results = devices.map((device, i) =>
    compareNotes(wireOf(SONG, SONG.tracks[i]), rig.received(device)),
  );
  const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
  console.log('16 devices at DIN rate: timing error in ms, and the CPU of the whole browser with the rig');
  console.table({
    Tickwire: {
      'messages a second': rig.received().length / SECONDS,
      ...spread(results.flatMap(({ lateness }) => lateness)),
      lost: total('lost'),
      reordered: total('reordered'),
      'cores used': round(cpu / SECONDS, 2),
    },
  });
  await rig.close();
  server.close();
}
