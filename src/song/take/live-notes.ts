import { isNoteOff, isNoteOn } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import type { Ticks } from '../../common/units.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Played } from './played.ts';

export interface LiveNote {
  readonly start: Ticks;
  /** The playhead, while the key is down. */
  readonly end: Ticks;
  readonly key: number;
}

/** Past this many in view, notes are sampled, so that drawing costs no more in the third hour than in the first. */
const MAX_SHOWN = 4000;

/** The notes of the pass that is being played, for drawing. */
export class LiveNotes {
  private start: Ticks[] = [];
  private notes: { start: Ticks; end: Ticks; key: number }[] = [];
  private readonly held = new Map<number, number>();
  private longest = 0;

  add({ tick, bytes }: Played): void {
    const strikes = isNoteOn(bytes[0], bytes[2]);
    if (!strikes && !isNoteOff(bytes[0], bytes[2])) return;
    const slot = keySlot(bytes[0], bytes[1]);
    const sounding = this.notes[this.held.get(slot) ?? -1];
    if (sounding) {
      sounding.end = Math.max(sounding.start, tick);
      this.longest = Math.max(this.longest, sounding.end - sounding.start);
      this.held.delete(slot);
    }
    if (strikes) this.strike(slot, Math.max(0, tick));
  }

  /** Starts the next pass. Keys that are down go on from its first tick. */
  turn(tick: Ticks): void {
    [this.start, this.notes, this.longest] = [[], [], 0];
    for (const slot of [...this.held.keys()]) this.strike(slot, tick);
  }

  notesIn(from: Ticks, to: Ticks, now: Ticks): LiveNote[] {
    const [first, last] = [from - this.longest, to].map((tick) => firstAtOrAfter(this.start, tick));
    const stride = 2 ** Math.max(0, Math.ceil(Math.log2((last - first) / MAX_SHOWN)));
    const found = [...this.held.values()].map((note) => ({
      ...this.notes[note],
      end: Math.max(now, this.notes[note].start),
    }));
    for (let note = first - (first % stride); note < last; note += stride)
      if (this.notes[note].end < Infinity) found.push(this.notes[note]);
    return found.filter(({ start, end }) => end >= from && start < to);
  }

  private strike(slot: number, start: Ticks): void {
    this.held.set(slot, this.notes.length);
    // Inputs with different latencies arrive a little out of order, and the search needs ascending ticks.
    this.start.push(Math.max(start, this.start.at(-1) ?? 0));
    this.notes.push({ start, end: Infinity, key: slot & 0x7f });
  }
}
