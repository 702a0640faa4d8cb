import { joinBytes } from '../common/bytes.ts';
import { payloadOf } from '../song/events.ts';
import { Meta, metaIndexes } from '../song/meta.ts';
import type { Song } from '../song/song.ts';
import {
  byteString,
  codeSetTags,
  decodeText,
  type Encoding,
  ENCODING_TABLE,
  ENCODINGS,
  isAscii,
  isDamaged,
  isTextMeta,
  lyricEvents,
} from './text.ts';

export interface Detected {
  readonly encoding: Encoding;
  /** True if the detector was unsure, until the user chooses. */
  readonly encodingGuessed?: boolean;
}

/** A runner-up with this share of the best confidence is a tie. */
const TIE = 0.8;
const READING_LENGTH = 48;

function textsOf({ tracks }: Song): Uint8Array[] {
  const types = Array.from({ length: 16 }, (_, index) => Meta.text + index).filter(isTextMeta);
  return tracks.flatMap(({ events }) =>
    types.flatMap((type) => Array.from(metaIndexes(events, type), (row) => payloadOf(events, row))),
  );
}

const isLegacy = (bytes: Uint8Array): boolean => isDamaged(decodeText(bytes, 'utf-8'));

/** By a code-set tag, or else by the detector. That is large, and is loaded only for text that is not Unicode. */
export async function detectEncoding(song: Song): Promise<Detected> {
  const texts = textsOf(song);
  if (!texts.some(isLegacy)) return { encoding: 'utf-8' };
  const lyrics = lyricEvents(song).map(({ payload }) => byteString(payload));
  const tagged = codeSetTags(lyrics.join('')).at(0)?.encoding;
  if (tagged) return { encoding: tagged };
  const { chardet } = await import('jschardet');
  // Unicode that an edit has added would mislead it, and padding would pass for binary data.
  const own = texts.filter((bytes) => isLegacy(bytes) || isAscii(decodeText(bytes, 'utf-8')));
  const [best, next] = chardet.detectAll(
    joinBytes(own).filter((byte) => byte >= 0x20),
    {
      includeEncodings: ENCODINGS.slice(1).map((name) => ENCODING_TABLE[name].detected),
      compatNames: false,
      ignoreThreshold: true,
    },
  );
  const encoding = ENCODINGS.find((name) => ENCODING_TABLE[name].detected === best.encoding);
  const sure =
    encoding && best.confidence >= chardet.MINIMUM_THRESHOLD && !(next?.confidence > TIE * best.confidence);
  return { encoding: encoding ?? 'windows-1252', encodingGuessed: !sure || undefined };
}

/** The different ways in which a song's legacy words can be read without damage, starting with that of one encoding. */
export function readingsOf(song: Song, first: Encoding): { encoding: Encoding; text: string }[] {
  const texts = textsOf(song).filter(isLegacy);
  const readings = new Map<string, { encoding: Encoding; text: string }>();
  for (const encoding of texts.length > 0 ? [first, ...ENCODINGS.slice(1)] : []) {
    const all = texts
      .slice(0, READING_LENGTH)
      .map((bytes) => decodeText(bytes, encoding))
      .join(' ');
    const whole = [...new Set(all.split(/[\s\p{Cc}]+/u).filter((word) => !isAscii(word)))].join(' ');
    // A byte that an encoding lacks is read as U+FFFD, or as a C1 control.
    if (!readings.has(whole) && (encoding === first || !/[\x80-\x9f\ufffd]/.test(all)))
      readings.set(whole, { encoding, text: [...whole].slice(0, READING_LENGTH).join('') });
  }
  return [...readings.values()];
}
