import { describe, expect, it } from 'vitest';
import { parseHex } from '../../src/common/hex.ts';
import { detectEncoding, readingsOf } from '../../src/smf/detect-encoding.ts';
import { decodeText, ENCODINGS } from '../../src/smf/text.ts';
import { Meta, metaEvent, textEvent } from '../../src/song/meta.ts';
import { songOf } from './fixtures.ts';

const CLEAR = [
  ['shift_jis', '夜空に光る星を見て', '96e98bf382c98cf582e990af82f08ca982c4'],
  ['gbk', '山上的月亮很明亮', 'c9bdc9cfb5c4d4c2c1c1badcc3f7c1c1'],
  ['big5', '山上的月亮很明亮', 'a473a457aabaa4ebab47abdca9faab47'],
  ['euc-kr', '달이 밝은 밤에 노래해요', 'b4dec0cc20b9e0c0ba20b9e3bfa120b3ebb7a1c7d8bfe4'],
  [
    'windows-874',
    'เพลงนี้ร้องตอนกลางคืนใต้แสงจันทร์',
    'e0bec5a7b9d5e9c3e9cda7b5cdb9a1c5d2a7a4d7b9e3b5e9e1caa7a8d1b9b7c3ec',
  ],
  [
    'windows-1256',
    'أغنية هادئة في الليل تحت القمر',
    'c3dbe4edc920e5c7cfc6c920dded20c7e1e1ede120cacdca20c7e1dee3d1',
  ],
  ['utf-8', 'Größe 音 🎹', '4772c3b6c39f6520e99fb320f09f8eb9'],
];
const IN_DOUBT = [
  ['shift_jis', 'メロディ ピアノ ベース ドラム', '8381838d83668342 83738341836d 8378815b8358 836883898380'],
  ['shift_jis', 'ﾒｲﾝ ﾒﾛﾃﾞｨｰ', 'd2b2dd20d2dbc3dea8b0'],
  ['windows-1251', 'Её песня', 'c5b820efe5f1edff'],
  ['windows-1250', 'Smyčce', '536d79e86365'],
  ['windows-1252', '“Étude” – €', '93c97475646594209620352080'],
  ['windows-1252', '©', 'a92031393939'],
];

/** A track name for each group of bytes, and a marker that an edit has added. */
const named = (hex) =>
  songOf(0, [
    ...hex.split(' ').map((own) => metaEvent(0, Meta.trackName, parseHex(own))),
    textEvent(0, Meta.marker, 'Refrain répété'),
  ]);

describe('text', () => {
  it.each(CLEAR)('in %s is detected and decoded beside added UTF-8: %s', async (encoding, text, hex) => {
    expect(await detectEncoding(named(hex))).toEqual({ encoding });
    expect(decodeText(parseHex(hex), encoding)).toBe(text);
  });

  it.each(IN_DOUBT)(
    'in %s that is too short to tell is a guess, with its reading: %s',
    async (_, text, hex) => {
      const { encoding, encodingGuessed } = await detectEncoding(named(hex));
      const readings = readingsOf(named(hex), encoding).map((own) => own.text);
      expect([encodingGuessed, readings.filter((own) => own === text).length]).toEqual([true, 1]);
    },
  );

  it('that is padded with zeros is still detected', async () => {
    expect(await detectEncoding(named(CLEAR[0][2] + '00'.repeat(20)))).toEqual({ encoding: 'shift_jis' });
  });

  it.each(ENCODINGS)('added as UTF-8 reads properly in a song in %s', (encoding) => {
    for (const text of [
      'Café',
      'Überleitung',
      'Припев',
      'サビ',
      '副歌',
      '후렴',
      'Solo 🎸',
      '© 2020',
      'it’s',
      ...['Бас', 'Хор', 'Róg', 'Şan', 'Été', 'Ré', 'תוף', 'عود'],
    ]) {
      expect(decodeText(new TextEncoder().encode(text), encoding)).toBe(text);
    }
  });

  it('that is valid UTF-8 only by chance is read in the encoding of the song', () => {
    expect(decodeText(parseHex('C9 BD'), 'gbk')).toBe('山');
    expect(decodeText(parseHex('C5 B8'), 'windows-1251')).toBe('Её');
  });

  it('is detected from single syllables', async () => {
    const syllables = 'ced2 c3c7 d2bb c6f0 d7df d4da bbd8 bcd2 b5c4 c2b7 c9cf'.split(' ');
    expect(
      await detectEncoding(
        songOf(
          0,
          syllables.map((hex) => metaEvent(0, Meta.lyric, parseHex(hex))),
        ),
      ),
    ).toMatchObject({ encoding: 'gbk' });
  });

  it('cut in the middle of a character does not spill into the next text', () => {
    expect(['82 A0 82', '82 A2'].map((hex) => decodeText(parseHex(hex), 'shift_jis'))).toEqual([
      'あ\ufffd',
      'い',
    ]);
  });
});
