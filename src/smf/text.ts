// A file does not say how its text is encoded. The song keeps the bytes, and they are decoded for show.

import { payloadOf } from '../song/events.ts';
import { findMeta, type FoundMeta, Meta, metaIndexes } from '../song/meta.ts';
import type { Song } from '../song/song.ts';

/** Each is also a `TextDecoder` label. */
export const ENCODINGS = [
  'utf-8',
  'windows-1252',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
  'windows-1251',
] as const;

export type Encoding = (typeof ENCODINGS)[number];

export const ENCODING_NAMES: Readonly<Record<Encoding, string>> = {
  'utf-8': 'Unicode (UTF-8)',
  'windows-1252': 'Western (Windows-1252)',
  shift_jis: 'Japanese (Shift-JIS)',
  gbk: 'Simplified Chinese (GBK)',
  big5: 'Traditional Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
  'windows-1251': 'Cyrillic (Windows-1251)',
};

/** The detector's name for each legacy encoding. */
const DETECTOR_NAMES: Readonly<Record<string, Encoding>> = {
  cp1252: 'windows-1252',
  cp932: 'shift_jis',
  gb18030: 'gbk',
  big5hkscs: 'big5',
  cp949: 'euc-kr',
  cp1251: 'windows-1251',
};

const SAMPLE_BYTES = 16_384;

/** A text this short is taken for a sung syllable, which runs on into the next. */
const SYLLABLE_BYTES = 4;

/** The specification sets types 1 to 15 aside for text. */
export const isTextMeta = (type: number): boolean => type >= Meta.text && type <= 0x0f;

/** The code sets that a lyric event can name, as in `{@JP}`. */
export const TAGGED_ENCODINGS: ReadonlyMap<string, Encoding> = new Map([
  ['LATIN', 'windows-1252'],
  ['JP', 'shift_jis'],
]);

/** A character for each byte. */
export const byteString = (bytes: Uint8Array): string =>
  bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');

/** Where each code-set tag in a `byteString` ends, and its encoding if that is known. */
export const codeSetTags = (bytes: string): { end: number; encoding: Encoding | undefined }[] =>
  Array.from(bytes.matchAll(/\{@([\w-]+)\}/g), ({ 0: tag, 1: name, index }) => ({
    end: index + tag.length,
    encoding: TAGGED_ENCODINGS.get(name.toUpperCase()),
  }));

/** Track by track, so that a tag which is split across events stays in one piece. */
export const lyricEvents = (song: Song): FoundMeta[] =>
  song.tracks.flatMap((track) => findMeta({ tracks: [track] }, Meta.lyric));

const decoders = new Map<string, TextDecoder>();

function decodeAs(bytes: Uint8Array, encoding: Encoding | 'utf-16le' | 'utf-16be'): string {
  const decoder = decoders.get(encoding) ?? new TextDecoder(encoding);
  decoders.set(encoding, decoder);
  // Unless it is streaming, Node 20 reads Windows-1252 as Latin-1, and loses its quotes and dashes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const isDamaged = (text: string): boolean => text.includes('\ufffd');
const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);

/** What real writing looks like, as against the stray letters that legacy bytes make when read as UTF-8. */
const WRITING = new RegExp(
  [
    '(?<=[A-Za-z][\\u00a0-\\u017f]{0,2})[\\u00a0-\\u017f]|[\\u00a0-\\u017f](?=[\\u00a0-\\u017f]? ?[A-Za-z\\d])',
    '[А-яЁё]{2,}|[Ά-ώ]{3,}|[א-ת]{3,}|[ء-ي]{3,}',
    '[\\u0900-\\u{1faff}]',
  ].join('|'),
  'gu',
);

/** Whether most of what is not ASCII looks like real writing. */
function readsWell(text: string): boolean {
  const countWide = (part: string): number => part.replace(/\p{ASCII}+/gu, '').length;
  return 2 * countWide(text.replace(WRITING, '')) < countWide(text);
}

/** Text that is UTF-8 is read as that whatever `encoding` is, since edits add UTF-8 to any song. */
export function decodeText(bytes: Uint8Array, encoding: Encoding): string {
  // A byte order mark means UTF-16. In Cyrillic, its bytes are two common letters.
  if (
    bytes.length > 2 &&
    bytes.length % 2 === 0 &&
    bytes[0] + bytes[1] === 0xff + 0xfe &&
    encoding !== 'windows-1251'
  )
    return decodeAs(bytes, bytes[0] === 0xff ? 'utf-16le' : 'utf-16be');
  const unicode = decodeAs(bytes, 'utf-8');
  if (encoding === 'utf-8' || isAscii(unicode)) return unicode;
  const legacy = decodeAs(bytes, encoding);
  if (isDamaged(unicode)) return legacy;
  // A short legacy text, such as one sung syllable, can be valid UTF-8 by chance.
  if (encoding === 'windows-1252' || isDamaged(legacy) || readsWell(unicode)) return unicode;
  return encoding === 'windows-1251' && /[А-я]/.test(unicode) ? unicode : legacy;
}

/** Decoded text as a one-line name, without the padding and control characters that files leave in it. */
export const decodeName = (bytes: Uint8Array, encoding: Encoding): string =>
  decodeText(bytes, encoding)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();

function* textsOf(song: Song): Generator<Uint8Array> {
  for (const { events } of song.tracks) {
    for (let type: number = Meta.text; isTextMeta(type); type++) {
      for (const index of metaIndexes(events, type)) yield payloadOf(events, index);
    }
  }
}

/** The song's legacy text, a character for each byte, or nothing if all of it is UTF-8. */
function legacySample(song: Song): string | undefined {
  let sample = '';
  let isLegacy = false;
  for (const payload of textsOf(song)) {
    if (payload.every((byte) => byte < 0x80)) continue;
    const unicode = decodeAs(payload, 'utf-8');
    if (isDamaged(unicode)) isLegacy = true;
    else if (readsWell(unicode)) continue;
    if (sample.length >= SAMPLE_BYTES) continue;
    // Plain words say nothing of the encoding, and drown the few that do.
    const words = String.fromCharCode(...payload.subarray(0, SAMPLE_BYTES)).split(/[^!-\xff]+/);
    sample += words.filter((word) => !isAscii(word)).join(' ') + (payload.length > SYLLABLE_BYTES ? ' ' : '');
  }
  return isLegacy ? sample : undefined;
}

/** A lone © or ®, a one-letter word such as à, or one accent or apostrophe (92) inside a Latin word. */
const PLAINLY_WESTERN =
  /[©®](?![@-\xff])|(?<![^ ])[ÀàÈèÉé](?![^ ])|(?<=[A-Za-z]{2})[\x92à-ü](?![\x80-\xff])/g;

/** Japanese sound modules show only half-width katakana (A1–DF), which the detector does not know. */
const isHalfWidthKana = (sample: string): boolean =>
  !/[\x80-\xa0\xe0-\xff]/.test(sample) &&
  /[\xb0-\xbf]/.test(sample) &&
  // A voicing mark, after a letter that can take one.
  /[\xb6-\xc4]\xde|[\xca-\xce][\xde\xdf]/.test(sample);

/** Guesses the encoding from all of a song's text. The detector is large, and is loaded only when needed. */
export async function detectEncoding(song: Song): Promise<Encoding> {
  const sample = legacySample(song);
  if (sample === undefined) return 'utf-8';
  const lyrics = lyricEvents(song).map(({ payload }) => byteString(payload));
  const tagged = codeSetTags(lyrics.join('')).at(0)?.encoding;
  if (tagged) return tagged;
  if (isAscii(sample.replace(PLAINLY_WESTERN, ''))) return 'windows-1252';
  if (isHalfWidthKana(sample)) return 'shift_jis';
  const { chardet } = await import('jschardet');
  const bytes = Uint8Array.from(sample, (character) => character.charCodeAt(0));
  const { encoding } = chardet.detect(bytes, {
    includeEncodings: Object.keys(DETECTOR_NAMES),
    compatNames: false,
  });
  return DETECTOR_NAMES[encoding ?? ''] ?? 'windows-1252';
}
