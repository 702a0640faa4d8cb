import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseHex } from '../../src/common/hex.ts';
import { MAX_EVENTS, MAX_FILE_BYTES, SmfError } from '../../src/smf/errors.ts';
import { readSmf } from '../../src/smf/read.ts';
import { writeSmf } from '../../src/smf/write.ts';
import { notesOf } from '../../src/song/notes.ts';
import { BAR, DAMAGED_FILES, ONE_NOTE, SLIP } from './damaged-files.ts';
import {
  ascii,
  countNotes,
  END,
  fileOf,
  header,
  lines,
  NOTE,
  seconds,
  track,
  trackBytes,
} from './fixtures.ts';

const read = (hex: string) => readSmf(parseHex(hex));
const kinds = (hex: string) => read(hex).warnings.map(({ kind }) => kind);

/** One track of `count` program changes, in running status. */
function manyEvents(count: number) {
  const opening = parseHex(header(0, 1) + track('00 C0', 2 * count + 5));
  return Buffer.concat([opening, new Uint8Array(2 * count - 1), parseHex(END)]);
}

describe('a damaged file', () => {
  it.each(DAMAGED_FILES)(
    'with $name is repaired, with a warning',
    ({ hex, warnings, tracks = [ONE_NOTE] }) => {
      const result = read(hex);
      expect(result.warnings.map(({ kind, track, offset }) => [kind, track, offset])).toEqual(warnings);
      expect(result.song.tracks.map(lines)).toEqual(tracks);
      expect(seconds(result.song)).toBeLessThanOrEqual(2);
    },
  );

  it('keeps its speed when its frame rate is replaced', () => {
    const { song, header: stated } = read(header(0, 1, 0xf060) + track(`${NOTE} ${END}`));
    expect([stated.division, song.division, seconds(song)]).toEqual([0xf060, 0xe840, 1 / 16]);
  });

  it('has its repeated repairs summed up', () => {
    const { warnings } = read(fileOf(...Array(100).fill(`00 F8 00 F8 00 F8 ${END}`)));
    expect(warnings).toHaveLength(16);
    expect(warnings[15].message).toMatch(/happens 3 times.*84 more/);
  });
});

describe('a garbled track', () => {
  it('is picked up again after the damage when it plays alone', () => {
    const { song, warnings } = read(fileOf(`${BAR} ${SLIP} ${END}`));
    expect(warnings.map(({ kind }) => kind)).toEqual(['garbled-stretch']);
    expect(countNotes(song)).toBeGreaterThanOrEqual(23);
    expect(seconds(song)).toBeLessThan(6);
  });

  it('ends with the intact tracks', () => {
    const { song, warnings } = read(fileOf(`${BAR} ${END}`, `${BAR} ${END}`, `${BAR} ${BAR} ${SLIP} ${END}`));
    expect(warnings.map(({ kind }) => kind)).toContain('garbled-length');
    expect(seconds(song)).toBe(2);
  });

  it('is not cut down to a count-in', () => {
    expect(countNotes(read(fileOf(`${NOTE} ${END}`, `${BAR.repeat(4)} ${SLIP} ${END}`)).song)).toBe(17);
  });

  it('of random bytes neither sets the length nor sprays notes', () => {
    fc.assert(
      fc.property(fc.noBias(fc.uint8Array({ minLength: 200, maxLength: 600 })), (noise) => {
        const hex = Buffer.from(noise).toString('hex');
        const { song } = read(fileOf(`${BAR.repeat(2)} ${END}`, `${BAR} ${hex} ${END}`));
        expect(seconds(song)).toBe(4);
        expect(countNotes(song)).toBeGreaterThanOrEqual(12);
        expect(countNotes(song)).toBeLessThanOrEqual(15);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('is known by its timing alone when no byte in it is illegal', () => {
    const slip = `00 80 40 ${'10 EF 40 50 '.repeat(20)}`;
    const body = `${BAR.repeat(3)} ${slip} 00 ${END}`;
    const { song, warnings } = read(header(0, 1) + track(body, parseHex(body).length - 1));
    expect(warnings[0].kind).toMatch(/^garbled/);
    expect(seconds(song)).toBeLessThan(8);
  });

  it('is not what drums with no note-offs make, entering late in a file cut short', () => {
    const drums = `${'00 B9 07 64 '.repeat(20)} 81 80 00 99 24 40 ${'60 26 40 '.repeat(40)} 60`;
    expect(countNotes(read(header(0, 1) + track(drums, 999)).song)).toBe(41);
  });

  it('is not what a loud note makes, even in the longest track and with a wrong length', () => {
    const body = `${BAR} 00 90 3E FF  60 80 3E 40 ${BAR} ${END}`;
    const hex = header(1, 2) + track(body, 70) + track(`${BAR} ${END}`);
    expect(kinds(hex)).toEqual(['chunk-length', 'data-byte']);
    expect(countNotes(read(hex).song)).toBe(13);
  });

  it('is not what a cut in the middle of a chord makes', () => {
    const hex = header(0, 1) + track(`${BAR} 00 90 30 40 00 34 40 00 37 40 00 3C 40 00 40 40 00 43`, 999);
    expect(countNotes(read(hex).song)).toBe(9);
  });
});

describe('a note never released', () => {
  const first = (...bodies: string[]) => lines(read(fileOf(...bodies)).song.tracks[0]);

  it('ends as its key is struck again, and the later notes keep their own note-offs', () => {
    const body = `00 90 3C 40  60 90 3C 50  10 80 3C 00 ${END}`;
    expect(first(body)).toEqual(['0: 90 3C 40', '96: 80 3C 40', '96: 90 3C 50', '112: 80 3C 00']);
    expect(kinds(fileOf(body))).toEqual(['unreleased-note']);
  });

  it('ends with its twin when it is doubled', () => {
    expect(first(`00 90 3C 40 ${NOTE} 60 FF 2F 00`)).toEqual(['0: 90 3C 40', ...ONE_NOTE, '96: 80 3C 40']);
  });

  it('ends where another track releases it', () => {
    expect(first(`00 90 3C 40 ${END}`, '60 80 3C 40  7F FF 2F 00')).toEqual(ONE_NOTE);
  });

  it('ends at All Notes Off', () => {
    expect(first('00 90 3C 40  60 B0 7B 00  60 FF 2F 00')).toEqual([...ONE_NOTE, '96: B0 7B 00']);
  });

  it('lasts a sixteenth if it is a drum, but does not lengthen the song', () => {
    expect(first(`00 99 24 40  60 99 26 40 ${END}`)).toEqual([
      '0: 99 24 40',
      '24: 89 24 40',
      '96: 99 26 40',
      '96: 89 26 40',
    ]);
  });

  it('does not lengthen its format 2 pattern', () => {
    expect(seconds(read(header(2, 2) + track(`00 90 3C 40 ${END}`) + track(`${NOTE} ${END}`)).song)).toBe(
      0.5,
    );
  });
});

describe('the reader', () => {
  it.each([
    ['', /it is empty/],
    [ascii('<!DOCTYPE html><p>Not found'), /web page/],
    [ascii('SMF2CLIP'), /is a MIDI 2.0 clip file/],
    [ascii('RIFF1234WAVEfmt '), /recorded audio/],
    [ascii('Some words about MThd chunks and nothing more'), /no MThd header/],
    [`${ascii('MThd')} 00 00 00 06 00`, /ends inside its header \(at byte 9\)/],
    [header(1, 1), /no tracks/],
  ])('names the cause when there is no song (%#)', (hex, cause) => {
    expect(() => read(hex)).toThrow(cause);
  });

  it('refuses a file past its limits', () => {
    expect(() => readSmf(new Uint8Array(MAX_FILE_BYTES + 1))).toThrow(/limit of 64 MB/);
    expect(() => readSmf(manyEvents(MAX_EVENTS + 1))).toThrow(/limit of 12 million events/);
  });

  it('reports progress inside one long track', () => {
    const fractions: number[] = [];
    readSmf(manyEvents(600_000), { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(3);
    expect(fractions).toEqual(fractions.toSorted());
    expect(fractions.at(-1)).toBe(1);
  });

  it('is not fooled by MTrk inside an event', () => {
    expect(kinds(fileOf(`00 FF 01 04 ${ascii('MTrk')} ${END}`, END))).toEqual([]);
  });

  it('turns any mutation of a fixture into its own error, or a song that writes as a clean file', () => {
    const edit = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.uint8Array({ maxLength: 3 }) });
    const files = DAMAGED_FILES.map(({ hex }) => [...parseHex(hex)]);
    fc.assert(
      fc.property(fc.constantFrom(...files), fc.array(fc.noBias(edit), { maxLength: 4 }), (file, edits) => {
        const bytes = [...file];
        for (const { at, remove, insert } of edits) bytes.splice(at % bytes.length, remove, ...insert);
        let song;
        try {
          song = readSmf(Uint8Array.from(bytes)).song;
        } catch (error) {
          return error instanceof SmfError;
        }
        const again = readSmf(writeSmf(song));
        return (
          Number.isFinite(seconds(song)) &&
          song.tracks.every(({ events }) => !notesOf(events).off.includes(-1)) &&
          again.warnings.every(({ kind }) => kind === 'overlapping-notes') &&
          trackBytes(again.song).equals(trackBytes(song))
        );
      }),
      { seed: 2, numRuns: 5000 },
    );
  });
});
