import { describe, expect, it } from 'vitest';
import { inARow } from '../../src/smf/format-2/in-a-row.ts';
import { lyricsOf, songTitle } from '../../src/smf/lyrics.ts';
import { detectEncoding } from '../../src/smf/detect-encoding.ts';
import { Meta, metaEvent, textEvent } from '../../src/song/meta.ts';
import type { Song } from '../../src/song/song.ts';
import { songOf } from './fixtures.ts';

const sung = (type: number, words: string, start = 0) =>
  words.split('|').map((text, index) => textEvent(start + 10 * index, type, text));
const versesOf = (song: Song) =>
  lyricsOf(song, 'utf-8').verses.map(({ lines }) =>
    lines.map(({ syllables }) =>
      syllables
        .map(({ text }) => text)
        .join('')
        .trim(),
    ),
  );

describe('lyric events', () => {
  it.each([
    ['CR for lines and LF for verses', 'Tick|ing |on\r|wire |\r|\n|Home'],
    ['CR LF, with a blank line for verses', 'Tick|ing |on\r\n|wire \r\n|\r\n|Home'],
    ['LF alone', 'Tick|ing |on\n|wire\n\n|Home'],
    ['slashes', 'Tick|ing| on|/wire|\\Home'],
    ['hyphens and no spaces', 'Tick-|ing|on\r|wire\r\r|Home'],
  ])('are laid out from %s', (_, words) => {
    expect(versesOf(songOf(0, sung(Meta.lyric, words)))).toEqual([['Ticking on', 'wire'], ['Home']]);
  });

  it('with no line marks are wrapped between words', () => {
    const [lines] = versesOf(songOf(0, sung(Meta.lyric, 'o|ver |'.repeat(10))));
    expect(lines).toEqual(['over '.repeat(8).trim(), 'over over']);
  });

  it('in Chinese get no spaces', () => {
    expect(versesOf(songOf(0, sung(Meta.lyric, '月|亮')))).toEqual([['月亮']]);
  });

  it('are shown once for a choir, and in turn for a duet', () => {
    const lead = sung(Meta.lyric, 'All |sing ');
    expect(versesOf(songOf(1, lead, lead, sung(Meta.lyric, 'then |me', 100)))).toEqual([
      ['All sing then me'],
    ]);
  });

  it('have song ticks in format 2', () => {
    const { verses } = lyricsOf(
      inARow(songOf(2, sung(Meta.lyric, 'a ', 50), sung(Meta.lyric, 'b ', 5))),
      'utf-8',
    );
    expect(verses[0].lines[0].syllables).toEqual([
      { tick: 50, text: 'a ' },
      { tick: 55, text: 'b ' },
    ]);
  });
});

describe('text events', () => {
  it('of Soft Karaoke give words and tags, without the text of other tracks', () => {
    const song = songOf(
      1,
      sung(Meta.text, '@KMIDI KARAOKE FILE|@V0100|@IMade for a test|Credits'),
      sung(Meta.text, '@LENGL|@TWire Song|@TTraditional|\\Tick|ing| on|/and/or| off|\\Home'),
    );
    expect(versesOf(song)).toEqual([['Ticking on', 'and/or off'], ['Home']]);
    expect(lyricsOf(song, 'utf-8')).toMatchObject({
      titles: ['Wire Song', 'Traditional'],
    });
  });

  it('of an ordinary file are not lyrics', () => {
    expect(versesOf(songOf(0, sung(Meta.text, 'Sequenced in 1996|For GS modules')))).toEqual([]);
  });
});

describe('RP-026', () => {
  const lyricSong = (words: string) => songOf(0, sung(Meta.lyric, words));
  /** Each character stands for one byte. */
  const byteSong = (words: string) =>
    songOf(
      0,
      words.split('|').map((text, index) => metaEvent(index, Meta.lyric, Buffer.from(text, 'latin1'))),
    );

  it.each([
    [
      'tags and escapes',
      '{@LATIN}{#Title=Song}|{#}|Tick|ing |on\\r|wire |\\n|Home',
      [['Ticking on', 'wire'], ['Home']],
    ],
    ['split markup', '{|@Lat|in}{#Ti|tle=So|ng}{|#}Tick|ing |on\\|rwire', [['Ticking on', 'wire']]],
    ['escaped marks', '{@LATIN}|\\\\a |\\{b\\} |c\\[d\\]\\te |f\\\\n |g\\\\', [['\\a {b} c[d] e f\\n g\\']]],
    ['escapes with no tag', 'Tick|ing |on\\r|wire |\\n|Home', [['Ticking on', 'wire'], ['Home']]],
    ['a remark among tags', '{@LATIN}[Intro] |la |[x2] |{soft}', [['[Intro] la [x2] {soft}']]],
    ['plain braces and brackets', '{soft} |la[2] |{#1} ', [['{soft} la[2] {#1}']]],
    ['verse marks before n, r and t', 'Go |\\now |\\run |\\to ', [['Go'], ['now'], ['run'], ['to']]],
  ])('reads %s', (_, words, verses) => {
    expect(versesOf(lyricSong(words))).toEqual(verses);
  });

  it('takes the title and credits from song information', () => {
    const song = lyricSong('{#TITLE=A \\{B\\}}|{#Composer=C{#lyrics=D}|{#Artist=E}{#}|la');
    expect(lyricsOf(song, 'utf-8').titles).toEqual(['A {B}', 'E', 'Music: C', 'Words: D']);
    expect(songTitle(song, 'utf-8')).toBe('A {B}');
  });

  it('puts ruby on the text before it', () => {
    const [{ lines }] = lyricsOf(lyricSong('{@JP}|空[そ|ら]と|海|[うみ]\\r'), 'utf-8').verses;
    expect(lines[0].syllables).toEqual([
      { tick: 10, text: '空', ruby: 'そら' },
      { tick: 20, text: 'と' },
      { tick: 30, text: '海', ruby: 'うみ' },
    ]);
  });

  it('follows the code set, in which a backslash may be half of a character', async () => {
    const song = byteSong('{@JP}\x95\x5c|n |{@LATIN}caf\xe9 |\xff\xfe\x16\x04');
    expect(await detectEncoding(song)).toEqual({ encoding: 'shift_jis' });
    expect(versesOf(song)).toEqual([['表n café Ж']]);
  });

  it('gives way to a chosen encoding that no tag can name', () => {
    const [{ lines }] = lyricsOf(byteSong('{@LATIN}\xe4\xe0 '), 'windows-1251').verses;
    expect(lines[0].syllables[0].text).toBe('да ');
  });
});
