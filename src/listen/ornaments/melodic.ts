import { firstAtOrAfter } from '../../common/search.ts';
import { alternation, isHeld, isPattern, isStep, joinLines, meanGap, nameRun, turnsBack } from './lines.ts';
import type { Figure, PlayedNote } from './ornament.ts';

/** The pace assumed where the music is slower than this, in seconds a note. */
const CALM_PACE = 0.125;
/** Seconds on either side that count as a moment's surroundings. */
const SURROUNDINGS = 10;
const SAMPLE_NOTES = 5;
const MIN_SAMPLES = 4;

/**
 * Gives the seconds a note of the passagework around any time: the median over its scales and broken chords.
 * Alternating notes are left out, or a piece full of trills would hide them all.
 */
function passagePace(lines: readonly (readonly PlayedNote[])[]): (time: number) => number {
  const samples: { time: number; gap: number }[] = [];
  for (const line of lines) {
    for (let at = 0; at + SAMPLE_NOTES <= line.length; at++) {
      if (turnsBack(line, at) || turnsBack(line, at + 1) || turnsBack(line, at + 2)) continue;
      samples.push({ time: line[at + 2].start, gap: meanGap(line.slice(at, at + SAMPLE_NOTES)) });
    }
  }
  samples.sort((a, b) => a.time - b.time);
  const times = Float64Array.from(samples, ({ time }) => time);
  const gaps = Float64Array.from(samples, ({ gap }) => gap);

  function paceAround(time: number): number {
    const near = gaps.slice(
      firstAtOrAfter(times, time - SURROUNDINGS),
      firstAtOrAfter(times, time + SURROUNDINGS),
    );
    return near.length < MIN_SAMPLES ? CALM_PACE : Math.min(CALM_PACE, near.sort()[near.length >> 1]);
  }

  const bySecond = new Map<number, number>();
  return (time) => {
    const second = Math.round(time);
    const pace = bySecond.get(second) ?? paceAround(second);
    bySecond.set(second, pace);
    return pace;
  };
}

/** Seconds between the onsets of a quick line. Closer notes are a chord. */
const LINE_GAP = { shortest: 0.02, longest: 0.18 };
const MAX_LEAP = 5;
/** A note held this many seconds past another's onset belongs to another voice. */
const MAX_OVERLAP = 0.15;

/** How long the notes of an ornament may last, as a share of the pace of the passagework around it. */
const SHARE = { turningBack: 0.8, openingLine: 0.7, withinLine: 0.5 };
/** Notes that land on a held one may be this much slower. */
const LANDING = 1.15;
/** The ratio of two gaps beyond which three notes are not one gesture. */
const MAX_UNEVEN = 3;
/** So many alternating notes are a trill even at the pace of the passagework. */
const SURE_TRILL = 8;
/** Seconds a note: just quicker than sixteenths at 120 BPM. */
const SLOWEST_TRILL = 0.12;
/** How much a trill may slow from one note to the next. */
const MAX_SLOWING = 1.5;

function linkCost(from: PlayedNote, to: PlayedNote): number {
  const interval = Math.abs(to.key - from.key);
  const gap = to.start - from.start;
  if (interval === 0 || interval > MAX_LEAP) return Infinity;
  if (gap < LINE_GAP.shortest || from.end - to.start > MAX_OVERLAP) return Infinity;
  // A semitone costs as much as 50 ms, and both sizes of step cost the same.
  return Math.max(interval, 2) + gap / 0.05;
}

/** Whether the three notes from `at` are too quick to be passagework. */
function standsOut(line: readonly PlayedNote[], at: number, pace: number): boolean {
  const [a, b, c] = [line[at], line[at + 1], line[at + 2]];
  const [first, second] = [b.start - a.start, c.start - b.start];
  if (Math.max(first, second) > MAX_UNEVEN * Math.min(first, second)) return false;
  const zigzags = (b.key - a.key) * (c.key - b.key) < 0 && !isStep(a, b) && !isStep(b, c);
  if (zigzags) return false;
  const gap = (first + second) / 2;
  const lands = at + 3 === line.length && isHeld(c, gap);
  const share = turnsBack(line, at) ? SHARE.turningBack : at === 0 ? SHARE.openingLine : SHARE.withinLine;
  return gap <= pace * share * (lands ? LANDING : 1);
}

/** Marks each note of a line that leads to the next at an ornament's speed. */
function quickLinks(line: readonly PlayedNote[], paceAt: (time: number) => number): Uint8Array {
  const quick = new Uint8Array(line.length);
  for (let at = 0; at + 2 < line.length; at++) {
    if (standsOut(line, at, paceAt(line[at].start))) quick.fill(1, at, at + 2);
  }
  for (let at = 0; at + SURE_TRILL <= line.length;) {
    const last = at + alternation(line, at) - 1;
    const run = line.slice(at, last + 1);
    if (run.length >= SURE_TRILL && meanGap(run) <= SLOWEST_TRILL) quick.fill(1, at, last);
    at = last;
  }
  // The notes of a closing turn, or a stumble, go with the trill if they keep near its speed.
  for (let at = 2; at + 1 < line.length; at++) {
    if (quick[at] || !quick[at - 1] || !quick[at - 2]) continue;
    const gap = line[at + 1].start - line[at].start;
    const before = (line[at].start - line[at - 2].start) / 2;
    const returns = turnsBack(line, at - 1) || (turnsBack(line, at) && turnsBack(line, at - 2));
    if (returns && gap <= MAX_SLOWING * before) quick[at] = 1;
  }
  return quick;
}

/** Finds trills, mordents, turns and grace runs. */
export function findMelodicFigures(played: readonly PlayedNote[]): Figure[] {
  const indexes = joinLines(played, LINE_GAP.longest, linkCost);
  const lines = indexes.map((line) => line.map((index) => played[index]));
  const paceAt = passagePace(lines);
  const figures: Figure[] = [];
  lines.forEach((line, which) => {
    if (isPattern(lines, which)) return;
    const quick = quickLinks(line, paceAt);
    for (let first = quick.indexOf(1); first >= 0;) {
      const last = quick.indexOf(0, first);
      const named = nameRun(line.slice(first, last + 1));
      if (named) {
        const notes = indexes[which].slice(first, first + named.length);
        figures.push({ kind: named.kind, notes, main: [notes[named.main]] });
      }
      first = quick.indexOf(1, last);
    }
  });
  return figures;
}
