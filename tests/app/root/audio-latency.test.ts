// The built-in devices get each sound in time for their audio output, and hold up nothing else.
import { describe, expect, test } from 'vitest';
import { withSettings } from '../../../src/song/song.ts';
import { noteOns, QUARTER, run, songOf } from '../../rig/songs.ts';
import { arpeggiator, start } from './take-rig.ts';

const [SYNTH, CLICK] = ['Built-in synth', 'Built-in click'];
const beats = () => run(8, QUARTER);
const both = () => withSettings(songOf(beats(), beats()), 1, { device: SYNTH });

async function withAudio(song, latency) {
  const rig = await start(song);
  const { world, tab, portFrame } = rig;
  await world.until(Promise.all([portFrame.wakeAudio(), portFrame.loadSynth()]));
  tab.plug(['Synth A', SYNTH, CLICK]);
  tab.setAudioLatency(latency);
  await world.run(500);
  [world.lateBy, world.received.length] = [0, 0];
  const times = (name) =>
    noteOns(world.received.filter(({ device }) => device === name)).map(({ time }) => time);
  return { ...rig, times };
}

const near = (times) => times.map((time) => expect.closeTo(time, 1));

describe.each([50, 250])('with %i ms of latency', (latency) => {
  test('the click and the synth are heard with the hardware, from the first note', async () => {
    const { world, devices, transport, times } = await withAudio(both(), latency);
    devices.metronome.value = true;
    void transport.play();
    await world.run(5000);
    expect(times('Synth A')).toHaveLength(8);
    expect([times(SYNTH), times(CLICK)]).toEqual([near(times('Synth A')), near(times('Synth A'))]);
    expect(world.lateBy).toBeLessThan(1);
  });

  test('so is the first click of a count-in', async () => {
    const { world, transport, times } = await withAudio(songOf(beats()), latency);
    void transport.play(1);
    await world.run(3000);
    expect(times(CLICK)).toEqual(near([4, 3, 2, 1].map((beat) => times('Synth A')[0] - 500 * beat)));
  });

  test('a live arpeggio on the synth keeps to the beat', async () => {
    const song = withSettings(songOf(beats(), []), 1, {
      device: SYNTH,
      armed: true,
      ...arpeggiator({ rate: 1 }),
    });
    const { world, tab, transport, times } = await withAudio(song, latency);
    void transport.play();
    await world.run(1000);
    tab.tap(60, times('Synth A')[0] + 1200, 1500);
    await world.run(3000);
    expect(times(SYNTH).slice(-2)).toEqual(near(times('Synth A').slice(4, 6)));
  });

  test('hardware stops as soon as ever', async () => {
    const song = withSettings(songOf(run(400, 10, 0, 9), beats()), 1, { device: SYNTH });
    const { world, transport, times } = await withAudio(song, latency);
    void transport.play();
    await world.run(1000);
    const stoppedAt = world.time;
    void transport.stop();
    await world.run(500);
    expect(times('Synth A').at(-1) - stoppedAt).toBeLessThan(40);
  });

  test('an output that has nothing to play does not delay the start', async () => {
    const { world, transport, times } = await withAudio(songOf(beats()), latency);
    const pressedAt = world.time;
    void transport.play();
    await world.run(500);
    expect(times('Synth A')[0] - pressedAt).toBeLessThan(30);
  });
});
