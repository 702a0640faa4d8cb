// When the click and the built-in synth are heard beside hardware notes, and the same for a bare page.
import { expect } from '@playwright/test';
import { tempoEvent } from '../../src/song/meta.ts';
import { withSettings } from '../../src/song/song.ts';
import { openApp } from './app.ts';
import { now } from './rig.ts';
import { note, noteOns, QUARTER, songOf } from './songs.ts';

/** Each beat has the click, then the synth, then the bare page's blip. */
const BEAT = 300;
/** The bare page joins in on this beat, once the notes before have shown where the beats fall. */
const JOINS_AT = 3;
/** The GS kit's metronome click: it rises within 0.5 ms, and lasts 6. */
const TICK = 33;

const KEEP_CONTEXT = `globalThis.AudioContext &&= class extends AudioContext {
  constructor(options) { super(options); globalThis.audioContext = this; }
}`;

/** On each beat from a time of day, sends a note and places a blip for the same moment, by `getOutputTimestamp`. */
const BARE_PAGE = `async (first, count) => {
  const until = (time) => new Promise((resolve) => setTimeout(resolve, time - performance.now()));
  const context = globalThis.audioContext;
  const { outputs } = await navigator.requestMIDIAccess();
  const output = await [...outputs.values()].find(({ name }) => name === 'Synth B').open();
  for (let beat = 0; beat < count; beat++) {
    const time = first - performance.timeOrigin + beat * ${BEAT};
    await until(time - 100);
    const { contextTime, performanceTime } = context.getOutputTimestamp();
    const start = contextTime + (time - performanceTime) / 1000;
    const tone = new OscillatorNode(context, { frequency: 1760 });
    tone.connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.01);
    output.send([0x90, 60, 100], time);
    output.send([0x80, 60, 0], time + 10);
  }
}`;

const timesOf = (rig, device) => noteOns(rig.received(device)).map(({ time }) => time);
const soon = (read) => expect.poll(read, { timeout: 60_000, intervals: [20] });

/** How much later than a time the nearest sound was heard. NaN without a time. */
const delay = (onsets, time) =>
  onsets.map((onset) => onset - time).reduce((a, b) => (Math.abs(a) < Math.abs(b) ? a : b), Infinity);

/** Opens a song with a hardware note on every beat, and a drum on the built-in synth after it. */
export async function openBeats(rig, url, beats) {
  await rig.context.addInitScript(KEEP_CONTEXT);
  const app = await openApp(rig, url);
  const each = (make) => Array.from({ length: beats }, (_, beat) => make(beat * QUARTER)).flat();
  const song = songOf(
    [tempoEvent(0, 60_000 / BEAT), ...each((tick) => note(tick, 60, 60))],
    [[0, 0xb9, 91, 0], ...each((tick) => note(tick + QUARTER / 3, 60, TICK, 9, 127))],
  );
  await app.openWithPatterns(withSettings(song, 1, { device: 'Built-in synth' }));
  await app.press('Metronome');
  return app;
}

/** A page that has nothing but an audio output. Call it after `openBeats`. */
export async function openBarePage(rig, url) {
  const page = await rig.context.newPage();
  await page.goto(`${url}icon.svg`);
  await page.evaluate(`void new AudioContext({ latencyHint: 'interactive' })`);
  return page;
}

/**
 * Plays that song, while the bare page's code runs in a page or frame, on its audio output. Returns a function that
 * gives each beat so far: how late its click and drum were heard, and the bare page's blips before and after them.
 */
export async function playBeats(rig, app, beats, bare) {
  rig.clear();
  await app.press('Play');
  await soon(() => timesOf(rig, 'Synth A').length).toBeGreaterThanOrEqual(JOINS_AT);
  const zero = Math.min(...timesOf(rig, 'Synth A').map((time, beat) => time - beat * BEAT));
  const first = Date.now() - now() + zero + (JOINS_AT + 2 / 3) * BEAT;
  await bare.evaluate(`void (${BARE_PAGE})(${first}, ${beats - JOINS_AT})`);
  return () => {
    const [onsets, blips] = [rig.onsets(), timesOf(rig, 'Synth B')];
    const blipNear = (time) =>
      delay(
        onsets,
        blips.find((blip) => Math.abs(blip - time) < BEAT / 6),
      );
    return timesOf(rig, 'Synth A').map((time) => ({
      click: delay(onsets, time),
      synth: delay(onsets, time + BEAT / 3),
      before: blipNear(time - BEAT / 3),
      after: blipNear(time + (2 * BEAT) / 3),
    }));
  };
}
