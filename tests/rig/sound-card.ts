// A virtual sound card for the rig's Chromium, on a private PulseAudio, and a record of what it plays.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';

const RATE = 48_000;
const FRAME_BYTES = 4;
/** A sound begins after this many frames of quiet. */
const QUIET = 0.03 * RATE;

/** `now` is the clock that the sounds are timed by. The browser finds the card through `env`. */
export async function virtualSoundCard(now) {
  const dir = fs.mkdtempSync(join(tmpdir(), 'tickwire-sound-'));
  const socket = join(dir, 'socket');
  const env = { PULSE_SERVER: `unix:${socket}` };
  const children = [];
  function run(program, ...args) {
    const own = { PATH: process.env.PATH, HOME: dir, XDG_RUNTIME_DIR: dir, ...env };
    const child = spawn(program, args, { env: own, stdio: ['ignore', 'pipe', 'ignore'] });
    children.unshift({ child, closed: once(child, 'close').catch(() => undefined) });
    return child;
  }
  async function remove() {
    for (const { child, closed } of children) await (child.kill('SIGKILL'), closed);
    fs.rmSync(dir, { recursive: true, force: true });
  }
  const started = (message, holds) =>
    expect.poll(holds, { message, timeout: 30_000, intervals: [20] }).toBe(true);

  const chunks = [];
  /** For each chunk, the frames so far, and the time that this gives the first frame. */
  const arrivals = [];
  try {
    // Should the test be killed, the recorder ends with its pipe, and the server once it has no client.
    run(
      'pulseaudio',
      ...['-n', '--daemonize=no', '--use-pid-file=no', '--exit-idle-time=20', '--disable-shm'],
      `--load=module-null-sink sink_name=speakers rate=${RATE} norewinds=1`,
      `--load=module-native-protocol-unix socket=${socket} auth-anonymous=1`,
    );
    await started('PulseAudio has started', () => fs.existsSync(socket));
    const format = ['--raw', '--format=float32le', `--rate=${RATE}`, '--channels=1', '--latency-msec=5'];
    let bytes = 0;
    run('parec', ...format, '--device=speakers.monitor').stdout.on('data', (chunk) => {
      const frames = (bytes += chunk.length) / FRAME_BYTES;
      chunks.push(chunk);
      arrivals.push({ frames, zero: now() - (1000 * frames) / RATE });
    });
    await started('the card is being recorded', () => bytes > 0);
  } catch (error) {
    await remove();
    throw error;
  }

  /** A chunk can only come late, so the earliest of its neighbours dates it. */
  const timeOf = (frame) =>
    Math.min(
      ...arrivals.filter(({ frames }) => Math.abs(frames - frame) < RATE / 2).map(({ zero }) => zero),
    ) +
    (1000 * frame) / RATE;

  /** The times at which the sound has risen past a level. */
  function onsets(level = 0.02) {
    const [sound, found] = [Buffer.concat(chunks), []];
    for (let frame = 0, last = -Infinity; (frame + 1) * FRAME_BYTES <= sound.length; frame++) {
      if (Math.abs(sound.readFloatLE(frame * FRAME_BYTES)) < level) continue;
      if (frame - last > QUIET) found.push(timeOf(frame));
      last = frame;
    }
    return found;
  }

  return { env, onsets, remove };
}
