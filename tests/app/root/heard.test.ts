// What was heard is what is kept. `TICKWIRE_SEEDS=5000` runs more seeds, and `TICKWIRE_SEEDS=17-17` just one.
import { expect, test } from 'vitest';
import { readSmf } from '../../../src/smf/read.ts';
import { writeOutArpeggio, writeOutClips } from '../../../src/song/edit/write-out.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { audibility, songEnd } from '../../../src/song/song.ts';
import { closingBarLine } from '../../../src/song/time/bar-bounds.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { noteOns, ownFile, wireOf } from '../../rig/songs.ts';
import { virtualStudio } from '../../worker/virtual-studio.ts';
import {
  BAR_MS,
  BEAT_MS,
  dice,
  gestures,
  LEAD,
  modelSong,
  PAD,
  PADS,
  PIANO,
  playing,
  SHIFT,
} from './musician.ts';
import { World } from './world.ts';

const [first, last] = `1-${process.env.TICKWIRE_SEEDS ?? 120}`.split('-').slice(-2).map(Number);

/** A tick lasts 1.04 ms, swing can double a rounding, and sends keep up to 1.2 ms apart. */
const TOLERANCE = 3;

/** The presses and releases of keys and pedals, with times from `zero`. `began` is that of the oldest press that is down. */
function soundsOf(messages, zero = 0) {
  const [sounds, down] = [[], {}];
  for (const { time: at, bytes } of messages.toSorted((a, b) => a.time - b.time)) {
    const [kind, channel, key, value, time] = [bytes[0] >> 4, bytes[0] & 15, bytes[1], bytes[2], at - zero];
    const pedal = kind === 11 && key === 64;
    const name = `channel ${channel + 1} ${pedal ? 'pedal' : `key ${key}`}`;
    if ((kind === 9 || (pedal && !down[name]?.length)) && value > 0) {
      sounds.push({ name: `${name} at ${value}`, time, began: Math.max(0, time) });
      (down[name] ??= []).push(time);
    } else if ((kind === 8 || kind === 9 || pedal) && down[name]?.length && !(pedal && value > 0))
      sounds.push({ name: `${name} up`, time, began: down[name].shift() });
  }
  return sounds;
}

/** What one list has in a stretch of time that the other lacks. A take cannot start before its song, so nor can a sound. */
function differences(live, kept, from, to) {
  // A note that is moved to the start may be made longer.
  const early = live.flatMap(({ name, began }) => (began < 0 ? name : []));
  const same = (a, b) =>
    a.name === b.name && Math.abs(Math.max(0, a.time) - Math.max(0, b.time)) <= TOLERANCE;
  const unmatched = (own, others, label) => {
    const left = [...others];
    return own
      .filter((sound) => {
        const { name, time, began } = sound;
        const index = left.findIndex((other) => same(sound, other));
        const moved = began <= TOLERANCE && early.includes(name);
        return (index < 0 || !left.splice(index, 1)) && began >= from && time < to && !moved;
      })
      .map(({ name, time }) => ({ time, text: `${label}: ${name}, at ${time.toFixed(1)}` }));
  };
  return [...unmatched(live, kept, 'only live'), ...unmatched(kept, live, 'only kept')]
    .sort((a, b) => a.time - b.time)
    .map(({ text }) => text);
}

function playback(song, until) {
  const devices = song.tracks.map((track) => ({ ...track, settings: { ...track.settings, device: 'A' } }));
  const studio = virtualStudio({ ...song, tracks: devices }, { devices: { B: { sendClock: true } } }, 10);
  return soundsOf(
    studio
      .do('play')
      .run(until + 200)
      .to('A'),
    studio.withStatus(0xf8, 'B')[0].time,
  );
}

const fileSounds = (song, tracks = song.tracks) => soundsOf(tracks.flatMap((track) => wireOf(song, track)));

function writtenOut(song) {
  const written = song.tracks.reduce(
    (result, { id }) => writeOutClips(writeOutArpeggio(result, id), id),
    song,
  );
  expect(written.tracks.filter(({ clips, settings }) => clips?.length || settings.arpeggiator?.on)).toEqual(
    [],
  );
  return fileSounds(written, renderSong(written).tracks.filter(audibility(written)));
}

/** Plays a take, and returns what the synths got and the app that has kept it. */
async function perform(seed) {
  const random = dice(seed);
  const { chance, between, pick } = random;
  const ending = ['Stop', 'a kill', 'Capture'][seed % 3];
  const { song, lap } = modelSong(random);
  const world = new World();
  const tab = await world.open();
  const { current, devices, launcher, recorder, remote, transport } = tab.app;
  await world.until(tab.app.files.open([new File([await ownFile(song, 'Song')], 'Song.tickwire')]));
  const clocked = pick(['Synth A', 'Keys']);
  devices.configure(clocked, { sendClock: true, clockAtLoop: 'keep-counting' });
  devices.input.value = 'Keys';
  for (const binding of PADS) remote.bind(binding);
  for (const id of pick([[LEAD, PIANO, SHIFT], [LEAD, PIANO, SHIFT], [LEAD, PIANO, PAD], [LEAD], []]))
    current.toggleArm(id);
  transport.loopSong();
  await world.run(100);
  const stop = () => world.until(transport.stop().then(() => recorder.finish()));
  const start = () => (ending === 'Capture' ? transport.play() : recorder.toggle());
  /** The first pulse of the latest start. */
  const zero = () => {
    const clock = world.received.filter(({ device }) => device === clocked);
    const started = clock.findLastIndex(({ bytes }) => bytes[0] === 0xfa);
    return clock.slice(started).find(({ bytes }) => bytes[0] === 0xf8).time;
  };

  if (chance(0.2)) {
    // A false start.
    start();
    for (const key of [60, 76]) tab.tap(key, world.time + 300);
    await world.run(between(500, 900)).then(stop);
    if (current.undoLabel === 'Take') current.undo();
    await world.run(300);
  }
  await world.run(ending === 'a kill' ? 1500 : 0);
  world.received.length = 0;
  const running = chance(0.4);
  if (!running) start();
  else if (chance(0.6)) launcher.launchScene(current.song.scenes[pick([0, 1])]);
  else transport.play();
  await world.run(100);
  let [from, opening] = [-Infinity, zero()];
  if (running) {
    const wait =
      ending === 'Capture' ? pick([0, 0, 9000]) : pick([between(0, 2 * lap), lap - 100 + between(-40, 40)]);
    if (ending !== 'Capture' && chance(0.3))
      for (const key of [72, 76, 79]) tab.tap(key, world.time + wait / 2);
    await world.run(wait);
    if (ending !== 'Capture') recorder.toggle();
    // An arpeggio that is under way starts afresh on its next step.
    from = world.time + 400;
    opening += Math.ceil((world.time + 50 - opening) / BAR_MS) * BAR_MS;
  }

  const bars = pick([2, 3, 4, 6]);
  const keys = playing(random, bars).filter(([time]) => opening + time > world.time);
  for (const [time, bytes] of keys) tab.send('Keys', bytes, opening + time);
  // A captured phrase has a note, ends with the last thing played, and has no long rest.
  const goOn = (time) => [35, 71, 100].forEach((key) => tab.tap(key, time, 20));
  if (ending === 'Capture') tab.tap(100, opening + 0.3 * BAR_MS);
  for (let bar = 0.3; ending === 'Capture' && bar < bars - 1; bar += 2.3) goOn(opening + bar * BAR_MS);
  for (const [time, act] of gestures(random, bars, world, tab)) {
    await world.run(Math.max(0, opening + time - world.time));
    act();
  }
  if (ending === 'a kill' && chance(0.5)) await world.run(50).then(() => tab.page.stall(Infinity));
  const end = Math.max(
    world.time + 100,
    opening + bars * BAR_MS + pick([between(-300, 300), between(0, BAR_MS)]),
  );
  if (ending === 'Capture') goOn(end - 99);
  await world.run(end - world.time);
  const ended = world.time;
  let kept = tab;
  if (ending === 'a kill') tab.kill();
  else await stop();
  await world.run(100);
  const began = zero();
  // Only the player can be early for the start.
  const heard = [
    ...world.received.filter(({ time }) => time >= began),
    ...world.passed.filter(({ time }) => time > began - BEAT_MS / 4),
  ].filter(({ device }) => device !== 'Keys');
  const lastKey = Math.max(
    ...world.passed.filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2]).map(({ time }) => time),
  );
  if (ending === 'Capture') await world.until(tab.app.capture.keep());
  if (ending === 'a kill') {
    kept = await world.open({ wait: 300 });
    for (const rescued of kept.app.rescue.list) kept.app.rescue.add(rescued);
  }
  await world.run(100).then(() => world.until(kept.app.files.exportMidi()));
  const file = readSmf(new Uint8Array(await kept.downloads[0].arrayBuffer())).song;
  // The journal is a little behind. A take that ends in a bar's first beat ends on that bar line.
  const [latest, into] = [ended - (ending === 'a kill' ? 250 : 20), (ended - began) % BAR_MS];
  const to = Math.min(latest, into < BEAT_MS + ended - latest ? ended - into - 20 : Infinity);
  // Capture goes back no further than the phrase.
  if (ending === 'Capture' && running) from = opening + 0.35 * BAR_MS;
  return {
    heard,
    zero: began,
    lap,
    running,
    from,
    to,
    lastKey,
    song: kept.app.current.song,
    file,
  };
}

test.each(Array.from({ length: last - first + 1 }, (_, i) => first + i))(
  'a take plays, exports and is written out as it was heard (seed %i)',
  async (seed) => {
    const { heard, zero, lap, running, from, to, lastKey, song, file } = await perform(seed);
    // Only the musician plays at these velocities.
    const played = noteOns(heard).some(({ bytes }) => bytes[2] !== 100);
    const length = tempoMap(song).millisAt(closingBarLine(song, songEnd(song)));
    const forms = {
      playback: playback(song, length),
      export: fileSounds(file),
      'written out': writtenOut(song),
    };
    // A take that begins while the song loops is kept from one of the laps up to the one after its start.
    const laps = running && from < to ? [...Array(Math.floor((from - zero) / lap) + 2).keys()] : [0];
    const [best] = laps
      .map((count) => {
        const start = zero + count * lap;
        const window = [running ? Math.max(TOLERANCE, from - start) : 0, Math.min(to - start, length - 20)];
        const live = soundsOf(heard, start);
        const faults = Object.entries(forms).flatMap(([form, sounds]) =>
          differences(live, sounds, ...window)
            .slice(0, 8)
            .map((text) => `${form}, ${text}`),
        );
        // It may leave off a lap that was not played through, but never a key.
        if (start + length < Math.max(Math.min(lastKey, to), played && from < to ? to - lap - BEAT_MS : 0))
          faults.push(`The song ends at ${length}, and the take at ${to - start}.`);
        return faults;
      })
      .sort((a, b) => a.length - b.length);
    expect(best).toEqual([]);
  },
);
