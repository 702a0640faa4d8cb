// Small songs, written as `[tick, ...bytes]` rows. A quarter note is 480 ticks.
import { writeSongFile } from '../../src/store/song-file.ts';
import { dataLength } from '../../src/midi/messages.ts';
import { placeClip } from '../../src/song/edit/place-clips.ts';
import { addPattern } from '../../src/song/edit/patterns.ts';
import { buildEvents, listEvents } from '../../src/song/events.ts';
import { tempoEvent } from '../../src/song/meta.ts';
import { packOptions, PLAIN } from '../../src/song/patterns/note-options.ts';
import { makeTrack } from '../../src/song/song.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';

export const QUARTER = 480;
export const BAR = 4 * QUARTER;

/** A meta row is `[tick, 0xff, type, ...payload]`. Ready-made events pass as they are. */
function toEvent(row) {
  if (!Array.isArray(row)) return row;
  const [tick, status, ...data] = row;
  if (status === 0xff)
    return { tick, status, data1: data[0], data2: 0, payload: Uint8Array.from(data.slice(1)) };
  if (status >= 0xf0) return { tick, status, data1: 0, data2: 0, payload: Uint8Array.from(data) };
  return { tick, status, data1: data[0], data2: data[1] ?? 0 };
}

export const songOf = (...tracks) => ({
  format: 1,
  division: QUARTER,
  tracks: tracks.map((rows, id) => makeTrack(id, buildEvents(rows.map(toEvent)))),
});

/** Gives a track patterns, each as its length, rows and other fields, and clips, each as pattern, start, length and offset. */
export function withPatterns(song, trackId, patterns, clips = []) {
  const add = (result, [length, rows, rest]) =>
    addPattern(result, trackId, { length, events: buildEvents(rows.map(toEvent)), ...rest }).song;
  return clips.reduce(
    (result, [pattern, start, length, offset = 0]) =>
      placeClip(result, trackId, { pattern, start, length, offset }),
    patterns.reduce(add, song),
  );
}

export const note = (tick, length, key, channel = 0, velocity = 100) => [
  [tick, 0x90 | channel, key, velocity],
  [tick + length, 0x80 | channel, key, 0],
];

/** A pattern's note that varies. */
export const varying = (tick, length, key, options, channel = 0) => [
  { tick, status: 0x90 | channel, data1: key, data2: 100, payload: packOptions({ ...PLAIN, ...options }) },
  [tick + length, 0x80 | channel, key, 0],
];

/** `count` notes, one every `step` ticks, on keys that rise and wrap. */
export const run = (count, step = QUARTER, channel = 0, length = step / 2) =>
  Array.from({ length: count }, (_, i) => note(i * step, length, 36 + (i % 60), channel)).flat();

/** Tempo changes, a pedal, chords, and keys struck again on the tick of their release. About two seconds a bar. */
export function timingPiece(bars) {
  const tempi = Array.from({ length: bars * 2 }, (_, half) =>
    tempoEvent((half * BAR) / 2, [120, 141, 97, 133][half % 4]),
  );
  const rows = [
    [0, 0xb0, 0, 1],
    [0, 0xb0, 32, 2],
    [0, 0xc0, 5],
  ];
  for (let step = 0; step < bars * 16; step++) {
    const tick = step * 120;
    if (step % 8 === 0) rows.push([tick, 0xb0, 64, 127], [tick + 840, 0xb0, 64, 0]);
    rows.push(...note(tick, 120, 48, 0, 1 + (step % 127)), ...note(tick + 45, 50, 60 + (step % 24)));
    if (step % 4 === 0) rows.push(...[88, 91, 95].flatMap((key) => note(tick, 480, key)));
  }
  return songOf(tempi, rows);
}

/** A track's channel messages as they should reach the wire, each with its time in the song. */
export const wireOf = (song, track = song.tracks.at(-1)) =>
  listEvents(track.events)
    .filter(({ status }) => status < 0xf0)
    .map(({ tick, status, data1, data2 }) => ({
      time: tempoMap(song).millisAt(tick),
      bytes: [status, data1, data2].slice(0, 1 + dataLength(status)),
    }));

/** Two keys and the three pedals, held for minutes, over a quiet pulse that shows the song moving. */
export const heldSong = () =>
  songOf([
    ...[64, 66, 69].map((pedal) => [0, 0xb0, pedal, 127]),
    ...note(0, 99 * BAR, 30),
    ...note(0, 99 * BAR, 31, 1),
    ...run(800, 240, 2),
  ]);

/** A song's bytes in Tickwire's own format. */
export async function ownFile(song, name) {
  const file = await writeSongFile({
    song,
    name,
    encoding: 'utf-8',
    imported: false,
    warnings: [],
    looping: false,
  });
  return new Uint8Array(await file.arrayBuffer());
}

export const bytesOf = (messages) => messages.map(({ bytes }) => bytes);
export const noteOns = (messages) => messages.filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2] > 0);
export const withStatus = (messages, status) => messages.filter(({ bytes }) => bytes[0] === status);
