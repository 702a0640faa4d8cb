import { channelOf, kindOf, Status } from '../../midi/messages.ts';
import { RELEASE_VELOCITY } from '../../midi/sounding.ts';
import type { Ticks } from '../../common/units.ts';
import { type Events, payloadOf } from '../events.ts';
import type { Expression } from '../gear/expression.ts';
import type { Zone } from '../gear/mpe.ts';
import { type Notes, notesOf } from '../notes.ts';

/** Indexes into `notesOf(track.events)`, in any order. Repeats and indexes of no note are ignored. */
export type Selection = Iterable<number>;

/** Notes on their way to a track, as columns to fill or change. Ticks are whole. */
export interface NoteBatch {
  readonly length: number;
  /** The note that each replaces, or -1 for a new one. */
  readonly source: Int32Array;
  /** The note whose expression each takes, or -1. A copy has one, though it replaces none. */
  readonly origin: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly channel: Uint8Array;
  readonly key: Uint8Array;
  readonly velocity: Uint8Array;
  /** The note-off's form: `Status.noteOff`, or `Status.noteOn` with a release of 0. */
  readonly offKind: Uint8Array;
  readonly release: Uint8Array;
  /** The packed options of the notes that have any. */
  readonly options: ReadonlyMap<number, Uint8Array>;
  /** Notes of the track that go in the same edit. */
  readonly deleted?: Selection;
  /** For notes from a clipboard: the expression that `origin` refers to, and where its ticks fall here. */
  readonly pasted?: { readonly from: Expression; readonly move: (tick: Ticks) => Ticks };
  /** The zone to place them in, if not the track's own. */
  readonly zone?: Zone;
}

export const newBatch = (length: number): NoteBatch => ({
  length,
  source: new Int32Array(length).fill(-1),
  origin: new Int32Array(length).fill(-1),
  start: new Float64Array(length),
  end: new Float64Array(length),
  channel: new Uint8Array(length),
  key: new Uint8Array(length),
  velocity: new Uint8Array(length),
  offKind: new Uint8Array(length).fill(Status.noteOff),
  release: new Uint8Array(length).fill(RELEASE_VELOCITY),
  options: new Map(),
});

/** The selection's notes, ascending and each once. */
export function selected(notes: Notes, selection: Selection): Int32Array {
  const chosen = new Uint8Array(notes.length);
  for (const note of selection) chosen[note] = 1;
  const list = new Int32Array(notes.length);
  let count = 0;
  for (let note = 0; note < notes.length; note++) if (chosen[note]) list[count++] = note;
  return list.slice(0, count);
}

/** The selected notes as they stand, in order of their start. */
export function batchOf(events: Events, selection: Selection): NoteBatch {
  const notes = notesOf(events);
  const source = selected(notes, selection);
  const options = new Map<number, Uint8Array>();
  const batch = { ...newBatch(source.length), source, origin: source.slice(), options };
  for (let i = 0; i < source.length; i++) {
    const on = notes.on[source[i]];
    const off = notes.off[source[i]];
    batch.start[i] = notes.start[source[i]];
    batch.end[i] = notes.end[source[i]];
    batch.channel[i] = channelOf(events.status[on]);
    batch.key[i] = events.data1[on];
    batch.velocity[i] = events.data2[on];
    if (events.payloadAt[on + 1] > events.payloadAt[on]) options.set(i, payloadOf(events, on));
    if (off < 0) continue;
    batch.offKind[i] = kindOf(events.status[off]);
    batch.release[i] = events.data2[off];
  }
  return batch;
}
