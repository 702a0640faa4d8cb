// Clock out, clock in, time code, and one Tickwire following another.
import JZZ from 'jzz';
import { Meta } from '../../src/song/meta.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { openApp } from '../rig/app.ts';
import { now } from '../rig/rig.ts';
import { BAR, noteOns, QUARTER, run as notes, songOf, timingPiece, withStatus } from '../rig/songs.ts';
import { seeded } from '../worker/virtual-studio.ts';
import { besideBare, spread } from './compare.ts';
import { startPlayers } from './players.ts';
import { median, quantile, rms, round, sleep } from './stats.ts';

const PIECE = timingPiece(8);
const PULSES = Array.from({ length: 8 * 96 }, (_, i) => ({
  time: tempoMap(PIECE).millisAt(i * 20),
  bytes: [0xf8],
}));
const SIXTEENTHS = songOf(notes(400, QUARTER / 4));
const largest = (values) => round(Math.max(...values.map(Math.abs)));

const clockOut =
  (name, blocked) =>
  async ({ rig, app, play }) => {
    if (name === 'Tickwire') {
      await app.tab('Devices');
      await app.check('Send clock to Synth A');
      await sleep(1000);
    }
    if (blocked) await app.block();
    await play();
    await sleep(PULSES.at(-1).time + 2000);
    const received = rig.received('Synth A');
    const pulses = withStatus(received, 0xf8);
    // The piece strikes key 48 on every sixteenth.
    const apart = noteOns(received)
      .filter(({ bytes }) => bytes[1] === 48)
      .map(({ time }, i) => time - pulses[6 * i].time);
    return {
      ...spread(pulses.map(({ time }, i) => time - PULSES[i].time)),
      'pulses a quarter': pulses.length / 32,
      ...(apart.length > 0 && { 'pulse to note, p99': round(quantile(apart, 0.99)), worst: largest(apart) }),
    };
  };

/** Sends a beat of pulses for each tempo, with ±2 ms of jitter. Returns our notes' errors and the source's. */
const clockIn =
  (tempi) =>
  async ({ rig, app }) => {
    await app.choose('Sync source', 'Clock from Keys');
    const random = seeded(11);
    let time = now() + 1000;
    rig.send('Keys', [0xfa], time - 5);
    const ideal = tempi
      .flatMap((bpm) => Array(24).fill(2500 / bpm))
      .map((period) => {
        rig.send('Keys', [0xf8], time + 4 * random() - 2);
        return (time += period) - period;
      });
    await sleep(time - now() + 500);
    return {
      ours: noteOns(rig.received('Synth A'))
        .slice(0, 4 * tempi.length)
        .map((note, i) => note.time - ideal[6 * i]),
      source: withStatus(rig.sent('Keys'), 0xf8).map((pulse, i) => pulse.time - ideal[i]),
    };
  };

async function timecodeOut({ rig, app, play }) {
  await app.tab('Devices');
  await app.check('Send time code to Synth B');
  await play();
  await sleep(7000);
  const quarters = withStatus(rig.received('Synth B'), 0xf1);
  const [decoder, expected] = [JZZ.SMPTE(), JZZ.SMPTE(29.97, 0, 58, 57, 0)];
  const misread = quarters.filter(({ bytes }, i) => {
    decoder.read(JZZ.MIDI(bytes));
    const wrong = i >= 15 && decoder.toString() !== expected.toString();
    expected.incrQF();
    return wrong;
  });
  return {
    'quarter frames': quarters.length,
    'misread by JZZ': misread.length,
    ...spread(quarters.map(({ time }, i) => time - (i * 1001) / 120)),
  };
}

const RELAY_DELAY = 40;

const twoTickwires =
  (sends, source) =>
  async ({ rig, app, play }) => {
    await app.tab('Devices');
    await app.check(`${sends} Synth A`);
    const context = await rig.browser.newContext({ permissions: ['midi', 'midi-sysex'] });
    const follower = await openApp({ context }, app.page.url());
    await follower.open(SIXTEENTHS);
    await follower.choose('Output', 'Synth B');
    await follower.choose('Sync source', `${source} Keys`);
    await sleep(1000);
    await play();
    for (let relayed = 0, end = now() + 12_000; now() < end; await sleep(8)) {
      const sync = rig.received('Synth A').filter(({ bytes }) => bytes[0] >= 0xf0);
      for (const { bytes, time } of sync.slice(relayed)) rig.send('Keys', bytes, time + RELAY_DELAY);
      relayed = sync.length;
    }
    const leading = noteOns(rig.received('Synth A'));
    const apart = noteOns(rig.received('Synth B')).map(({ time, bytes }) => {
      const twin = leading.findLast((note) => note.bytes[1] === bytes[1] && note.time < time + 1000);
      return time - RELAY_DELAY - twin.time;
    });
    return {
      notes: apart.length,
      'first note': round(apart[0]),
      median: round(median(apart.map(Math.abs))),
      'worst of the rest': largest(apart.slice(1)),
    };
  };

export async function run() {
  const players = await startPlayers();
  const out = {};
  for (const blocked of [false, true]) {
    const bare = await players.trial('bare sends', PIECE, clockOut('bare sends', blocked), PULSES);
    out[`bare sends${blocked ? ', blocked' : ''}`] = bare;
    out[`Tickwire${blocked ? ', blocked' : ''}`] = besideBare(
      await players.trial('Tickwire', PIECE, clockOut('Tickwire', blocked)),
      bare,
    );
  }
  console.log('Clock out: pulse timing error in ms');
  console.table(out);

  const follow = {};
  for (const [bpm, beats] of [
    [30, 6],
    [120, 32],
    [300, 40],
  ]) {
    const { ours, source } = await players.trial('Tickwire', SIXTEENTHS, clockIn(Array(beats).fill(bpm)));
    follow[`${bpm} BPM`] = {
      'source RMS': round(rms(source)),
      'our RMS': round(rms(ours.slice(8))),
      ratio: round(rms(ours.slice(8)) / rms(source), 2),
      worst: largest(ours.slice(8)),
    };
  }
  const { ours } = await players.trial(
    'Tickwire',
    SIXTEENTHS,
    clockIn([...Array(8).fill(120), ...Array(10).fill(140)]),
  );
  follow['step from 120 to 140'] = { worst: largest(ours.slice(40)) };
  console.log('Clock in with ±2 ms of jitter: note error against the ideal grid in ms, from two beats on');
  console.table(follow);

  console.log('Time code out at 29.97, across a minute that drops frames');
  const offsetSong = songOf([[0, 0xff, Meta.smpteOffset, 0x40, 58, 57, 0, 0], ...notes(8, BAR)]);
  console.table({ Tickwire: await players.trial('Tickwire', offsetSong, timecodeOut) });

  console.log('One Tickwire following another: ms between their notes, less the relay’s delay');
  console.table({
    clock: await players.trial('Tickwire', SIXTEENTHS, twoTickwires('Send clock to', 'Clock from')),
    'time code': await players.trial(
      'Tickwire',
      SIXTEENTHS,
      twoTickwires('Send time code to', 'Time code from'),
    ),
  });
  players.close();
}
