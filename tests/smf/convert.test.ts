import { describe, expect, it } from 'vitest';
import { parseHex } from '../../src/common/hex.ts';
import { convertFormat, tempoMapOnly } from '../../src/smf/convert.ts';
import { readSmf } from '../../src/smf/read.ts';
import { portsOf } from '../../src/song/gear/ports.ts';
import { ascii, END, fileOf, header, lines, NOTE, seconds, track } from './fixtures.ts';

const read = (hex: string) => readSmf(parseHex(hex)).song;
const merged = (...bodies: string[]) =>
  convertFormat(read(fileOf(...bodies.map((body) => `${body} ${END}`))), 0);
const SLOW = '00 FF 51 03 0F 42 40';
const patterns = read(
  header(2, 2) + track(`${SLOW} 00 FF 58 04 03 02 18 08 ${NOTE} ${SLOW} ${END}`) + track(`${NOTE} ${END}`),
);

describe('merging tracks', () => {
  it('keeps track order, and the order in each track, at one tick', () => {
    expect(lines(merged('00 B0 00 01  00 C0 05', NOTE).tracks[0])).toEqual([
      '0: B0 00 01',
      '0: C0 05 00',
      '0: 90 3C 40',
      '96: 80 3C 40',
    ]);
  });

  it("does not let one track's note-off cut another's new note", () => {
    expect(lines(merged('60 90 3C 50  60 80 3C 40', NOTE).tracks[0])).toEqual([
      '0: 90 3C 40',
      '96: 80 3C 40',
      '96: 90 3C 50',
      '192: 80 3C 40',
    ]);
  });

  it('joins sysex packets that another track would come between', () => {
    expect(lines(merged('00 F0 01 43  20 F7 02 01 F7', '10 C0 05').tracks[0])).toEqual([
      '0: F0 43 01 F7',
      '16: C0 05 00',
    ]);
  });

  it('switches port wherever it changes, and splitting gives each port its track back', () => {
    const song = merged('00 C0 01  20 C0 03', '00 FF 21 01 01  10 C0 02');
    expect(lines(song.tracks[0])).toEqual([
      '0: FF 21 00',
      '0: C0 01 00',
      '16: FF 21 01',
      '16: C0 02 00',
      '32: FF 21 00',
      '32: C0 03 00',
    ]);
    expect(convertFormat(song, 1).tracks.map(lines)).toEqual([
      [],
      ['0: FF 21 00', '0: C0 01 00', '32: C0 03 00'],
      ['0: FF 21 01', '16: C0 02 00'],
    ]);
  });

  it('keeps a track with no device name off the named device', () => {
    expect(portsOf(merged(`00 FF 09 03 ${ascii('DX7')} 00 C0 01`, '10 C0 02'))).toEqual(['DX7', 'Port 1']);
  });

  it('makes one pattern for format 2', () => {
    const song = convertFormat(read(fileOf(`${SLOW} ${END}`, `${NOTE} ${END}`)), 2);
    expect([song.format, song.tracks.length, seconds(song)]).toEqual([2, 1, 1]);
  });
});

describe('converting', () => {
  it('format 0 to 1 gives a conductor track and a track for each channel', () => {
    const song = read(
      fileOf(`${SLOW} 00 FF 20 01 02  00 FF 04 01 41  00 C2 05  00 F0 02 7D F7 ${NOTE} 60 FF 2F 00`),
    );
    expect(convertFormat(song, 1).tracks.map(lines)).toEqual([
      ['0: FF 51 0F 42 40', '0: F0 7D F7'],
      ['0: 90 3C 40', '96: 80 3C 40'],
      ['0: FF 20 02', '0: FF 04 41', '0: C2 05 00'],
    ]);
    expect(seconds(convertFormat(song, 1))).toBe(2);
  });

  it.each([0, 1] as const)('format 2 to %i plays the patterns in a row, each from 120 BPM', (format) => {
    const song = convertFormat(patterns, format);
    expect([song.format, seconds(song)]).toEqual([format, 1.5]);
    expect(song.tracks.flatMap(lines)).toContain('96: 90 3C 40');
  });

  it('to the tempo map alone keeps tempo, meter and length', () => {
    const song = tempoMapOnly(patterns);
    expect(song.tracks.map(lines)).toEqual([
      ['0: FF 51 0F 42 40', '0: FF 58 03 02 18 08', '96: FF 51 07 A1 20', '96: FF 58 04 02 18 08'],
    ]);
    expect(seconds(song)).toBe(1.5);
  });
});
