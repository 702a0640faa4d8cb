// Note timing, order and the delay of Stop, beside other players and bare timestamped sends.
import { ModelSynth } from '../rig/model-synth.ts';
import { noteOns, run as notes, songOf, timingPiece, wireOf } from '../rig/songs.ts';
import { besideBare, compareNotes, spread } from './compare.ts';
import { RIVALS, startPlayers } from './players.ts';
import { median, round, sleep } from './stats.ts';

const PIECE = timingPiece(8);
/** A note every 4 ms, so that the last one marks the end of playing closely. */
const DENSE = songOf([], notes(1200, 4, 0, 200));

const playThrough =
  (blocked) =>
  async ({ rig, app, play }) => {
    const wire = wireOf(PIECE);
    if (blocked) await app.block();
    await play();
    await sleep(wire.at(-1).time + 2000);
    return compareNotes(wire, rig.received('Synth A'));
  };

function aboutMedian(lateness) {
  const middle = median(lateness);
  return lateness.map((late) => late - middle);
}

const pooled = (plays) => ({
  ...spread(plays.flatMap(({ lateness }) => aboutMedian(lateness))),
  lost: plays.reduce((sum, { lost }) => sum + lost, 0),
  reordered: plays.reduce((sum, { reordered }) => sum + reordered, 0),
});

async function stopMidway({ rig, play, stop }) {
  await play();
  await sleep(1700);
  await stop();
  await sleep(1500);
  const received = rig.received('Synth A');
  return {
    'last note-on after Stop, ms': round(noteOns(received).at(-1).time - rig.received('Keys')[0].time, 1),
    'left down': ModelSynth.after(received).down.length,
  };
}

export async function run() {
  const players = await startPlayers();
  for (const blocked of [false, true]) {
    const plays = {};
    // One late chord decides the p99 of one play, so those whose p99 is compared take turns at three.
    for (const name of [...Array(3).fill(['bare sends', 'Tickwire']).flat(), ...RIVALS])
      (plays[name] ??= []).push(await players.trial(name, PIECE, playThrough(blocked)));
    const bare = pooled(plays['bare sends']);
    const rows = Object.fromEntries(
      Object.entries(plays).map(([name, own]) => [name, besideBare(pooled(own), bare)]),
    );
    console.log(
      `Note timing error in ms, ${blocked ? 'with the page blocked 300 ms of every second' : 'idle'}`,
    );
    console.table(rows);
  }
  const stops = {};
  for (const name of ['Tickwire', ...RIVALS]) stops[name] = await players.trial(name, DENSE, stopMidway);
  console.log('Stop, on a synth that ignores All Notes Off');
  console.table(stops);
  players.close();
}
