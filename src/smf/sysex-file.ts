import { countBytes } from '../common/text.ts';
import { unicodeEncodingOf } from '../common/text-file.ts';
import { parseHex } from '../common/hex.ts';
import { isRealtime, Status, toHex } from '../midi/messages.ts';
import { joinBytes } from '../common/bytes.ts';
import { FileStatus, payloadOf, rowsWith } from '../song/events.ts';
import type { Song } from '../song/song.ts';
import { checkFileSize, SmfError } from './errors.ts';
import { readSmf } from './read.ts';
import { joinPackets } from '../song/gear/sysex.ts';
import { decodeText } from './text.ts';
import { describeWarning, type WarningKind } from './warnings.ts';
import { inARow } from './format-2/in-a-row.ts';
import { findHeader } from './header.ts';

export interface SysexFile {
  /** Whole messages, each from F0 to F7. Never empty. */
  readonly messages: Uint8Array[];
  readonly warnings: string[];
}

const MAX_MESSAGES = 250_000;
const MAX_TEXT_BYTES = 16 * 1024 * 1024;
const TEXT_SAMPLE_BYTES = 4096;
const DOS_END_OF_FILE = '\x1a';

// eslint-disable-next-line no-control-regex -- no text file has these
const BINARY_CHARACTER = /[\x00-\x08\x0e-\x19]/;

/** The repairs to a MIDI file that may have cost a message. */
const LOSSES: readonly WarningKind[] = [
  'truncated',
  'garbled',
  'garbled-stretch',
  'missing-tracks',
  'extra-tracks',
  'after-end',
];

/** Gathers the sysex messages of byte streams, and warns of what it has to leave out or mend. */
function collect(streams: readonly Uint8Array[], warnings: string[] = []): SysexFile {
  const messages: Uint8Array[] = [];
  const unfinished: number[] = [];
  let skipped = 0;
  for (const stream of streams) {
    skipped += stream.length;
    for (let start, end = 0; (start = stream.indexOf(Status.sysex, end)) >= 0;) {
      // A capture may have clock bytes inside a message.
      for (end = start + 1; stream[end] < 0x80 || isRealtime(stream[end]);) end++;
      const raw = stream.subarray(start, end);
      const body = raw.some(isRealtime) ? raw.filter((byte) => !isRealtime(byte)) : raw;
      const closed = stream[end] === Status.endOfSysex;
      if (body.length === 1 && !closed) continue;
      if (messages.length === MAX_MESSAGES)
        throw new SmfError('This file is over the limit of 250,000 sysex messages');
      messages.push(joinBytes([body, [Status.endOfSysex]]));
      if (!closed) unfinished.push(messages.length);
      skipped -= body.length + Number(closed);
    }
  }
  if (messages.length === 0)
    throw new SmfError('No sysex message was found. Each starts with F0 and ends with F7.');
  if (unfinished.length > 0) {
    const more = unfinished.length > 1 ? ` The same goes for ${unfinished.length - 1} more.` : '';
    warnings.push(
      `Message ${unfinished[0]} has no closing F7, so it may be incomplete. One was added.${more}`,
    );
  }
  if (skipped > 0) warnings.push(`Left out ${countBytes(skipped)} belonging to no sysex message.`);
  return { messages, warnings };
}

/** Each sysex of a song from its F0, in playing order, those written as escapes included. */
function sysexStreams(song: Song): Uint8Array[] {
  const found: { tick: number; bytes: Uint8Array }[] = [];
  song.tracks.forEach((track) => {
    const events = joinPackets(track.events);
    const rows = [...rowsWith(events, FileStatus.sysex), ...rowsWith(events, FileStatus.escape)];
    for (const row of rows.sort((a, b) => a - b)) {
      const payload = payloadOf(events, row);
      const hasOwnStart = payload[0] === Status.sysex;
      if (events.status[row] === FileStatus.escape && !hasOwnStart) continue;
      const bytes = hasOwnStart ? payload : Uint8Array.from([Status.sysex, ...payload]);
      found.push({ tick: events.tick[row], bytes });
    }
  });
  return found.sort((a, b) => a.tick - b.tick).map(({ bytes }) => bytes);
}

/** The sysex messages of a song, in playing order. Throws `SmfError` when there are none. */
export const readSongSysex = (song: Song): SysexFile => collect(sysexStreams(song));

/** A file's text, or undefined if it is binary. */
function textOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === Status.sysex) return undefined;
  const encoding = unicodeEncodingOf(bytes);
  const sample = bytes.subarray(0, TEXT_SAMPLE_BYTES);
  const opening = new TextDecoder(encoding).decode(sample, { stream: true });
  // Binary data after some header can pass for UTF-16, but does not then have hex digits in it.
  if (BINARY_CHARACTER.test(opening) || (encoding !== 'utf-8' && !/[\da-f]{2}/i.test(opening)))
    return undefined;
  if (bytes.length > MAX_TEXT_BYTES)
    throw new SmfError('This file is larger than the limit of 16 MB for hex text');
  const text = new TextDecoder(encoding).decode(bytes).replace(DOS_END_OF_FILE, '');
  return encoding === 'utf-8' && text.includes('\ufffd') ? decodeText(bytes, 'windows-1252') : text;
}

/**
 * The sysex messages in hex text. Throws `SyntaxError` for text that is not hex, and `SmfError` when it holds
 * no sysex or has a status byte inside one, which is a typing mistake that would send half a message.
 */
export function readSysexText(text: string): SysexFile {
  const stream = parseHex(text);
  let count = 0;
  let isOpen = false;
  for (const byte of stream) {
    if (byte === Status.sysex) count++;
    if (byte === Status.sysex || byte === Status.endOfSysex) isOpen = byte === Status.sysex;
    else if (isOpen && byte > 0x7f) {
      throw new SmfError(
        `Message ${count} has the byte ${toHex([byte])}. Between F0 and F7, bytes run from 00 to 7F.`,
      );
    }
  }
  return collect([stream]);
}

/**
 * The sysex messages of a binary .syx file, a hex text file or a MIDI file.
 * Throws `SmfError` when there are none, and `SyntaxError` for text that is not hex.
 */
export function readSysexFile(bytes: Uint8Array): SysexFile {
  checkFileSize(bytes.length);
  if (bytes[0] !== Status.sysex && findHeader(bytes) >= 0) {
    const { song, warnings } = readSmf(bytes);
    return collect(
      sysexStreams(inARow(song)),
      warnings.filter(({ kind }) => LOSSES.includes(kind)).map(describeWarning),
    );
  }
  const text = textOf(bytes);
  return text === undefined ? collect([bytes]) : readSysexText(text);
}
