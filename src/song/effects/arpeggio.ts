// The arpeggiator's rules. Live keys and a track's own notes both go by them, so a take plays back as it was heard.
import type { Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { hash } from '../patterns/chance.ts';
import { eventOf, type Events, EventsBuilder } from '../events.ts';
import type { Arpeggiator, TrackSettings } from '../song.ts';

export const DEFAULT_ARPEGGIATOR: Arpeggiator = {
  on: false,
  order: 'up',
  rate: 0.25,
  octaves: 1,
  gate: 0.5,
  latch: false,
};

/** A phrase that starts this share of a step after a grid line still gets that step, late. */
export const LATE_START = 1 / 3;
/** In quarter notes: the first step waits this long for the rest of a chord. */
export const CHORD_WAIT = 1 / 48;
/** Keeps one very long note from filling the memory. */
const MAX_EVENTS = 2_000_000;

export const arpeggiatorOf = ({ arpeggiator, transposes }: TrackSettings): Arpeggiator | undefined =>
  arpeggiator?.on && !transposes ? arpeggiator : undefined;

export interface Key {
  readonly channel: number;
  readonly key: number;
  readonly velocity: number;
}

/** The keys that an arpeggio goes through, and how far it has got. */
export class Arpeggio {
  /** The steps of this phrase so far. */
  count = 0;
  /** In the order played. */
  private keys: (Key & { readonly id: string | number; down: boolean })[] = [];

  get empty(): boolean {
    return this.keys.length === 0;
  }

  get latched(): readonly Key[] {
    return this.keys.filter(({ down }) => !down);
  }

  /** The first key after all were let go starts a new phrase. */
  press(id: string | number, key: Key): void {
    if (!this.keys.some(({ down }) => down)) [this.keys, this.count] = [[], 0];
    this.keys = [...this.keys.filter((other) => other.down || other.id !== id), { ...key, id, down: true }];
  }

  /** A phrase has at least one step, however short its keys were. */
  release(id: string | number, latch: boolean): void {
    const held = this.keys.find((key) => key.down && key.id === id);
    if (held) held.down = false;
    if (!latch && this.count > 0) this.unlatch();
  }

  unlatch(): void {
    this.keys = this.keys.filter(({ down }) => down);
  }

  /** The note of the next step. `dice`, from 0 up to 1, decides a random one. */
  step({ order, octaves, latch }: Arpeggiator, dice: number): Key {
    const chord = order === 'played' ? this.keys : this.keys.toSorted((a, b) => a.key - b.key);
    const line = Array.from({ length: octaves }, (_, octave) =>
      chord.map((own) => ({ ...own, key: own.key + 12 * octave })),
    )
      .flat()
      .filter(({ key }) => key < 128);
    const { length } = line;
    // Up and down strikes neither end twice.
    const round = order === 'both' ? Math.max(1, 2 * length - 2) : length;
    const at = this.count++ % round;
    if (!latch) this.unlatch();
    return line[
      order === 'random'
        ? Math.floor(dice * length)
        : order === 'down'
          ? length - 1 - at
          : at < length
            ? at
            : round - at
    ];
  }
}

/** Events with their notes arpeggiated, on a grid from tick 0. Latched keys play until `end`. */
export function arpeggiated(
  events: Events,
  settings: Arpeggiator,
  quarter: Ticks,
  end: Ticks,
  seed: number,
): Events {
  const { tick, status, data1, data2 } = events;
  const step = settings.rate * quarter;
  const arpeggio = new Arpeggio();
  const out = new EventsBuilder(events.length);
  for (let i = 0; i < events.length; i++) if (status[i] >= Status.control) out.copy(events, i);
  let row = 0;
  function takeRow(): void {
    const slot = keySlot(status[row], data1[row]);
    if (isNoteOff(status[row], data2[row])) arpeggio.release(slot, settings.latch);
    else if (isNoteOn(status[row], data2[row]))
      arpeggio.press(slot, { channel: channelOf(status[row]), key: data1[row], velocity: data2[row] });
    row++;
  }
  for (let line = 0; out.length < MAX_EVENTS; line++) {
    let at = Math.round(line * step);
    while (tick[row] <= at) takeRow();
    if (arpeggio.empty) {
      while (arpeggio.empty && row < events.length) takeRow();
      if (arpeggio.empty) break;
      const pressed = tick[row - 1];
      line = Math.max(line, Math.ceil(pressed / step - LATE_START));
      at = Math.max(pressed, Math.round(line * step));
      while (tick[row] <= Math.max(at, pressed + CHORD_WAIT * quarter)) takeRow();
    }
    if (at >= end && arpeggio.count > 0) break;
    const { channel, key, velocity } = arpeggio.step(settings, hash(seed, line));
    const until = Math.round(Math.min(at + settings.gate * step, (line + 1) * step));
    out.add(at, Status.noteOn | channel, key, velocity);
    out.push(eventOf(Math.max(at + 1, until), noteOffFor(keySlot(channel, key))));
  }
  return out.build();
}
