// A file does not say how its text is encoded. The song keeps the bytes, and they are decoded for show.

import { findMeta, type FoundMeta, Meta } from '../song/meta.ts';
import type { Song } from '../song/song.ts';

/** By `TextDecoder` label: what the user and the detector call each. */
export const ENCODING_TABLE = {
  'utf-8': { name: 'Unicode (UTF-8)', detected: 'utf-8' },
  'windows-1252': { name: 'Western (Windows-1252)', detected: 'cp1252' },
  shift_jis: { name: 'Japanese (Shift-JIS)', detected: 'cp932' },
  gbk: { name: 'Simplified Chinese (GBK)', detected: 'gb18030' },
  big5: { name: 'Traditional Chinese (Big5)', detected: 'big5hkscs' },
  'euc-kr': { name: 'Korean (EUC-KR)', detected: 'cp949' },
  'windows-1251': { name: 'Cyrillic (Windows-1251)', detected: 'cp1251' },
  'windows-1250': { name: 'Central European (Windows-1250)', detected: 'cp1250' },
  'windows-1254': { name: 'Turkish (Windows-1254)', detected: 'cp1254' },
  'windows-1253': { name: 'Greek (Windows-1253)', detected: 'cp1253' },
  'windows-1255': { name: 'Hebrew (Windows-1255)', detected: 'cp1255' },
  'windows-1256': { name: 'Arabic (Windows-1256)', detected: 'cp1256' },
  'windows-874': { name: 'Thai (Windows-874)', detected: 'cp874' },
} as const;

export type Encoding = keyof typeof ENCODING_TABLE;

export const ENCODINGS = Object.keys(ENCODING_TABLE) as readonly Encoding[];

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

export const isDamaged = (text: string): boolean => text.includes('\ufffd');
export const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);

/** What real writing looks like, as against the stray letters that legacy bytes make when read as UTF-8. */
const WRITING =
  /(?<=[A-Za-z][\xa0-ſ]{0,2})[\xa0-ſ]|[\xa0-ſ](?=[\xa0-ſ]? ?[A-Za-z\d])|[А-яЁё]{2,}|[Ά-ώ]{3,}|[א-ת]{3,}|[ء-ي]{3,}/gu;

/** A sung syllable of legacy text is often valid UTF-8 by chance, as a stray letter or two of two bytes each. */
function isByChance(unicode: string, encoding: Encoding): boolean {
  if (encoding === 'windows-1252' || !/^[^\u0800-\uffff]{1,3}$/.test(unicode)) return false;
  if (encoding === 'windows-1251' && /[А-я]/.test(unicode)) return false;
  return !isAscii(unicode.replace(WRITING, ''));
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
  return isDamaged(unicode) || (isByChance(unicode, encoding) && !isDamaged(legacy)) ? legacy : unicode;
}

/** Decoded text as a one-line name, without the padding and control characters that files leave in it. */
export const decodeName = (bytes: Uint8Array, encoding: Encoding): string =>
  decodeText(bytes, encoding)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
