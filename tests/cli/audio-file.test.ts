import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { holdsAudio, readAudioFile } from '../../src/cli/audio-file.ts';
import { streamOf } from '../../src/listen/audio/chunked.ts';
import { trackOf } from '../../src/listen/audio/containers.ts';
import { encodeAll } from '../listen/audio/files.ts';
import { wavOf } from '../listen/wav.ts';
import { onPath, rigRuns } from '../rig/needs.ts';

const folder = fs.mkdtempSync(join(tmpdir(), 'tickwire-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const read = (name) => fs.readFileSync(join(folder, name));
function decode(bytes) {
  fs.writeFileSync(join(folder, 'take.mid'), bytes);
  return readAudioFile(join(folder, 'take.mid'));
}

const pcm = (extension, names) =>
  Object.fromEntries(names.split(' ').map((name) => [`${name}.${extension}`, `-c:a pcm_${name}`]));

const LOSSLESS = {
  ...pcm('wav', 's16le s24le s32le f32le f64le'),
  ...pcm('aiff', 's16be s16le s24be f32be f64be'),
  ...pcm('caf', 's16be s24le f32le'),
  ...pcm('w64', 's24le'),
  'rf64.wav': '-rf64 always',
  'streamed.wav': '-seekable 0',
  'streamed.aiff': '-seekable 0',
  'streamed.flac': '-seekable 0',
  'flac.oga': '-c:a flac -page_duration 20000',
};
const LOSSY = {
  ...pcm('wav', 'u8 alaw mulaw'),
  ...pcm('aiff', 's8 u8 alaw'),
  ...pcm('caf', 's8 alaw mulaw'),
  'a.ogg': '-page_duration 20000',
  'ima.wav': '-c:a adpcm_ima_wav',
  'ima.aiff': '-c:a adpcm_ima_qt',
  'a.opus': '-page_duration 20000',
  'bare.mp3': '-id3v2_version 0',
};
const BY_FFMPEG = {
  'opus.webm': '-c:a libopus -live 1',
  'opus.mp4': '-c:a libopus',
  'vorbis.webm': '-c:a libvorbis',
  'flac.mka': '-c:a flac',
  'opus.caf': '-c:a libopus',
  ...pcm('mka', 's24le'),
  ...pcm('au', 's16be'),
  'aac.m4a': '',
  'fragments.m4a': '-movflags empty_moov -frag_duration 40000',
  'a.aac': '',
  'alac16.m4a': '-c:a alac -sample_fmt s16p',
  'alac24.m4a': '-c:a alac -sample_fmt s32p',
  'alac.caf': '-c:a alac',
};

/** The level of the 220 Hz sine. */
function levelOf({ samples, sampleRate }) {
  const part = samples.subarray(sampleRate / 10, (3 * sampleRate) / 10);
  const sum = (wave) =>
    part.reduce((total, sample, i) => total + sample * wave((440 * Math.PI * i) / sampleRate), 0);
  return (2 * Math.hypot(sum(Math.sin), sum(Math.cos))) / part.length;
}

describe.runIf(rigRuns || onPath('ffmpeg'))('files from ffmpeg', () => {
  const all = { ...LOSSLESS, ...LOSSY, ...BY_FFMPEG };
  beforeAll(() => void encodeAll(folder, all));

  it.each(Object.keys(LOSSLESS))('%s gives back its samples, with no ffmpeg', async (name) => {
    vi.stubEnv('PATH', '');
    const [{ samples }, original] = [await decode(read(name)), await decode(read('f64le.wav'))];
    expect(samples).toHaveLength(19_200);
    expect(Math.max(...samples.map((sample, i) => Math.abs(sample - original.samples[i])))).toBeLessThan(
      2 ** -15,
    );
  });

  it.each(Object.keys(LOSSY))('%s gives back its sound, with no ffmpeg', async (name) => {
    vi.stubEnv('PATH', '');
    expect(levelOf(await decode(read(name)))).toBeCloseTo(0.4, 1);
  });

  it.each(Object.keys(BY_FFMPEG))('%s is read by ffmpeg, or else says to install it', async (name) => {
    expect(levelOf(await decode(read(name)))).toBeCloseTo(0.4, 1);
    vi.stubEnv('PATH', '');
    await expect(decode(read(name))).rejects.toThrow('needs ffmpeg. Install it');
  });

  it('passes on what ffmpeg says of a damaged file', async () => {
    await expect(decode(read('aac.m4a').subarray(0, 500))).rejects.toThrow(
      /this MP4 file .*moov atom not found/,
    );
  });

  it('knows each as audio, and its length to within a few packets', async () => {
    for (const name of Object.keys(all)) {
      expect(await holdsAudio(join(folder, name)), name).toBe(true);
      // Only decoding tells the length of these.
      if (/\.(au|oga)$|ima\.wav/.test(name)) continue;
      const { seconds } = streamOf(read(name)) ?? (await trackOf(read(name)));
      expect(Math.abs(seconds - 0.4), name).toBeLessThan(0.13);
    }
  });

  it('reads an MP3 file that starts within a frame', async () => {
    expect(levelOf(await decode(read('bare.mp3').subarray(500)))).toBeCloseTo(0.4, 1);
  });

  it('refuses a small FLAC file that is too long by its header alone', async () => {
    const flac = read('streamed.flac');
    flac.writeUInt32BE(32 * 60 * 48_000, 22);
    await expect(decode(flac)).rejects.toThrow('limit of 30 minutes');
  });

  it('does not take a tag after the sound of an AIFF file for sound', async () => {
    const tag = Buffer.from(`ID3 \0\0\0\x40${'x'.repeat(64)}`);
    expect((await decode(Buffer.concat([read('s16be.aiff'), tag]))).samples).toHaveLength(19_200);
  });

  it.each(['s24le.w64', 's24be.aiff', 's16be.caf', 'streamed.flac'])(
    'reads %s up to where it is cut off',
    async (name) => {
      const { samples } = await decode(read(name).subarray(0, -5001));
      expect(samples.length).toBeGreaterThan(9000);
      expect(samples.length).toBeLessThan(19_200);
    },
  );

  it('gives sound or an error of its own for a damaged file', async () => {
    vi.stubEnv('PATH', '');
    const files = ['s24le.wav', 's24le.w64', 'f32be.aiff', 'alac.caf', 'alac24.m4a', 's24le.mka'].map(read);
    const place = fc.integer({ min: -700, max: 700 });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...files),
        fc.array(fc.tuple(place, fc.nat(255))),
        async (file, changes) => {
          const damaged = Buffer.from(file);
          for (const [at, byte] of changes) damaged[(at + file.length) % file.length] = byte;
          const outcome = await decode(damaged).then(() => 'sound', String);
          expect(outcome).toMatch(/sound|Cannot decode|Not a WAV|needs ffmpeg|sample rate|limit of/);
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });
});

it.each(['abc\0', 'abc'])(
  'finds the samples of a WAV file after a chunk of odd length (%j)',
  async (body) => {
    const wav = wavOf({ samples: Float32Array.of(0.5, -0.25), sampleRate: 8000 });
    const odd = Buffer.from(`note\x03\0\0\0${body}`);
    const file = Buffer.concat([wav.subarray(0, 36), odd, wav.subarray(36), odd]);
    file.writeUInt32LE(file.length - 8, 4);
    const { samples } = await decode(file);
    expect([...samples]).toEqual([expect.closeTo(0.5), expect.closeTo(-0.25)]);
  },
);

it('reads a WAV file whose sound has no stated length', async () => {
  const wav = wavOf({ samples: new Float32Array(100), sampleRate: 8000 }).fill(0, 40, 44);
  expect((await decode(wav)).samples).toHaveLength(100);
});

it('does not take UTF-16 text, whose first bytes are those of an MPEG frame, for audio', async () => {
  await expect(decode(Buffer.from(`\ufeff${'.Patch Names\n'.repeat(500)}`, 'utf16le'))).rejects.toThrow(
    'Not a WAV',
  );
});
