import { drumRows } from '../gear/drums.ts';
import { gridOf } from '../time/grid.ts';
import { partOf, zoneOf } from '../gear/mpe.ts';
import { notesOf } from '../notes.ts';
import type { Song } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { shiftedKey } from '../effects/transposer.ts';
import { checkNumber, checkWhole, clamp } from './check.ts';
import { setVelocities } from './notes.ts';
import type { Selection } from './note-batch.ts';
import { changeNotes, type NoteEdit } from './place.ts';

export interface Quantise {
  /** In quarter notes; see `noteValue`. */
  readonly step: number;
  /** How much of the way to its line a note moves, 0–1. All of it when absent. */
  readonly strength?: number;
  /** Where the second of each pair of steps falls: 0.5, the default, is straight. */
  readonly swing?: number;
  /**
   * Notes that move as a whole, such as an ornament. The first index listed is the one that goes to the grid,
   * so list a grace note after its main note. A group moves if any of its notes is selected.
   */
  readonly groups?: readonly (readonly number[])[];
}

/** Moves notes towards the nearest grid line, and keeps their lengths. */
export function quantise(
  song: Song & { cycle?: number },
  id: number,
  selection: Selection,
  options: Quantise,
): NoteEdit {
  const { step, strength = 1, swing, groups = [] } = options;
  const { cycle = Infinity } = song;
  checkNumber('The strength', strength, 0, 1);
  const grid = gridOf(song, step, swing);
  const shiftAt = (tick: number): number => Math.round((grid.snap(tick) - tick) * strength);
  const chosen = groups.length ? new Set(selection) : undefined;
  const moving = groups.filter((group) => group.some((note) => chosen?.has(note)));
  for (const note of moving.flat()) chosen?.add(note);

  return changeNotes(song, id, chosen ?? selection, ({ length, source, start, end }, track) => {
    const notes = notesOf(track.events);
    const groupShift = new Float64Array(notes.length).fill(NaN);
    for (const group of moving) {
      const members = group.filter((note) => note in notes.start);
      if (!members.length) continue;
      const earliest = members.reduce((tick, note) => Math.min(tick, notes.start[note]), Infinity);
      const shift = Math.max(shiftAt(notes.start[members[0]]), -earliest);
      for (const note of members) groupShift[note] = shift;
    }
    for (let i = 0; i < length; i++) {
      const shift = Number.isNaN(groupShift[source[i]]) ? shiftAt(start[i]) : groupShift[source[i]];
      // In a pattern's view, a note that was early for the next pass goes to the start of the pattern.
      const turn = start[i] < cycle && start[i] + shift >= cycle ? cycle : 0;
      start[i] += shift - turn;
      end[i] += shift - turn;
    }
  });
}

/** A note that would leave the keyboard is brought back by octaves. Drums are left alone. */
export function transpose(song: Song, id: number, selection: Selection, semitones: number): NoteEdit {
  checkWhole('The number of semitones', semitones, -127, 127);
  return changeNotes(song, id, selection, ({ length, source, key }, track) => {
    const { on } = notesOf(track.events);
    const isDrum = drumRows(song, track);
    for (let i = 0; i < length; i++) {
      if (isDrum(on[source[i]])) continue;
      key[i] = shiftedKey(key[i], semitones);
    }
  });
}

/** Multiplies velocities and then adds `offset`, within 1–127. Indexes do not change. */
export function scaleVelocity(
  song: Song,
  id: number,
  selection: Selection,
  factor: number,
  offset = 0,
): Song {
  checkNumber('The velocity factor', factor, 0, 127);
  return setVelocities(song, id, selection, (old) => old * factor + offset);
}

/** Starts closer than this, in quarter notes, are one chord as a hand plays it. */
const CHORD_SPREAD = 1 / 16;

/** Ends each note where the next selected note or chord of its part starts. The last keep their lengths. */
export function legato(song: Song, id: number, selection: Selection): NoteEdit {
  const tempo = tempoMap(song);
  return changeNotes(song, id, selection, ({ length, start, end, channel }, track) => {
    const zone = zoneOf(song, track);
    const part = channel.map((own) => partOf(zone, own));
    // For each part, how far the search for a following note has got.
    const following = new Uint32Array(16);
    for (let i = 0; i < length; i++) {
      const earliest = tempo.tickAtQuarters(tempo.quartersAt(start[i]) + CHORD_SPREAD);
      let next = following[part[i]];
      while (next < length && (part[next] !== part[i] || start[next] < earliest)) next++;
      following[part[i]] = next;
      if (next < length) end[i] = start[next];
    }
  });
}

/** Moves each note by up to `ticks` either way, and changes its velocity by up to `velocity`. `random` gives 0 up to 1. */
export const humanise = (
  song: Song,
  id: number,
  selection: Selection,
  amounts: { readonly ticks: number; readonly velocity: number },
  random: () => number,
): NoteEdit =>
  changeNotes(song, id, selection, ({ length, start, end, velocity }, track) => {
    const within = (amount: number): number => Math.round((2 * random() - 1) * amount);
    for (let i = 0; i < length; i++) {
      // A note that passed the end of its pattern would not be heard.
      const shift = clamp(within(amounts.ticks), -start[i], Math.max(0, track.end - 1 - start[i]));
      [start[i], end[i]] = [start[i] + shift, end[i] + shift];
      velocity[i] = clamp(velocity[i] + within(amounts.velocity), 1, 127);
    }
  });
