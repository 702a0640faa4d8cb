import { channelOf } from '../../midi/messages.ts';
import { drumRows } from '../../song/gear/drums.ts';
import { partOf, zoneOf } from '../../song/gear/mpe.ts';
import { notesOf, totalNotes } from '../../song/notes.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Song } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { argMax, makeRows, type Rows } from '../vectors.ts';
import { trackBeats } from './beats.ts';
import { beatLengths, type Features, STEPS } from './features.ts';

/** Instruments past this many share their places with others. */
const PART_COUNT = 16;
/** The part of every drum note. */
export const DRUMS = PART_COUNT;

/** The notes of all tracks as columns, in no order, with times in seconds. */
export interface TimedNotes {
  readonly length: number;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly key: Uint8Array;
  /** Velocity, from 0 to 1. */
  readonly force: Float32Array;
  /** One for each channel or MPE zone of each track. */
  readonly part: Uint8Array;
  /** The part that is most like a tune. */
  readonly lead: number;
}

/** A note that is never released, or held for longer than this, has faded. */
const MAX_NOTE_SECONDS = 16;

export function timedNotes(song: Song): TimedNotes {
  const tempo = tempoMap(song);
  const length = totalNotes(song.tracks);
  const [start, end] = [new Float64Array(length), new Float64Array(length)];
  const [key, part] = [new Uint8Array(length), new Uint8Array(length)];
  const force = new Float32Array(length);
  let at = 0;
  let parts = 0;
  song.tracks.forEach((track) => {
    const { events } = track;
    const notes = notesOf(events);
    const partOfChannel: number[] = [];
    const [isDrum, zone] = [drumRows(song, track), zoneOf(song, track)];
    for (let note = 0; note < notes.length; note++, at++) {
      const row = notes.on[note];
      start[at] = tempo.millisAt(notes.start[note]) / 1000;
      end[at] = tempo.millisAt(notes.end[note]) / 1000;
      end[at] = Math.min(end[at], start[at] + MAX_NOTE_SECONDS);
      key[at] = events.data1[row];
      force[at] = events.data2[row] / 127;
      part[at] = isDrum(row)
        ? DRUMS
        : (partOfChannel[partOf(zone, channelOf(events.status[row]))] ??= parts++ % PART_COUNT);
    }
  });
  // A piano alone has no instruments that come and go; its registers do.
  if (parts === 1) part.forEach((value, i) => (part[i] = value === DRUMS ? DRUMS : Math.floor(key[i] / 12)));
  return { length, start, end, key, force, part, lead: leadPart(start, key, part) };
}

/** Notes closer than this, in seconds, are a chord or an ornament. */
const MIN_TUNE_GAP = 0.08;
const LOWEST_TUNE_KEY = 55;

/** A tune moves often, by small steps, one note at a time, above the bass. It also repeats notes. */
function leadPart(start: Float64Array, key: Uint8Array, part: Uint8Array): number {
  const [steps, repeats, counts] = makeRows(3, PART_COUNT);
  const latest: number[] = [];
  part.forEach((each, note) => {
    if (each === DRUMS) return;
    const before = latest[each] ?? note;
    const leap = Math.abs(key[note] - key[before]);
    const alone = start[note] - start[before] > MIN_TUNE_GAP;
    if (alone && leap <= 3 && key[note] >= LOWEST_TUNE_KEY) (leap ? steps : repeats)[each]++;
    counts[each]++;
    latest[each] = note;
  });
  return argMax(steps.map((count, each) => (count * (count + repeats[each])) / Math.sqrt(counts[each] || 1)));
}

const Drum = { kick: 0, snare: 1, tom: 2, hat: 3, openHat: 4, crash: 5, ride: 6, other: 7 } as const;

const DRUM_KEYS = [
  [35, 36],
  [37, 38, 39, 40],
  [41, 43, 45, 47, 48, 50],
  [42, 44],
  [46],
  [49, 52, 55, 57],
  [51, 53, 59],
];

/** The `Drum` of each General MIDI percussion key. */
const DRUM_OF_KEY = Uint8Array.from({ length: 256 }, (_, key) => {
  const drum = DRUM_KEYS.findIndex((keys) => keys.includes(key));
  return drum < 0 ? Drum.other : drum;
});

/** How much a note suggests that it is on a beat: long and low notes do, and kicks and snares. */
export function accentOf({ start, end, key, force, part }: TimedNotes, note: number): number {
  if (part[note] === DRUMS) return force[note] * (DRUM_OF_KEY[key[note]] <= Drum.snare ? 3 : 0.5);
  return force[note] * Math.min(1, 0.2 + end[note] - start[note]) * (key[note] < 52 ? 2 : 1);
}

const ONSET_RATE = 100;
/** Notes within this many seconds of a beat are played on it. */
const ON_THE_BEAT = 0.04;

/** Tracks the beat, then moves each to the first note played on it, so that a loop from there holds that note. */
export function beatsOfNotes(notes: TimedNotes, start: number, end: number): number[] {
  const strength = new Float32Array(Math.round((end - start) * ONSET_RATE) + 1);
  for (let note = 0; note < notes.length; note++) {
    strength[Math.round((notes.start[note] - start) * ONSET_RATE)] += accentOf(notes, note);
  }
  const times = trackBeats({ strength: strength.map((value) => value ** 0.7), rate: ONSET_RATE }, start, end);
  const firstNotes = times.map(() => Infinity);
  for (const time of notes.start) {
    const beat = lastAtOrBefore(times, time + ON_THE_BEAT);
    if (beat < times.length - 1 && time < times[beat] + ON_THE_BEAT)
      firstNotes[beat] = Math.min(firstNotes[beat], time);
  }
  return firstNotes.map((time, beat) => (time < Infinity ? time : times[beat]));
}

const DRUM_COUNT = Drum.other + 1;
/** Notes are hashed into this many slots, which is enough to tell an exact repeat from a near one. */
const NOTE_SLOTS = 127;
const BAND_COUNT = 32;
/** The band, four semitones wide, in which each `Drum` sounds. */
const DRUM_BANDS = [7, 14, 11, 29, 30, 31, 28, 27];

function compress(rows: Rows): Rows {
  for (const row of rows) for (let k = 0; k < row.length; k++) row[k] = Math.sqrt(row[k]);
  return rows;
}

/** Describes the beats between `times`. Notes that start outside them count only while they sound inside. */
export function songFeatures(all: TimedNotes, times: readonly number[]): Features {
  const count = times.length - 1;
  const seconds = beatLengths(times);
  const [chroma, bass] = [makeRows(count, 12), makeRows(count, 12)];
  const parts = makeRows(count, PART_COUNT + DRUM_COUNT);
  const bands = makeRows(count, BAND_COUNT);
  const notes = makeRows(count, NOTE_SLOTS);
  const melody = makeRows(count, 24);
  const rhythm = makeRows(count, PART_COUNT * STEPS);
  const drums = makeRows(count, DRUM_COUNT * STEPS);
  const [low, snare, crash, held] = makeRows(4, count);

  function strike(beat: number, step: number, key: number, force: number): void {
    const drum = DRUM_OF_KEY[key];
    drums[beat][drum * STEPS + step] += force;
    parts[beat][PART_COUNT + drum] += force / 2;
    bands[beat][DRUM_BANDS[drum]] += force / 2;
    if (step > 0) return;
    if (drum === Drum.kick) low[beat] += force;
    if (drum === Drum.snare) snare[beat] += force;
    if (drum === Drum.crash) crash[beat] += force;
  }

  function sound(from: number, to: number, part: number, key: number, force: number): void {
    const depth = Math.min(1, Math.max(0, (57 - key) / 12));
    for (let beat = Math.max(0, Math.floor(from)); beat < Math.min(count, to); beat++) {
      const amount = force * (Math.min(to, beat + 1) - Math.max(from, beat));
      chroma[beat][key % 12] += amount;
      bass[beat][key % 12] += amount * depth;
      parts[beat][part] += amount;
      bands[beat][key >> 2] += amount;
    }
  }

  function beatsAt(time: number): number {
    const beat = Math.min(count - 1, lastAtOrBefore(times, time));
    return beat + (time - times[beat]) / seconds[beat];
  }

  for (let note = 0; note < all.length; note++) {
    if (all.start[note] > times[count] || all.end[note] < times[0] - 0.1) continue;
    const [key, force, part] = [all.key[note] & 0x7f, all.force[note], all.part[note]];
    const steps = Math.round(beatsAt(all.start[note]) * STEPS);
    const from = steps / STEPS;
    const to = Math.max(from + 1 / STEPS, beatsAt(all.end[note]));
    if (part !== DRUMS) sound(from, to, part, key, force);
    const [beat, step] = [Math.floor(from), steps % STEPS];
    if (beat < 0 || beat >= count) continue;
    if (part === DRUMS) {
      strike(beat, step, key, force);
      continue;
    }
    notes[beat][(key + 37 * part + 53 * step) % NOTE_SLOTS] += 1;
    if (part === all.lead) melody[beat][(key % 12) + (step < STEPS / 2 ? 0 : 12)] = 1;
    rhythm[beat][part * STEPS + step] = 1;
    if (step > 0) continue;
    held[beat] += Math.min(4, to - from);
    if (key < 52) low[beat] += force;
  }
  [chroma, bass, parts, bands, notes, drums, [low, snare, crash, held]].forEach(compress);
  return {
    seconds,
    chroma,
    bass,
    parts,
    bands,
    notes,
    melody,
    rhythm,
    pattern: drums,
    low,
    snare,
    crash,
    held,
  };
}
