import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { streamOf } from '../../../src/listen/audio/chunked.ts';
import { trackOf } from '../../../src/listen/audio/containers.ts';
import { onPath, rigRuns } from '../../rig/needs.ts';
import { wavOf } from '../wav.ts';

/** 0.4 s at 22,050 Hz. */
const fixture = (extension) => readFileSync(new URL(`../../cli/audio/a3.${extension}`, import.meta.url));
const TAG = Buffer.from('ID3\x04\0\0\0\0\0\x02\0\0', 'latin1');
const wav = () => wavOf({ samples: new Float32Array(24_000), sampleRate: 8000 });
const lengthOf = async (bytes) => (streamOf(bytes) ?? (await trackOf(bytes))).seconds;

it('reads the length of a WAV file, also past other chunks, cut off or with no size', async () => {
  expect(await lengthOf(wav())).toBe(3);
  const odd = Buffer.from('LIST\x03\0\0\0abc\0', 'latin1');
  expect(await lengthOf(Buffer.concat([wav().subarray(0, 12), odd, wav().subarray(12)]))).toBe(3);
  expect(await lengthOf(wav().subarray(0, 44 + 16_000))).toBe(1);
  expect(await lengthOf(wav().fill(0, 40, 44))).toBe(3);
  expect(await lengthOf(wav().fill(0, 4, 8).fill(36, 4, 5))).toBe(3);
});

it('reads the length of a FLAC file, tagged or not', async () => {
  expect(await lengthOf(fixture('flac'))).toBe(0.4);
  expect(await lengthOf(Buffer.concat([TAG, fixture('flac')]))).toBe(0.4);
});

it('adds up the frames of an MP3 file whose bit rate varies', async () => {
  const frame = (rateBits, length) => Buffer.concat([Buffer.of(0xff, 0xfb, rateBits, 0)], length);
  const frames = Array.from({ length: 500 }, () => [frame(0x14, 96), frame(0xe4, 960)]).flat();
  expect(await lengthOf(Buffer.concat([TAG, ...frames]))).toBeCloseTo(24);
  // An encoder pads the sound with a few frames.
  expect(await lengthOf(fixture('mp3'))).toBeGreaterThanOrEqual(0.4);
  expect(await lengthOf(fixture('mp3'))).toBeLessThan(0.5);
});

it.runIf(rigRuns || onPath('ffmpeg')).each([
  ['an Ogg file', '-t 1900 -f ogg', 1900],
  ['an Ogg broadcast that starts above zero', '-t 10 -output_ts_offset 3600 -f ogg', 10],
  ['a FLAC file written to a pipe', '-t 1900 -f flac', 1900],
  ['a WebM file written to a pipe', '-t 10 -f webm', 10],
])('measures %s from its first sound to its last', async (_, options, seconds) => {
  const file = execFileSync('ffmpeg', `-v error -f lavfi -i anullsrc=r=8000:cl=mono ${options} -`.split(' '));
  expect(await lengthOf(file)).toBeCloseTo(seconds, 0);
});

it('gives a length or nothing for damaged files, and never throws', async () => {
  expect(await lengthOf(Buffer.from('Not a sound'))).toBeNaN();
  const files = [wav(), ...['flac', 'mp3', 'ogg'].map(fixture)];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...files),
      fc.nat(200),
      fc.nat(60),
      fc.nat(255),
      async (file, end, at, byte) => {
        const damaged = Uint8Array.from(file.subarray(0, end));
        damaged[at] = byte;
        const seconds = await lengthOf(damaged);
        return !(seconds < 0 || seconds === Infinity);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
