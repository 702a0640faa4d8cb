// The tags, escapes and ruby of lyric events (RP-026). Any of them may be split across events.
import type { Ticks } from '../common/units.ts';
import { lastAtOrBefore } from '../common/search.ts';
import type { Song } from '../song/song.ts';
import { byteString, codeSetTags, decodeText, type Encoding, lyricEvents, TAGGED_ENCODINGS } from './text.ts';

export interface Syllable {
  /** In song ticks. */
  readonly tick: Ticks;
  /** With its own spaces, so that a line is its syllables joined. */
  readonly text: string;
  /** A pronunciation, to be shown above the text. */
  readonly ruby?: string;
}

export interface TrackSyllable extends Syllable {
  readonly trackId: number;
}

/** Stands for an escaped backslash until verse marks have been read. It is a noncharacter, so no text has it. */
export const BACKSLASH = '\ufdd0';

const ESCAPES: Readonly<Record<string, string | undefined>> = { r: '\r', n: '\n', t: ' ', '\\': BACKSLASH };
const ESCAPE = /\\([rnt\\{}[\]])/g;
const CODE_SET = /\{@[\w-]+\}/;
/** A song-information tag may leave its brace to the next. */
const INFO = /\{#(?:(?<item>[A-Za-z]+) *=(?<value>(?:\\.|[^\\{}])*)(?:\}|(?=\{#))|\})/;
/** A ruby follows its text directly, unlike a remark in brackets. */
const RUBY = /(?<=[^\s}\]])(?<!\\[rnt])\[(?<ruby>(?:\\[^rn]|[^\\[\]\r\n])*)\]/;
const TAG = new RegExp(`${CODE_SET.source}|${INFO.source}`);
const MARKUP = new RegExp(`${ESCAPE.source}|${TAG.source}|${RUBY.source}`, 'g');

const unescaped = (text: string): string => text.replace(ESCAPE, (_, mark: string) => ESCAPES[mark] ?? mark);
const plain = (text: string): string => unescaped(text).replaceAll(BACKSLASH, '\\').trim();

/** Decodes each event in the code set that tags have chosen, unless the user chose one that no tag can name. */
function decodeLyrics(payloads: readonly Uint8Array[], encoding: Encoding): string[] {
  const obeys = encoding === 'utf-8' || [...TAGGED_ENCODINGS.values()].includes(encoding);
  const tags = obeys ? codeSetTags(payloads.map(byteString).join('')) : [];
  let [offset, next, current] = [0, 0, encoding];
  return payloads.map((payload) => {
    let [text, from] = ['', 0];
    for (; next < tags.length && tags[next].end <= offset + payload.length; next++) {
      text += decodeText(payload.subarray(from, (from = tags[next].end - offset)), current);
      current = tags[next].encoding ?? encoding;
    }
    offset += payload.length;
    return (text + decodeText(payload.subarray(from), current)).replaceAll('\0', '');
  });
}

/** With no tag to say so, a backslash is an escape only if lines end in `\r` or `\n`, and none is a verse mark. */
const usesEscapes = (texts: readonly string[]): boolean =>
  texts.some((text) => /\\[rn]\s*$/.test(text)) &&
  !texts.some((text) => text.replace(ESCAPE, '').includes('\\'));

/** A song's lyric events as words, track by track, and its song information by lower-case name. */
export function readLyricEvents(
  song: Song,
  encoding: Encoding,
): { syllables: TrackSyllable[]; items: Map<string, string> } {
  const events = lyricEvents(song);
  const texts = decodeLyrics(
    events.map(({ payload }) => payload),
    encoding,
  );
  const all = texts.join('');
  const items = new Map<string, string>();
  const syllableOf = (event: number, text: string): TrackSyllable => ({
    tick: events[event].tick,
    trackId: events[event].trackId,
    text,
  });
  if (!TAG.test(all)) {
    const read = usesEscapes(texts) ? texts.map(unescaped) : texts;
    return { syllables: read.map((text, event) => syllableOf(event, text)), items };
  }

  let length = 0;
  const starts = texts.map((text) => (length += text.length) - text.length);
  const syllables: TrackSyllable[] = [];
  let lastEvent = -1;
  function write(at: number, text: string): void {
    const event = lastAtOrBefore(starts, at);
    const joins = event === lastEvent && syllables.at(-1)?.ruby === undefined;
    syllables.push(syllableOf(event, (joins ? syllables.pop()?.text : '') + text));
    lastEvent = event;
  }
  let at = 0;
  function writeUpTo(end: number): void {
    while (at < end) {
      const stop = Math.min(end, starts[lastAtOrBefore(starts, at) + 1] ?? end);
      write(at, all.slice(at, stop));
      at = stop;
    }
  }

  for (const { 0: markup, index, groups } of all.matchAll(MARKUP)) {
    writeUpTo(index);
    const { item, value = '', ruby }: Partial<Record<string, string>> = groups ?? {};
    if (markup.startsWith('\\')) write(index, unescaped(markup));
    else if (item && plain(value) && !items.has(item.toLowerCase()))
      items.set(item.toLowerCase(), plain(value));
    else if (ruby) syllables.push(...syllables.splice(-1).map((base) => ({ ...base, ruby: plain(ruby) })));
    at += markup.length;
  }
  writeUpTo(all.length);
  return { syllables, items };
}
