// What was heard is what is kept. `TICKWIRE_SEEDS=5000` runs more seeds, and `TICKWIRE_SEEDS=17-17` just one.
import { expect, test } from 'vitest';
import { readSmf } from '../../../src/smf/read.ts';
import { writeOutArpeggio, writeOutClips } from '../../../src/song/edit/convert-patterns.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { audibility, songEnd } from '../../../src/song/song.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { ownFile, wireOf } from '../../rig/songs.ts';
import { virtualStudio } from '../../worker/virtual-studio.ts';
import { BAR_MS, BEAT_MS, dice, gestures, LEAD, modelSong, PAD, PADS, PIANO, playing, SHIFT } from './musician.ts';
import { World } from './world.ts';

const [first, last] = `1-${process.env.TICKWIRE_SEEDS ?? 120}`.split('-').slice(-2).map(Number);

/** A tick lasts 1.04 ms, swing can double a rounding, and sends keep up to 1.2 ms apart. */
const TOLERANCE = 3;

/** Notes and pedal moves, with times from `zero`. Of notes on one key, the first to start is the first to end. */
function soundsOf(messages, zero = 0) {
  const [sounds, open] = [[], {}];
  for (const { time, bytes } of messages.toSorted((a, b) => a.time - b.time)) {
    const [kind, channel, key, value] = [bytes[0] >> 4, bytes[0] & 15, bytes[1], bytes[2]];
    const pedal = kind === 11 && key === 64;
    const name = `channel ${channel + 1} ${pedal ? 'pedal' : `key ${key}`}`;
    if ((kind === 9 || (pedal && !open[name]?.length)) && value > 0) {
      sounds.push({ name: `${name} at ${value}`, start: time - zero, end: Infinity });
      (open[name] ??= []).push(sounds.at(-1));
    } else if ((kind === 8 || kind === 9 || pedal) && open[name]?.length && !(pedal && value > 0))
      open[name].shift().end = time - zero;
  }
  return sounds;
}

/** What one list has in a stretch of time that the other lacks. A take cannot start before its song, so nor can a sound. */
function differences(live, kept, from, to) {
  const same = (a, b) =>
    a.name === b.name &&
    Math.abs(Math.max(0, a.start) - Math.max(0, b.start)) <= TOLERANCE &&
    (Math.abs(a.end - b.end) <= TOLERANCE || Math.min(a.end, b.end) > to || Math.min(a.start, b.start) < 0);
  const unmatched = (own, others, label) => {
    const left = [...others];
    return own
      .filter((sound) => {
        const index = left.findIndex((other) => same(sound, other));
        return (index < 0 || !left.splice(index, 1)) && Math.max(0, sound.start) >= from && sound.start < to;
      })
      .map(({ name, start, end }) => ({ start, text: `${label}: ${name}, ${start.toFixed(1)} to ${end.toFixed(1)}` }));
  };
  return [...unmatched(live, kept, 'only live'), ...unmatched(kept, live, 'only kept')]
    .sort((a, b) => a.start - b.start)
    .map(({ text }) => text);
}

function playback(song, until) {
  const devices = song.tracks.map((track) => ({ ...track, settings: { ...track.settings, device: 'A' } }));
  const studio = virtualStudio({ ...song, tracks: devices }, { devices: { B: { sendClock: true } } }, 10);
  return soundsOf(studio.do('play').run(until + 200).to('A'), studio.withStatus(0xf8, 'B')[0].time);
}

const fileSounds = (song, tracks = song.tracks) => soundsOf(tracks.flatMap((track) => wireOf(song, track)));

function writtenOut(song) {
  const written = song.tracks.reduce((result, { id }) => writeOutClips(writeOutArpeggio(result, id), id), song);
  expect(written.tracks.filter(({ clips, settings }) => clips?.length || settings.arpeggiator?.on)).toEqual([]);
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
  for (const id of pick([[LEAD, PIANO, SHIFT], [LEAD, PIANO, SHIFT], [LEAD, PIANO, PAD], [LEAD], []])) current.toggleArm(id);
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
    const wait = ending === 'Capture' ? pick([0, 0, 9000]) : pick([between(0, 2 * lap), lap - 100 + between(-40, 40)]);
    if (ending !== 'Capture' && chance(0.3)) for (const key of [72, 76, 79]) tab.tap(key, world.time + wait / 2);
    await world.run(wait);
    if (ending !== 'Capture') recorder.toggle();
    // An arpeggio that is under way starts afresh on its next step.
    from = world.time + 400;
    opening += Math.ceil((world.time + 50 - opening) / BAR_MS) * BAR_MS;
  }

  const bars = pick([2, 3, 4, 6]);
  const keys = playing(random, bars).filter(([time]) => opening + time > world.time);
  for (const [time, bytes] of keys) tab.send('Keys', bytes, opening + time);
  for (const [time, act] of gestures(random, bars, world, tab)) {
    await world.run(Math.max(0, opening + time - world.time));
    act();
  }
  if (ending === 'a kill' && chance(0.5)) await world.run(50).then(() => tab.page.stall(Infinity));
  await world.run(Math.max(0, opening + bars * BAR_MS + pick([between(-300, 300), between(0, BAR_MS)]) - world.time));
  const ended = world.time;
  let kept = tab;
  if (ending === 'a kill') tab.kill();
  else await stop();
  await world.run(100);
  const heard = [...world.received, ...world.passed].filter(({ device }) => device !== 'Keys');
  const lastKey = Math.max(...world.passed.filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2]).map(({ time }) => time));
  if (ending === 'Capture') await world.until(tab.app.capture.keep());
  if (ending === 'a kill') {
    kept = await world.open({ wait: 300 });
    for (const rescued of kept.app.rescue.list) kept.app.rescue.add(rescued);
  }
  await world.run(100).then(() => world.until(kept.app.files.exportMidi()));
  const file = readSmf(new Uint8Array(await kept.downloads[0].arrayBuffer())).song;
  const to = ended - (ending === 'a kill' ? 250 : 20);
  // Capture goes back no further than the phrase.
  if (ending === 'Capture' && running) from = opening + (keys[0]?.[0] ?? Infinity) + 100;
  return { heard, zero: zero(), lap, running, from, to, lastKey, song: kept.app.current.song, file };
}

test.each(Array.from({ length: last - first + 1 }, (_, i) => first + i))(
  'a take plays, exports and is written out as it was heard (seed %i)',
  async (seed) => {
    const { heard, zero, lap, running, from, to, lastKey, song, file } = await perform(seed);
    const length = tempoMap(song).millisAt(songEnd(song));
    const forms = {
      playback: playback(song, length),
      export: fileSounds(file),
      'written out': writtenOut(song),
    };
    // A take that begins while the song loops is kept from one of the laps around its start.
    const laps = running && from < to ? [-1, 0, 1].map((more) => Math.floor((from - zero) / lap) + more) : [0];
    const [best] = laps
      .filter((count) => count >= 0)
      .map((count) => {
        const start = zero + count * lap;
        const window = [Math.max(0, from - start), Math.min(to - start, length - 20)];
        const live = soundsOf(heard.filter(({ time }) => time > zero - BEAT_MS / 4), start);
        const faults = Object.entries(forms).flatMap(([form, sounds]) =>
          differences(live, sounds, ...window).slice(0, 8).map((text) => `${form}, ${text}`),
        );
        // It may leave off a lap that was not played through, but never a key.
        if (start + length < Math.max(Math.min(lastKey, to), from < to ? to - lap - BEAT_MS : 0)) faults.push('The song ends too soon.');
        return faults;
      })
      .sort((a, b) => a.length - b.length);
    expect(best).toEqual([]);
  },
);
