// Tells audio by its content. A file's name is never asked.
import { tagLength, textAt } from './audio.ts';

/* eslint-disable no-control-regex -- these signatures are binary */
const SIGNATURES = {
  // Not the big-endian RIFX, of which Mediabunny and ffmpeg both make noise.
  WAV: /^(RIFF|RF64|BW64)....WAVE/s,
  Wave64: /^riff\x2e\x91\xcf\x11/,
  AIFF: /^FORM....AIF[FC]/s,
  CAF: /^caff\0/,
  AU: /^\.snd\0/,
  FLAC: /^fLaC/,
  Ogg: /^OggS/,
  WebM: /^\x1a\x45\xdf\xa3/,
  // Photographs come in this container too.
  MP4: /^....(ftyp(?!hei[cx]|mif1|avif)|moov\0|wide\0)/s,
  WMA: /^\x30\x26\xb2\x75\x8e\x66/,
  AMR: /^#!AMR/,
  WavPack: /^wvpk/,
  APE: /^MAC ..\0\0/s,
  TTA: /^TTA1/,
  'AC-3': /^\x0b\x77/,
  AVI: /^RIFF....AVI /s,
  // The header of a frame. Layer 1 is left out, since UTF-16 text starts as it does.
  MP3: /^\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd]/,
  AAC: /^\xff[\xf0\xf1\xf8\xf9]/,
} as const;
/** MP3 or AAC that was cut from a stream starts within a frame. Five like headers in a row give it away, unless it is compressed. */
const FRAMES =
  /^(?!MThd|RIF[FX]|\x1f\x8b|PK\x03\x04).{1,16384}?(\xff[\xe2-\xe5\xf0-\xf5\xf8-\xfd])(?:.{11,2048}?\1){4}/s;
/* eslint-enable no-control-regex */

export type AudioFormat = keyof typeof SIGNATURES;

/** The formats that messages name. */
export const USUAL_FORMATS = 'WAV, AIFF, CAF, FLAC, MP3, M4A, AAC, Ogg, Opus or WebM';

/** Enough of a file's start, after any ID3 tag, for `audioFormatOf`. */
const HEAD_BYTES = 1 << 16;

export function audioFormatOf(file: Uint8Array): AudioFormat | undefined {
  const opening = textAt(file, tagLength(file), HEAD_BYTES / 2);
  const formatOf = (text = ''): AudioFormat | undefined =>
    (Object.keys(SIGNATURES) as AudioFormat[]).find((format) => SIGNATURES[format].test(text));
  return (
    formatOf(opening) ?? formatOf(FRAMES.exec(opening)?.[1]) ?? (tagLength(file) > 0 ? 'MP3' : undefined)
  );
}

/** By how the first packet starts. */
export function oggCodecOf(bytes: Uint8Array): 'Vorbis' | 'Opus' | 'FLAC' | undefined {
  const packet = textAt(bytes, 27 + bytes[26], 8);
  if (packet === 'OpusHead') return 'Opus';
  return packet.startsWith('\x01vorbis') ? 'Vorbis' : packet.startsWith('\x7fFLAC') ? 'FLAC' : undefined;
}

/** Reads as much of a file as tells its format. `readStart` gives up to so many of its first bytes. */
export async function readHead(readStart: (length: number) => Promise<Uint8Array>): Promise<Uint8Array> {
  const head = await readStart(HEAD_BYTES);
  return tagLength(head) > 0 ? readStart(tagLength(head) + HEAD_BYTES) : head;
}
