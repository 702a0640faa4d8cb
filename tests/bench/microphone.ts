// The delay from a sung onset to its note at a device, through Chromium's fake microphone.
import { melody, sing } from '../listen/singing/singer.ts';
import { openApp, serveFolder } from '../rig/app.ts';
import { fakeMicrophone } from '../rig/microphone.ts';
import { readBack } from '../rig/performance.ts';
import { launchRig } from '../rig/rig.ts';
import { note as songNote, noteOns, QUARTER, songOf } from '../rig/songs.ts';
import { median, quantile, round, sleep } from './stats.ts';

const LEAD_IN = 1;
/** The song's one note, which sets the song's time against the rig's. */
const REFERENCE = 1;
const KEYS = Array.from({ length: 20 }, (_, i) => 45 + ((7 * i) % 30));

/**
 * Reads the stream that the app is given, as the browser delivers it and before Web Audio has it. An onset is
 * the first sample over the noise after a rest. It entered the browser no later than any buffer's arrival less
 * the sound between them, so the earliest such time within half a second is taken. A stall of this thread thus
 * cannot shorten the delay, and the wait for a capture buffer to fill is counted.
 */
const WATCH = `{
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  const [buffers, onsets] = [[], []];
  async function read(track) {
    let [count, lastLoud] = [0, -Infinity];
    for await (const data of new MediaStreamTrackProcessor({ track, maxBufferSize: 1000 }).readable) {
      const arrived = performance.now();
      const samples = new Float32Array(data.numberOfFrames);
      data.copyTo(samples, { planeIndex: 0, format: 'f32-planar' });
      const millis = (sample) => (1000 * (count + sample)) / data.sampleRate;
      samples.forEach((sample, i) => {
        if (Math.abs(sample) < 0.002) return;
        if (millis(i) - lastLoud > 60) onsets.push(millis(i));
        lastLoud = millis(i);
      });
      buffers.push({ arrived, end: millis(samples.length) });
      count += samples.length;
      data.close();
    }
  }
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    const stream = await open(wanted);
    read(stream.getAudioTracks()[0].clone());
    return stream;
  };
  globalThis.onsetTimes = () => onsets.map((onset) => Math.min(...buffers
    .filter(({ end }) => end > onset && end < onset + 500)
    .map(({ arrived, end }) => arrived - (end - onset))));
}`;

/** Sends five timestamped messages to Synth B, which set the page's clock against the rig's. */
const SEND_TIMES = `navigator.requestMIDIAccess().then(({ outputs }) => {
  const output = [...outputs.values()].find(({ name }) => name.includes('Synth B'));
  const times = [1, 2, 3, 4, 5].map((i) => performance.now() + 100 * i);
  for (const time of times) output.send([0xf6], time);
  return times;
})`;

/** How long after its onset each sung note is among `notes`, whose times are moved by `shift`. */
const afterOnsets = (lines, onsets, notes, shift) =>
  lines.flatMap((line) =>
    line.flatMap(({ pitch }, i) =>
      notes
        .filter(({ bytes }) => bytes[1] === pitch)
        .map(({ time }) => time + shift - onsets[i])
        .filter((delay) => Math.abs(delay) < 400)
        .slice(0, 1),
    ),
  );

async function trial(url, voices, intervals) {
  const lines = intervals.map((interval) =>
    melody(KEYS.map((key) => key + interval)).map((note, i) => {
      // Onsets fall at every phase of the audio buffers.
      const shift = LEAD_IN + 0.0013 * i;
      return { ...note, start: note.start + shift, end: note.end + shift };
    }),
  );
  const microphone = fakeMicrophone(sing(lines, 48_000));
  const rig = await launchRig(microphone.options);
  try {
    const app = await openApp(rig, url);
    await app.page.evaluate(WATCH);
    await app.open(songOf(songNote(QUARTER, QUARTER, REFERENCE)));
    await app.record();
    await app.tab('Listen');
    await app.choose('Live voices', voices);
    await app.press('Microphone');
    await app.tab('Song');
    await sleep(1000 * (lines[0].at(-1).end + 3));
    const sent = await app.page.evaluate(SEND_TIMES);
    await sleep(1000);
    const offset = Math.min(...rig.received('Synth B').map(({ time }, i) => time - sent[i]));
    const onsets = (await app.page.evaluate('onsetTimes()')).map((time) => time + offset);
    if (onsets.length !== KEYS.length) throw new Error(`Saw ${onsets.length} of ${KEYS.length} onsets.`);
    await app.press('Stop');
    await app.state('Stopped');
    const notes = noteOns(rig.received('Synth A'));
    const recorded = noteOns(readBack(await app.download()).messages);
    const referenceIn = (list) => list.find(({ bytes }) => bytes[1] === REFERENCE).time;
    const delays = afterOnsets(lines, onsets, notes, 0);
    const misplaced = afterOnsets(lines, onsets, recorded, referenceIn(notes) - referenceIn(recorded));
    return {
      sung: lines.flat().length,
      found: delays.length,
      sent: notes.length - 1,
      'median, ms': round(median(delays), 1),
      'p90, ms': round(quantile(delays, 0.9), 1),
      'worst, ms': round(Math.max(...delays), 1),
      'recorded late by, median ms': round(median(misplaced), 1),
    };
  } finally {
    await rig.close();
    microphone.remove();
  }
}

export async function run() {
  const server = await serveFolder();
  try {
    console.log('From an onset entering the browser to its note-on at the device');
    console.table({
      solo: await trial(server.url, 'Solo', [0]),
      'duet in thirds': await trial(server.url, 'Duet', [0, 4]),
    });
  } finally {
    server.close();
  }
}
