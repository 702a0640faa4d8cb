import { describe, expect, it } from 'vitest';
import { songTitle } from '../../src/smf/lyrics.ts';
import { keySignatureName, songInfo, trackName } from '../../src/smf/song-info.ts';
import { Meta, metaEvent, textEvent } from '../../src/song/meta.ts';
import { songOf } from './fixtures.ts';

const name = (text: string) => textEvent(0, Meta.trackName, text);

describe("a song's details", () => {
  it('give title, copyright, changes of key, markers and cue points', () => {
    const key = (tick: number, ...payload: number[]) => metaEvent(tick, Meta.keySignature, payload);
    const conductor = [
      name(' Wire\0'),
      textEvent(0, Meta.copyright, '© 2020'),
      key(0, -3, 0),
      key(96, -3, 0),
      key(192, 3, 1),
    ];
    const part = [key(0, -1, 0), textEvent(10, Meta.marker, 'Verse'), textEvent(20, Meta.cuePoint, 'Lights')];
    expect(songTitle(songOf(1, conductor, part), 'utf-8')).toBe('Wire');
    expect(songInfo(songOf(1, conductor, part), 'utf-8')).toMatchObject({
      copyright: '© 2020',
      keys: [
        { tick: 0, text: 'Eb major' },
        { tick: 192, text: 'F# minor' },
      ],
      markers: [{ tick: 10, text: 'Verse' }],
      cuePoints: [{ tick: 20, text: 'Lights' }],
    });
  });

  it("prefer a karaoke title, and do not take an instrument's name for one", () => {
    expect(songTitle(songOf(0, [name('Words'), textEvent(0, Meta.text, '@TWire')]), 'utf-8')).toBe('Wire');
    const piano = [name('Piano'), { tick: 0, status: 0x90, data1: 60, data2: 64 }];
    expect(songTitle(songOf(1, piano, []), 'utf-8')).toBeUndefined();
  });

  it('name the keys at both ends of the circle, and no impossible one', () => {
    const payloads = [
      [-7, 0],
      [-7, 1],
      [0, 1],
      [7, 0],
      [7, 1],
      [8, 0],
      [0, 2],
    ];
    expect(payloads.map((payload) => keySignatureName(Uint8Array.from(payload)))).toEqual([
      'Cb major',
      'Ab minor',
      'A minor',
      'C# major',
      'A# minor',
      undefined,
      undefined,
    ]);
  });

  it('name a track by its instrument when its own name is blank', () => {
    const { tracks } = songOf(1, [name('  '), textEvent(0, Meta.instrumentName, 'Oboe')], []);
    expect(tracks.map((track) => trackName(track, 'utf-8'))).toEqual(['Oboe', undefined]);
  });
});
