// Audio files as ffmpeg writes them.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** 0.4 s of A3, louder on the left, with a little noise for lossless codecs to keep. */
const SOURCE = 'aevalsrc=0.5*sin(440*PI*t)+0.001*random(0)|0.3*sin(440*PI*t):d=0.4:s=48000';

/** Takes ffmpeg's options by file name, makes all the files in one run, and returns their paths. */
export function encodeAll(folder, options) {
  const outputs = Object.entries(options).flatMap(([name, own]) => [
    ...own.split(' ').filter(Boolean),
    join(folder, name),
  ]);
  execFileSync('ffmpeg', ['-nostdin', '-v', 'error', '-y', '-f', 'lavfi', '-i', SOURCE, ...outputs]);
  return Object.keys(options).map((name) => join(folder, name));
}

/** ffmpeg writes no AAC into CAF, so this moves the frames of an ADTS file from `encodeAll` there. */
export function aacInCaf(path) {
  const [adts, packets] = [readFileSync(path), []];
  for (let at = 0; at < adts.length;)
    packets.push(adts.subarray(at + 7, (at += (adts.readUInt32BE(at + 2) >> 5) & 0x1fff)));
  const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  function chunk(name, ...parts) {
    const body = Buffer.concat(parts);
    return Buffer.concat([Buffer.from(name), longs(0, body.length), body]);
  }
  const lengths = packets.map(({ length }) => Buffer.of(0x80 | (length >> 7), length & 0x7f));
  const chunks = [
    chunk(
      'desc',
      Buffer.from(Float64Array.of(48_000).buffer).swap64(),
      Buffer.from('aac '),
      longs(0, 0, 1024, 2, 0),
    ),
    chunk('pakt', longs(0, packets.length, 0, 1024 * packets.length, 0, 0), ...lengths),
    chunk('data', longs(0), ...packets),
  ];
  writeFileSync(`${path}.caf`, Buffer.concat([Buffer.from('caff\0\x01\0\0'), ...chunks]));
  return `${path}.caf`;
}
