import { smpteTicksPerSecond } from '../song/time/tempo-map.ts';
import { END_OF_TRACK, findTag, hasTag, longAt, startsChunk, wordAt } from './chunks.ts';
import { SmfError } from './errors.ts';
import type { Repairs } from './warnings.ts';

const MACBINARY_HEADER = 128;
const MACBINARY_LENGTH_AT = 83;

/** Files that are often mistaken for MIDI files, by how they begin. */
const LOOKALIKES: readonly [RegExp, string][] = [
  [/^(RIFF....WAVE|ID3|OggS|fLaC|FORM....AIF)/s, 'it is recorded audio'],
  [/^RIFF....sfbk/s, 'it is a SoundFont'],
  // eslint-disable-next-line no-control-regex -- these signatures are binary
  [/^(PK\x03\x04|\x1f\x8b|Rar!|7z\xbc)/, 'it is a compressed archive, so unpack it first'],
  [/^\s*<(!doctype html|html)/i, 'it is a web page, so its download may have failed'],
  [/^\xf0/, 'it looks like a sysex dump'],
];

function notMidi(bytes: Uint8Array): SmfError {
  const opening = String.fromCharCode(...bytes.subarray(0, 64));
  if (opening.startsWith('SMF2CLIP'))
    return new SmfError('This is a MIDI 2.0 clip file, and Tickwire reads only MIDI 1.0 files', 0);
  const cause = LOOKALIKES.find(([signature]) => signature.test(opening))?.[1] ?? 'it has no MThd header';
  return new SmfError(`This is not a MIDI file: ${bytes.length === 0 ? 'it is empty' : cause}`, 0);
}

/** The offset of the MIDI header, or -1. Inside other data, the letters alone are not enough. */
export function findHeader(bytes: Uint8Array): number {
  for (let at = findTag(bytes, 'MThd', 0); at >= 0; at = findTag(bytes, 'MThd', at + 4)) {
    const length = longAt(bytes, at + 4);
    if (
      at === 0 ||
      length === 6 ||
      hasTag(bytes, at + 14, 'MTrk') ||
      hasTag(bytes, at + 8 + length, 'MTrk')
    ) {
      return at;
    }
  }
  return -1;
}

/** Finds the MIDI data inside whatever surrounds it. `body` starts with the file, so offsets stay true. */
export function unwrap(bytes: Uint8Array, repairs: Repairs): { body: Uint8Array; start: number } {
  const start = findHeader(bytes);
  if (start < 0) throw notMidi(bytes);

  let length = Infinity;
  if (hasTag(bytes, 0, 'RIFF') && hasTag(bytes, start - 8, 'data')) {
    repairs.add('rmid', 0);
    length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(start - 4, true);
  } else if (start === MACBINARY_HEADER && bytes[0] === 0) {
    repairs.add('macbinary', 0);
    length = longAt(bytes, MACBINARY_LENGTH_AT);
  } else if (start > 0) {
    repairs.add('leading-junk', 0);
  }
  // A wrapper's length can be wrong too. Believe it only if a track ends there, give or take a pad byte.
  const end = start + length;
  const believable = end <= bytes.length && findTag(bytes, END_OF_TRACK, end - 4, end) >= 0;
  return { body: believable ? bytes.subarray(0, end) : bytes, start };
}

/** The three words of the header, as the file has them. */
export interface SmfHeader {
  readonly format: number;
  readonly tracks: number;
  readonly division: number;
}

const STANDARD_BYTES = 14;
const FRAME_RATES = [24, 25, 30, 29];
const USUAL_TICKS_PER_QUARTER = 480;
const USUAL_TICKS_PER_FRAME = 40;

export function readHeader(
  bytes: Uint8Array,
  start: number,
  repairs: Repairs,
): { header: SmfHeader; extra: Uint8Array; end: number } {
  const standardEnd = start + STANDARD_BYTES;
  if (standardEnd > bytes.length) throw new SmfError('The file ends inside its header', bytes.length);

  let end = start + 8 + longAt(bytes, start + 4);
  const isLong = end > standardEnd && startsChunk(bytes, end) && !hasTag(bytes, standardEnd, 'MTrk');
  if (end !== standardEnd && !isLong) {
    repairs.add('header-length', start + 4);
    end = standardEnd;
  }
  const [format, tracks, division] = [8, 10, 12].map((at) => wordAt(bytes, start + at));
  return { header: { format, tracks, division }, extra: bytes.slice(standardEnd, end), end };
}

const smpteDivision = (frames: number, ticksPerFrame: number): number =>
  ((256 - frames) << 8) | ticksPerFrame;

export const isLegalDivision = (division: number): boolean =>
  division === (division & 0xffff) &&
  (division < 0x8000 ? division > 0 : (division & 0xff) > 0 && FRAME_RATES.includes(256 - (division >> 8)));

/** The division itself if it is legal, or else the legal one nearest in speed. */
export function legalDivision(division: number, offset: number, repairs: Repairs): number {
  const ticksPerSecond = smpteTicksPerSecond(division);
  if (division === 0 || ticksPerSecond === 0) {
    repairs.add('zero-division', offset);
    return division === 0
      ? USUAL_TICKS_PER_QUARTER
      : legalDivision(division | USUAL_TICKS_PER_FRAME, offset, repairs);
  }
  if (ticksPerSecond === undefined || isLegalDivision(division)) return division;

  repairs.add('frame-rate', offset);
  const error = (other: number): number => Math.abs((smpteTicksPerSecond(other) ?? 0) - ticksPerSecond);
  return FRAME_RATES.map((frames) =>
    smpteDivision(frames, Math.min(255, Math.max(1, Math.round(ticksPerSecond / frames)))),
  ).sort((a, b) => error(a) - error(b))[0];
}
