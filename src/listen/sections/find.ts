import type { Ticks } from '../../common/units.ts';
import { type Song, songEnd } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { type Audio, checkAudio, type Progress } from '../audio/audio.ts';
import { resample } from '../audio/resample.ts';
import { argMax, dot, meanRow, type Rows, squaredDistance } from '../vectors.ts';
import {
  ANALYSIS_RATE,
  audioFeatures,
  audioOnsets,
  isUnpitched,
  melFrames,
  semitoneFrames,
  soundingSpan,
} from './audio-frames.ts';
import { trackBeats } from './beats.ts';
import { type Bars, findBars, type Passage } from './features.ts';
import { fusion } from './fusion.ts';
import { irisa10 } from './irisa10.ts';
import { beatsWhere, irisa11, irisa12 } from './irisa11-12.ts';
import { labelSections, type Sketch, sketchSections } from './labels.ts';
import { checkOptions, type SectionOptions, SILENCE } from './options.ts';
import { search } from './search.ts';
import { beatsOfNotes, DRUMS, songFeatures, timedNotes } from './song-notes.ts';
import { trustedGrid } from './song-grid.ts';

const MAX_SONG_HOURS = 4;

/** A piece from its first sound to its last, beat by beat. */
export interface Piece {
  /** The edges of the beats, in seconds. */
  readonly times: readonly number[];
  /** Nothing in it has a pitch. */
  readonly drumsOnly: boolean;
  /** Describes the beats from `from` up to `to`. */
  passage(from: number, to: number): Passage;
}

/** Undefined for a song with no notes. */
export function listenToSong(song: Song): Piece | undefined {
  const notes = timedNotes(song);
  if (notes.length === 0) return undefined;
  const start = notes.start.reduce((a, b) => Math.min(a, b));
  const end = notes.end.reduce((a, b) => Math.max(a, b), start + 0.01);
  if (end - start > MAX_SONG_HOURS * 3600) {
    throw new Error(`The song is longer than the limit of ${MAX_SONG_HOURS} hours for finding sections.`);
  }
  const grid = trustedGrid(song, notes, start, end);
  const times = grid?.times ?? beatsOfNotes(notes, start, end);
  return {
    times,
    drumsOnly: notes.part.every((part) => part === DRUMS),
    passage(from, to) {
      const features = songFeatures(notes, times.slice(from, to + 1));
      const written = grid && { ...grid.bars, beatInBar: grid.bars.beatInBar.subarray(from, to) };
      return { features, bars: findBars(features, written), source: 'midi' };
    },
  };
}

/** Undefined for silence. */
export function listenToAudio(recording: Audio, onProgress: Progress): Piece | undefined {
  const span = soundingSpan(recording);
  if (!span) return undefined;
  const audio = resample(recording, ANALYSIS_RATE);
  const mel = melFrames(audio, (done) => onProgress(done / 2));
  const semitones = semitoneFrames(audio, (done) => onProgress((1 + done) / 2));
  const times = trackBeats(audioOnsets(mel, ...span), ...span);
  return {
    times,
    drumsOnly: isUnpitched(mel, semitones, times),
    passage(from, to) {
      const features = audioFeatures(mel, semitones, times.slice(from, to + 1));
      return { features, bars: findBars(features), source: 'audio' };
    },
  };
}

const COST_MODELS = { fusion, irisa10, irisa11, irisa12 };

/** Comparing beats takes their number squared in memory, so a long piece is taken in passages of this many. */
const PASSAGE_BEATS = 1024;
/** Boundaries this near a passage's cut end are left for the next passage to find. */
const OVERLAP_BEATS = 128;
/** Anything shorter is one section. */
const MIN_SECONDS = 15;
/** Music is unchanging when no four bars differ from the whole by more than this share. */
const MIN_CHANGE = 0.15;

/** The greatest distance of any stretch's mean from that of the whole, as a share of the latter. */
function variety(rows: Rows, length: number): number {
  const whole = meanRow(rows);
  let greatest = 0;
  for (let from = 0; from + length <= rows.length; from += length) {
    greatest = Math.max(greatest, squaredDistance(meanRow(rows, from, from + length), whole));
  }
  return Math.sqrt(greatest / (dot(whole, whole) || 1));
}

/** Every method looks for the greatest changes, and would find some even in a drone or a single loop. */
function isUnchanging({ features, bars }: Passage): boolean {
  // A plain loop can be taken for a slow song, whose bars have eight beats.
  const length = 4 * (bars.certain ? bars.length : Math.min(4, bars.length));
  return (
    features.seconds.length >= 2 * length &&
    [features.parts, features.chroma].every((rows) => variety(rows, length) < MIN_CHANGE)
  );
}

function onBarLines(boundaries: readonly number[], { beatInBar }: Bars): number[] {
  const lines = beatsWhere(beatInBar, (place) => place === 0);
  return [...new Set(boundaries.map((beat) => lines[argMax(lines.map((line) => -Math.abs(line - beat)))]))];
}

/** The beat at which each section of a piece starts, and its label. */
function sectionStarts(
  piece: Piece,
  { method, detail, onProgress }: Required<SectionOptions>,
): { beat: number; label: string }[] {
  const count = piece.times.length - 1;
  if (piece.drumsOnly || piece.times[count] - piece.times[0] < MIN_SECONDS) return [{ beat: 0, label: 'A' }];
  const starts: number[] = [];
  const sketches: Sketch[] = [];
  for (let from = 0; from < count;) {
    const length = Math.min(PASSAGE_BEATS, count - from);
    const passage = piece.passage(from, from + length);
    let boundaries = isUnchanging(passage) ? [0, length] : search(COST_MODELS[method](passage, detail));
    if (passage.bars.certain) boundaries = onBarLines(boundaries, passage.bars);
    if (from + length < count)
      boundaries = boundaries.filter((beat, i) => i < 2 || beat <= length - OVERLAP_BEATS);
    starts.push(...boundaries.slice(0, -1).map((beat) => from + beat));
    sketches.push(...sketchSections(passage.features, boundaries));
    from += boundaries[boundaries.length - 1];
    onProgress(from / count);
  }
  return labelSections(sketches).map((label, i) => ({ beat: starts[i], label }));
}

export interface Section {
  /** In seconds. */
  readonly start: number;
  readonly end: number;
  /** Like sections have the same letter. A stretch with no sound is `SILENCE`. */
  readonly label: string;
}

interface SongSection extends Section {
  /** Where it starts: on the song's own grid, when the notes follow that. */
  readonly tick: Ticks;
}

/** Even a short lead-in is set apart, so that the first section starts with the music and loops in time. */
const MIN_LEAD_IN = 0.01;
const MIN_TAIL = 0.5;
/** A last section under this many seconds is a final chord, and keeps as long a silence to die away in. */
const RING_OUT = 6;
/** The share of the work on a recording that goes into its spectra. */
const SPECTRA_SHARE = 0.8;

/** Covers the time from 0 to `seconds`, with silence around the piece. */
export function cover(piece: Piece, seconds: number, options: Required<SectionOptions>): Section[] {
  const { times } = piece;
  const found = sectionStarts(piece, options).map(({ beat, label }) => ({ start: times[beat], label }));
  const end = times[times.length - 1];
  const ringsOut = found.length > 1 && end - found[found.length - 1].start < RING_OUT;
  if (times[0] >= MIN_LEAD_IN) found.unshift({ start: 0, label: SILENCE });
  if (seconds - end >= (ringsOut ? RING_OUT : MIN_TAIL)) found.push({ start: end, label: SILENCE });
  return found
    .filter(
      ({ start, label }, i) =>
        i === 0 || (start < seconds && (label !== SILENCE || found[i - 1].label !== SILENCE)),
    )
    .map(({ start, label }, i, all) => ({ start: i ? start : 0, end: all[i + 1]?.start ?? seconds, label }));
}

/** Sections that cover a song, from its notes alone; none when it has no notes. */
export function findSongSections(song: Song, options: SectionOptions = {}): SongSection[] {
  const checked = checkOptions(options);
  const tempo = tempoMap(song);
  const piece = listenToSong(song);
  const sections = piece ? cover(piece, tempo.millisAt(songEnd(song)) / 1000, checked) : [];
  checked.onProgress(1);
  return sections.map((section) => ({ ...section, tick: Math.round(tempo.tickAt(section.start * 1000)) }));
}

/** Sections that cover a recording; none when it is silent. */
export function findAudioSections(audio: Audio, options: SectionOptions = {}): Section[] {
  const { onProgress, ...checked } = checkOptions(options);
  const seconds = checkAudio(audio);
  const piece = listenToAudio(audio, (done) => onProgress(done * SPECTRA_SHARE));
  const onDivided = (done: number): void => onProgress(SPECTRA_SHARE + done * (1 - SPECTRA_SHARE));
  const sections = piece ? cover(piece, seconds, { ...checked, onProgress: onDivided }) : [];
  onProgress(1);
  return sections;
}
