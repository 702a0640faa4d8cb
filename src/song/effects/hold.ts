// Latch and the pedals keep an arpeggiator's keys down. They do so at the source, by making the notes longer, so a
// take holds each key for as long as it counted, and the arpeggiator knows nothing of either.
import type { Ticks } from '../../common/units.ts';
import { Control, isHoldPedal, isNoteOff, isNoteOn } from '../../midi/messages.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { eventOf, type Events, EventsBuilder, payloadOf } from '../events.ts';
import { notesOf } from '../notes.ts';
import { hasFinalLength, withFinalLength } from '../patterns/note-options.ts';
import type { Arpeggiator } from '../song.ts';

interface HeldKey<Key> {
  readonly slot: number;
  readonly key: Key;
  down: boolean;
  /** By the sostenuto pedal. */
  caught?: boolean;
  /** It ends when it comes up, whatever Latch says. */
  unlatched?: boolean;
}

export class Hold<Key> {
  private keys: HeldKey<Key>[] = [];
  private readonly pedals = new Set<number>();

  /** `end` is called for each key once nothing holds it. */
  constructor(
    private latch: boolean,
    private readonly end: (key: Key) => void,
  ) {}

  /** In the order played. */
  get held(): Key[] {
    return this.keys.map(({ key }) => key);
  }

  /** The first key after all were let go replaces the latched ones, unless the pedal is down. */
  press(slot: number, key: Key): void {
    const replaces = !this.sustained && !this.keys.some(({ down }) => down);
    this.drop((other) => !other.down && (other.slot === slot || (replaces && !other.caught)));
    this.keys.push({ slot, key, down: true });
  }

  lift(slot: number): void {
    const key = this.keys.find((other) => other.down && other.slot === slot);
    if (key) key.down = false;
    this.dropLoose();
  }

  pedal(controller: number, value: number): void {
    const down = value >= 64;
    if (controller === Control.sostenuto && down !== this.pedals.has(controller))
      for (const key of this.keys) key.caught = down && key.down;
    this.pedals[down ? 'add' : 'delete'](controller);
    this.dropLoose();
  }

  setLatch(latch: boolean): void {
    this.latch = latch;
    this.dropLoose();
  }

  /** Ends the latch on the keys that are held now. The next chord is latched again. */
  unlatch(): void {
    for (const key of this.keys) key.unlatched = true;
    this.dropLoose();
  }

  clear(): void {
    this.pedals.clear();
    this.drop(() => true);
  }

  private get sustained(): boolean {
    return this.pedals.has(Control.sustain) || this.pedals.has(Control.hold2);
  }

  private dropLoose(): void {
    if (!this.sustained)
      this.drop(({ down, caught, unlatched }) => !down && !caught && (unlatched || !this.latch));
  }

  private drop(ends: (key: HeldKey<Key>) => boolean | undefined): void {
    const ended = this.keys.filter(ends);
    this.keys = this.keys.filter((key) => !ended.includes(key));
    for (const { key } of ended) this.end(key);
  }
}

/** Events without their pedals, and with each note as long as it is held, though not past `end` unless its key is down. */
export function heldNotes(events: Events, latch: boolean, end: Ticks): Events {
  const { tick, status, data1, data2 } = events;
  const notes = notesOf(events);
  const out = new EventsBuilder(events.length);
  const finalOffs = new Set<number>();
  let now = 0;
  const hold = new Hold<number>(latch, (note) => {
    const [on, off] = [notes.on[note], notes.off[note]];
    const at = Math.max(off < 0 ? tick[on] : tick[off], Math.min(now, end));
    if (off < 0) out.push(eventOf(at, noteOffFor(keySlot(status[on], data1[on]))));
    else out.copy(events, off, at);
  });
  for (let row = 0, note = 0; row < events.length; row++) {
    const slot = keySlot(status[row], data1[row]);
    now = tick[row];
    if (isNoteOn(status[row], data2[row])) {
      const payload = payloadOf(events, row);
      if (hasFinalLength(payload) && notes.off[note] >= 0) finalOffs.add(notes.off[note]);
      else hold.press(slot, note);
      out.add(now, status[row], data1[row], data2[row], withFinalLength(payload));
      note++;
    } else if (isHoldPedal(status[row], data1[row])) hold.pedal(data1[row], data2[row]);
    else if (isNoteOff(status[row], data2[row]) && !finalOffs.has(row)) hold.lift(slot);
    else out.copy(events, row);
  }
  now = end;
  hold.clear();
  return out.build();
}

/** For an edit that would part keys from the latch or pedal that holds them: each gets the length that it was held for. */
export function withHeldLengths(events: Events, arpeggiator: Arpeggiator | undefined, end: Ticks): Events {
  const holds =
    arpeggiator?.latch || events.status.some((status, row) => isHoldPedal(status, events.data1[row]));
  return arpeggiator && holds ? heldNotes(events, arpeggiator.latch, end) : events;
}
