import { spawnSync } from 'node:child_process';
import { parseHex } from '../../src/common/hex.ts';
import { type Song, songEnd, tempoMap } from '../../src/index.ts';
import { toHex } from '../../src/midi/messages.ts';
import { buildEvents, listEvents, type TrackEvent } from '../../src/song/events.ts';
import { notesOf } from '../../src/song/notes.ts';
import { makeTrack, type Track } from '../../src/song/song.ts';

export const hasMidicsv = !spawnSync('midicsv', ['-u']).error;

export const ascii = (text: string) => toHex(new TextEncoder().encode(text));
const number = (value: number, bytes: number) => value.toString(16).padStart(2 * bytes, '0');

export const chunk = (type: string, body: string, length = parseHex(body).length) =>
  `${ascii(type)} ${number(length, 4)}\n${body}\n`;
export const header = (format: number, tracks: number, division = 96) =>
  chunk('MThd', [format, tracks, division].map((word) => number(word, 2)).join(' '));
export const track = (body: string, length?: number) => chunk('MTrk', body, length);

export const END = '00 FF 2F 00';
/** Middle C for a quarter note. */
export const NOTE = '00 90 3C 40  60 80 3C 40';

/** Hex for a file of these track bodies: format 0 for one, format 1 for more. */
export const fileOf = (...bodies: string[]) =>
  header(bodies.length > 1 ? 1 : 0, bodies.length) + bodies.map((body) => track(body)).join('');

export const songOf = (format: Song['format'], ...tracks: TrackEvent[][]): Song => ({
  format,
  division: 96,
  tracks: tracks.map((events, id) => makeTrack(id, buildEvents(events))),
});

/** A track as lines such as "96: 80 3C 40". A meta event shows its type and payload, with no length. */
export const lines = ({ events }: Track) =>
  listEvents(events).map(({ tick, status, data1, data2, payload }) => {
    const bytes = payload ? [...(status === 0xff ? [data1] : []), ...payload] : [data1, data2];
    return `${tick}: ${toHex([status, ...bytes])}`;
  });

export const countNotes = (song: Song) =>
  song.tracks.reduce((sum, { events }) => sum + notesOf(events).length, 0);
export const seconds = (song: Song) => tempoMap(song).millisAt(songEnd(song)) / 1000;

/** Everything in a song's tracks as one buffer, which compares quickly however large the song is. */
export const trackBytes = (song: Song) =>
  Buffer.concat(
    song.tracks.flatMap(({ events: { tick, status, data1, data2, payloadAt, payload }, end }) =>
      [tick, status, data1, data2, payloadAt, payload, Float64Array.of(end)].map(
        ({ buffer }) => new Uint8Array(buffer),
      ),
    ),
  );
