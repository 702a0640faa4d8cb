import { addTo } from '../common/collections.ts';
import { findMeta, type FoundMeta, Meta } from '../song/meta.ts';
import { hasNotes } from '../song/notes.ts';
import type { Song } from '../song/song.ts';
import { BACKSLASH, readLyricEvents, type Syllable, type TrackSyllable } from './lyric-markup.ts';
import { firstText } from './song-info.ts';
import { decodeName, decodeText, type Encoding } from './text.ts';

interface LyricLine {
  readonly syllables: readonly Syllable[];
}

export interface Verse {
  readonly lines: readonly LyricLine[];
}

export interface Lyrics {
  /** Soft Karaoke's `@T` tags or the song information: by custom the title, the artist, and who made the file. */
  readonly titles: readonly string[];
  /** Empty when the song has no words. No verse or line is empty. */
  readonly verses: readonly Verse[];
}

const TAG_MARK = '@'.charCodeAt(0);
const OPENING_BRACE = '{'.charCodeAt(0);
const BREAK_MARKS = ['/', '\\'].map((mark) => mark.charCodeAt(0));

/** Words with no line marks at all are broken at the first word's end past this many characters. */
const UNMARKED_LINE_LENGTH = 36;

/** The scripts written without spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー]$/u;

const isTag = ({ payload }: FoundMeta): boolean => payload[0] === TAG_MARK;

const karaokeTitles = (song: Song, encoding: Encoding): string[] =>
  findMeta(song, Meta.text)
    .filter(isTag)
    .map(({ payload }) => decodeName(payload, encoding))
    .flatMap((tag) => (tag[1] === 'T' && tag.length > 2 ? tag.slice(2).trim() : []));

/** Song information, in the order in which it is shown. */
const CREDITS = [
  ['title', ''],
  ['artist', ''],
  ['composer', 'Music: '],
  ['lyrics', 'Words: '],
];

/** The title that the words give themselves, or else the first track's name. */
export function songTitle(song: Song, encoding: Encoding): string | undefined {
  const isTagged = findMeta(song, Meta.lyric).some(({ payload }) => payload.includes(OPENING_BRACE));
  // A first track with notes is one instrument among several, and is named as that.
  const [first, second] = song.tracks;
  const namesSong = first && !(!song.sequential && second && hasNotes(first));
  return (
    (isTagged ? readLyricEvents(song, encoding).items.get('title') : undefined) ??
    karaokeTitles(song, encoding).at(0) ??
    (namesSong ? firstText(first, Meta.trackName, encoding) : undefined)
  );
}

/** Parts that sing together repeat the words, so a track is left out if it overlaps a wordier one. */
function leadVoices(events: readonly TrackSyllable[]): TrackSyllable[] {
  const byTrack = new Map<number, TrackSyllable[]>();
  for (const event of events.toSorted((a, b) => a.tick - b.tick)) addTo(byTrack, event.trackId, event);
  const [lead = [], ...others] = [...byTrack.values()].sort((a, b) => b.length - a.length);
  const taken = new Set(lead.map(({ tick }) => tick));
  const kept = others.filter((voice) => {
    // One that mostly sings while the others rest, as in a duet, is kept.
    const apart = 10 * voice.filter(({ tick }) => taken.has(tick)).length < voice.length;
    if (apart) for (const { tick } of voice) taken.add(tick);
    return apart;
  });
  return [lead, ...kept].flat().sort((a, b) => a.tick - b.tick);
}

/** Lyric events, or the text events of a Soft Karaoke file where those are the fuller. */
function sungSyllables(
  song: Song,
  encoding: Encoding,
  lyricEvents: readonly TrackSyllable[],
): TrackSyllable[] {
  const lyrics = leadVoices(lyricEvents.filter(({ text }) => !text.startsWith('@')));
  const texts = findMeta(song, Meta.text);
  const words = texts.filter((event) => !isTag(event));
  const marked = words.filter(({ payload }) => BREAK_MARKS.includes(payload[0]));
  const tagged = texts.some((event) => isTag(event) && /[KTL]/.test(String.fromCharCode(event.payload[1])));
  if (!tagged && !marked.some(({ tick }) => tick > 0)) return lyrics;

  // Other tracks of a karaoke file hold text too, such as credits.
  const wordTracks = new Set(marked.map(({ trackId }) => trackId));
  const karaoke = leadVoices(
    words
      .filter(({ trackId }) => wordTracks.size === 0 || wordTracks.has(trackId))
      .map(({ tick, trackId, payload }) => ({
        tick,
        trackId,
        text: decodeText(payload, encoding).replaceAll('\0', ''),
      })),
  );
  return 2 * karaoke.length >= lyrics.length ? karaoke : lyrics;
}

/** Notation programs write no spaces: a syllable ends its word unless it ends in a hyphen. */
function withWordSpaces(syllables: readonly Syllable[]): readonly Syllable[] {
  const withSpaces = syllables.filter(({ text }) => /^ | $/.test(text)).length;
  if (10 * withSpaces >= syllables.length) return syllables;
  return syllables.map(({ text, ...rest }) => {
    if (/\p{L}-$/u.test(text)) return { ...rest, text: text.slice(0, -1) };
    return { ...rest, text: UNSPACED.test(text) || /[\s\\/-]$/.test(text) ? text : `${text} ` };
  });
}

/** Writes every line break as CR and every verse break as LF, which is the standard for lyric events. */
function withStandardBreaks(syllables: readonly Syllable[]): readonly Syllable[] {
  const usesReturns = syllables.some(({ text }) => /\r(?!\n)/.test(text));
  const marked = syllables.map(({ text, ...rest }) => ({
    ...rest,
    text: text
      .replace(usesReturns ? /\r\n/g : /\r?\n/g, '\r')
      .replace(/^(\s*)\\|\\(?=\s*$)/g, '$1\n')
      .replace(/^(\s*)\/|\/(?=\s*$)/g, '$1\r')
      .replaceAll(BACKSLASH, '\\'),
  }));
  if (marked.some(({ text }) => /[\r\n]/.test(text))) return marked;

  let length = 0;
  return marked.map(({ text, ...rest }, index) => {
    length += text.length * (UNSPACED.test(text) ? 2 : 1);
    const endsWord = text.endsWith(' ') || UNSPACED.test(text) || marked[index + 1]?.text.startsWith(' ');
    if (!endsWord || length < UNMARKED_LINE_LENGTH) return { ...rest, text };
    length = 0;
    return { ...rest, text: `${text}\r` };
  });
}

function layOut(syllables: readonly Syllable[]): Verse[] {
  const verses: { lines: { syllables: Syllable[] }[] }[] = [];
  let line: Syllable[] = [];
  // A blank line parts verses too, so a verse break counts as two line breaks.
  let breaks = 2;
  for (const { tick, text, ruby } of syllables) {
    const parts = text.split(/([\r\n])/);
    const base = ruby ? parts.findLastIndex((part) => part.trim() !== '') : -1;
    for (const [index, part] of parts.entries()) {
      if (part === '\r' || part === '\n') breaks += part === '\r' ? 1 : 2;
      const shown = (breaks > 0 ? part.trimStart() : part).replace(/\p{Cc}/gu, '');
      if (shown === '') continue;
      if (breaks > 1) verses.push({ lines: [] });
      if (breaks > 0) verses[verses.length - 1].lines.push({ syllables: (line = []) });
      breaks = 0;
      line.push(index === base ? { tick, text: shown, ruby } : { tick, text: shown });
    }
  }
  return verses;
}

/** A song's words, from lyric events or Soft Karaoke text, in singing order. */
export function lyricsOf(song: Song, encoding: Encoding): Lyrics {
  const { syllables, items } = readLyricEvents(song, encoding);
  const sung = sungSyllables(song, encoding, syllables).filter(({ text }) => text !== '');
  const credits = CREDITS.flatMap(([item, label]) => (items.has(item) ? `${label}${items.get(item)}` : []));
  return {
    titles: items.has('title') ? credits : [...karaokeTitles(song, encoding), ...credits],
    verses: layOut(withStandardBreaks(withWordSpaces(sung))),
  };
}
