// The main job: a song on the third visit, with the page blocked 300 ms of every second, beside bare sends.
// TICKWIRE_SONG is the path of a MIDI file, and TICKWIRE_URL the address of a server that is already running.
import { readFileSync } from 'node:fs';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { timingPiece, wireOf } from '../rig/songs.ts';
import { compareNotes, pooledBesideBare } from './compare.ts';
import { startPlayers } from './players.ts';
import { sleep } from './stats.ts';

const LONGEST = 40_000;

export async function run() {
  const { TICKWIRE_SONG: path, TICKWIRE_URL: url } = process.env;
  if (url && !['localhost', '127.0.0.1', '[::1]'].includes(new URL(url).hostname))
    throw new Error('TICKWIRE_URL must be on localhost.');
  const file = path ? readFileSync(path) : writeSmf(timingPiece(8));
  const { song } = readSmf(file);
  const whole = song.tracks
    .flatMap((track) => wireOf(song, track).map((message) => ({ ...message, track: track.id })))
    .sort((a, b) => a.time - b.time);
  const wire = whole.filter(({ time }) => time <= LONGEST);

  async function playBlocked({ rig, app, play }) {
    await app.block();
    await play();
    await sleep(wire.at(-1).time + 2000);
    return compareNotes(wire, rig.received('Synth A'));
  }

  const players = await startPlayers({ url, visit: 3 });
  const plays = {};
  try {
    for (const name of Array(3).fill(['bare sends', 'Tickwire']).flat())
      (plays[name] ??= []).push(await players.trial(name, file, playBlocked, wire));
  } finally {
    players.close();
  }
  console.log(
    `${path ?? 'The timing piece'}: three plays of ${plays.Tickwire[0].lateness.length + plays.Tickwire[0].lost} note messages`,
  );
  console.log('Note timing error in ms (target: none lost, and a p99 within 0.3 of bare sends)');
  console.table(pooledBesideBare(plays));
}
