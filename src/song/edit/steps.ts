// A track seen as a step grid. A note belongs to the step nearest its start, so a played take shows too.
import { channelOf } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { meterMap } from '../time/meter-map.ts';
import { hasChannel, zoneOf } from '../gear/mpe.ts';
import { type NoteOptions, optionsAt } from '../patterns/note-options.ts';
import { notesOf } from '../notes.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import { findTrack, type Song, type TickRange, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { checkNumber } from './check.ts';
import { addNotes, deleteNotes, type NewNote, setVelocities } from './notes.ts';
import { changeNotes } from './place.ts';

const STEP_VELOCITY = 96;
const ACCENT_VELOCITY = 127;
/** Velocities from here up show as accents. */
const ACCENT_FROM = 112;
const DEFAULT_GATE = 0.5;

/** One page of steps. */
interface StepPage {
  readonly start: Ticks;
  /** May be fractional. */
  readonly stepLength: Ticks;
  readonly steps: number;
  readonly channel: number;
  /** In MPE, a bit mask of the member channels, whose notes show too. */
  readonly members?: number;
  /** The ticks whose notes it shows. Absent, they are those within half a step of its steps. */
  readonly shows?: TickRange;
  /** A pattern's length. */
  readonly cycle?: Ticks;
}

export interface StepCell {
  readonly key: number;
  /** From 0, within the page. */
  readonly step: number;
}

export interface Step {
  /** More than one for a flam, a roll or a finer rhythm; the other fields describe the first. */
  readonly notes: number[];
  readonly velocity: number;
  readonly accent: boolean;
  /** The note's length in steps. */
  readonly gate: number;
  /** How far it is from its step, in steps. */
  readonly nudge: number;
  readonly options: NoteOptions;
}

const MAX_STEPS_IN_PAGE = 256;

export const stepLengthOf = (song: Song, { settings }: Track): Ticks =>
  settings.stepLength ?? tempoMap(song).tickAtQuarters(0.25);

/** The page that shows a bar, counted from 1. */
export function pageOfBar(
  song: Song & { cycle?: Ticks },
  track: Track,
  bar: number,
  channel: number,
): StepPage {
  const [meter, { cycle = Infinity }] = [meterMap(song), song];
  const stepLength = stepLengthOf(song, track);
  const start = meter.tickAt(bar);
  const stepsIn = (own: number): number =>
    Math.ceil((meter.tickAt(own + 1) - meter.tickAt(own)) / stepLength - 1e-6);
  /** Just past halfway from a bar's last step to the next bar, unless the pattern never gets there. */
  const handOver = (own: number): Ticks => {
    const [last, line] = [meter.tickAt(own) + (stepsIn(own) - 1) * stepLength, meter.tickAt(own + 1)];
    return line > cycle - 1 ? line : Math.floor((last + line) / 2) + 1;
  };
  const shows = { start: bar > 1 ? handOver(bar - 1) : 0, end: handOver(bar) };
  const page = { start, stepLength, steps: Math.min(MAX_STEPS_IN_PAGE, stepsIn(bar)), channel, shows, cycle };
  const { members } = zoneOf(song, track);
  return hasChannel(members, channel) ? { ...page, members } : page;
}

/** How many of a page's steps lie within its pattern. */
export const stepsPlayed = ({ start, stepLength, steps, cycle = Infinity }: StepPage): number =>
  Math.min(steps, Math.ceil((cycle - 0.5 - start) / stepLength));

/** A row of steps for each key that the page uses. */
export function readSteps({ events }: Track, page: StepPage): Map<number, (Step | undefined)[]> {
  const notes = notesOf(events);
  const rows = new Map<number, (Step | undefined)[]>();
  const { start, stepLength, steps, cycle = Infinity } = page;
  const { shows = { start: start - stepLength / 2, end: start + (steps - 0.5) * stepLength } } = page;
  const live = stepsPlayed(page);
  for (let note = firstAtOrAfter(notes.start, shows.start); notes.start[note] < shows.end; note++) {
    // Halfway, as a sixteenth is between eighths, it belongs to the step that it follows.
    const nearest = Math.max(0, Math.ceil((notes.start[note] - start) / stepLength - 0.5));
    const step = Math.min(nearest, (notes.start[note] < cycle ? live : steps) - 1);
    const on = notes.on[note];
    if (!hasChannel(page.members ?? 1 << page.channel, channelOf(events.status[on]))) continue;
    const row = rows.get(events.data1[on]) ?? new Array<Step | undefined>(page.steps).fill(undefined);
    rows.set(events.data1[on], row);
    const velocity = events.data2[on];
    const gate = (notes.end[note] - notes.start[note]) / page.stepLength;
    const nudge = (notes.start[note] - page.start) / page.stepLength - step;
    const options = optionsAt(events, on);
    (row[step] ??= { notes: [], velocity, accent: velocity >= ACCENT_FROM, gate, nudge, options }).notes.push(
      note,
    );
  }
  return rows;
}

function notesIn(song: Song, id: number, page: StepPage, { key, step }: StepCell): number[] {
  const track = findTrack(song, id);
  return (track && readSteps(track, page).get(key)?.[step]?.notes) ?? [];
}

/** Switches a step on or off, whatever it was. */
export function setStep(song: Song, id: number, page: StepPage, cell: StepCell, on: boolean): Song {
  const notes = notesIn(song, id, page, cell);
  if (notes.length > 0 === on) return song;
  if (!on) return deleteNotes(song, id, notes);
  return addNotes(song, id, [newStep(page, cell)]).song;
}

function newStep({ start, stepLength, channel }: StepPage, { key, step }: StepCell): NewNote {
  const at = start + step * stepLength;
  return { start: at, end: at + DEFAULT_GATE * stepLength, channel, key, velocity: STEP_VELOCITY };
}

export const setStepVelocity = (
  song: Song,
  id: number,
  page: StepPage,
  cell: StepCell,
  velocity: number,
): Song => setVelocities(song, id, notesIn(song, id, page, cell), velocity);

/** An empty step stays empty. */
export const setAccent = (song: Song, id: number, page: StepPage, cell: StepCell, accent: boolean): Song =>
  setStepVelocity(song, id, page, cell, accent ? ACCENT_VELOCITY : STEP_VELOCITY);

/** Sets a step's length in steps. Over 1 ties it across the next, as far as the next note of its key. */
export function setGate(song: Song, id: number, page: StepPage, cell: StepCell, gate: number): Song {
  checkNumber('The gate', gate, 0, 256);
  return changeNotes(song, id, notesIn(song, id, page, cell), ({ length, start, end }) => {
    for (let i = 0; i < length; i++) end[i] = start[i] + Math.round(gate * page.stepLength);
  }).song;
}

/** Moves a step's notes off the grid, by less than half a step. Nothing can go before the track's start. */
export function setNudge(song: Song, id: number, page: StepPage, cell: StepCell, nudge: number): Song {
  checkNumber('The nudge', nudge, -0.49, 0.49);
  const line = page.start + cell.step * page.stepLength;
  const tick = Math.max(0, Math.round(line) + Math.trunc(nudge * page.stepLength));
  return changeNotes(song, id, notesIn(song, id, page, cell), ({ length, start, end }) => {
    const shift = tick - start[0];
    for (let i = 0; i < length; i++) [start[i], end[i]] = [start[i] + shift, end[i] + shift];
  }).song;
}

/** Whether each step is a hit, with the hits spread as evenly as they can be, and the first on step `rotation`. */
export const euclidean = (hits: number, steps: number, rotation = 0): boolean[] =>
  Array.from(
    { length: steps },
    (_, step) => (((step + steps - (rotation % steps)) % steps) * hits) % steps < hits,
  );

/** Makes a row of `page.steps` steps repeat a rhythm. A step that stays on keeps all that it had. */
export function fillRow(
  song: Song,
  id: number,
  page: StepPage,
  key: number,
  rhythm: readonly boolean[],
): Song {
  const track = findTrack(song, id);
  const row = (track && readSteps(track, page).get(key)) ?? [];
  const steps = [...Array(page.steps).keys()];
  const isHit = (step: number): boolean => rhythm[step % rhythm.length];
  const added = steps.filter((step) => isHit(step) && !row[step]).map((step) => newStep(page, { key, step }));
  return addNotes(
    deleteNotes(
      song,
      id,
      steps.flatMap((step) => (isHit(step) ? [] : (row[step]?.notes ?? []))),
    ),
    id,
    added,
  ).song;
}

/** A note in steps. `offset` is how far it is from its own step. */
export interface CopiedStep extends StepCell {
  readonly offset: number;
  readonly gate: number;
  readonly velocity: number;
  readonly options: NoteOptions;
}

/** The notes of a page, or of one cell, which then counts as step 0. */
export function copySteps(track: Track, page: StepPage, only?: StepCell): CopiedStep[] {
  const { on, start, end } = notesOf(track.events);
  return [...readSteps(track, page)].flatMap(([key, row]) =>
    row.flatMap((found, step) =>
      (only && (only.key !== key || only.step !== step) ? [] : (found?.notes ?? [])).map((note) => ({
        key,
        step: only ? 0 : step,
        offset: (start[note] - page.start) / page.stepLength - step,
        gate: (end[note] - start[note]) / page.stepLength,
        velocity: track.events.data2[on[note]],
        options: optionsAt(track.events, on[note]),
      })),
    ),
  );
}

/** Puts copied steps in the place of a page's, or of one cell's. */
export function pasteSteps(
  song: Song,
  id: number,
  page: StepPage,
  copied: readonly CopiedStep[],
  only?: StepCell,
): Song {
  const track = findTrack(song, id);
  if (!track) return song;
  const old = only
    ? notesIn(song, id, page, only)
    : [...readSteps(track, page).values()].flat().flatMap((step) => step?.notes ?? []);
  const notes = copied.map(({ key, step, offset, gate, velocity, options }) => {
    const start = Math.max(0, page.start + ((only?.step ?? step) + offset) * page.stepLength);
    return {
      start,
      end: start + gate * page.stepLength,
      channel: page.channel,
      key: only?.key ?? key,
      velocity,
      options,
    };
  });
  return addNotes(deleteNotes(song, id, old), id, notes).song;
}
