import type { Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { keySlot, RELEASE_VELOCITY } from '../../midi/sounding.ts';
import type { TrackEvent } from '../events.ts';
import { hash } from '../patterns/chance.ts';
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
const LATE_START = 1 / 3;
/** In quarter notes: the first step takes in the rest of a chord that comes this soon. */
export const CHORD_WAIT = 1 / 48;

export const arpeggiatorOf = ({ arpeggiator, transposes }: TrackSettings): Arpeggiator | undefined =>
  arpeggiator?.on && !transposes ? arpeggiator : undefined;

/** An arpeggiator's settings, and where its numbered lines fall. */
export interface Grid extends Arpeggiator {
  readonly seed: number;
  readonly chordWait: Ticks;
  /** It swings as the whole line `like` does. */
  tickOf(line: number, like?: number): Ticks;
  lineAt(tick: Ticks): number;
  /** For keys that go down in the middle of their notes, as where a clip is trimmed: where their phrase began. */
  phraseStart(tick: Ticks): Ticks;
}

/** A step at the tick `at`, which goes by the keys up to the tick `gathers`. */
export interface Step {
  readonly line: number;
  readonly at: Ticks;
  readonly gathers: Ticks;
}

function lineAfter(grid: Grid, tick: Ticks): number {
  let line = Math.floor(grid.lineAt(tick)) - 1;
  while (grid.tickOf(line) <= tick) line++;
  return line;
}

const slotOf = ({ status, data1 }: TrackEvent): number => keySlot(status, data1);

/** The keys that an arpeggio goes through, and how far it has got. */
export class Arpeggio {
  /** The steps of this phrase so far. */
  count = 0;
  /** In the order played. */
  private keys: { readonly press: TrackEvent; down: boolean; pressure?: number }[] = [];
  /** True from a line that had no keys until the next step. */
  private resting = true;
  /** While resting: the tick of the key that ends the rest. */
  private woken: Ticks | undefined;
  /** The ticks of the last line that had a step, and of the last that was passed. */
  private stepped: Ticks = -Infinity;
  private passed: Ticks = -Infinity;
  private sounding: { readonly slot: number; readonly note: TrackEvent; readonly until: Ticks } | undefined;

  /** Whether there is no step to come without another key. */
  get idle(): boolean {
    return this.resting && this.woken === undefined;
  }

  /** Takes a note or key pressure, and returns the pressure for the note that the key is making. */
  receive(event: TrackEvent, grid: Grid | undefined): TrackEvent[] {
    const { tick, status, data2 } = event;
    const slot = slotOf(event);
    const key = this.keys.find(({ down, press }) => down && slotOf(press) === slot);
    if (isNoteOn(status, data2)) {
      if (!this.keys.some(({ down }) => down)) {
        const began = grid?.phraseStart(tick) ?? tick;
        [this.keys, this.count] = [[], 0];
        if (grid && began < tick)
          this.resume(tick, lineAfter(grid, tick - 1) - Math.ceil(grid.lineAt(began) - LATE_START));
      }
      this.keys = [
        ...this.keys.filter(({ down, press }) => down || slotOf(press) !== slot),
        { press: { ...event, payload: undefined }, down: true },
      ];
      if (this.resting) this.woken ??= tick;
    } else if (key && isNoteOff(status, data2)) {
      key.down = false;
      // A phrase has at least one step, however short its keys were.
      if (this.count > 0) this.dropLifted();
    } else if (key) {
      key.pressure = data2;
      if (this.sounding?.slot === slot && tick < this.sounding.until)
        return [{ ...this.sounding.note, tick, status, data2 }];
    }
    return [];
  }

  /** Goes on at a tick as if the phrase that is held had had so many steps, and there had been none before it. */
  resume(tick: Ticks, count: number): void {
    if (count <= 0 && this.keys.some(({ down }) => down)) return;
    if (count <= 0) [this.keys, this.sounding] = [[], undefined];
    [this.count, this.resting, this.woken, this.stepped] = [
      Math.max(0, count),
      count <= 0,
      undefined,
      -Infinity,
    ];
    this.passed = Math.max(this.passed, tick - 1e-6);
  }

  /** The step that a key at this tick would get after a rest. */
  firstStep(grid: Grid, tick: Ticks): Step {
    const line = Math.max(
      this.stepped > -Infinity ? lineAfter(grid, this.stepped) : -Infinity,
      Math.ceil(grid.lineAt(tick) - LATE_START),
    );
    // Where the swing changes, the last note may not have ended.
    const at = Math.max(tick, grid.tickOf(line), this.sounding?.until ?? tick);
    return { line, at, gathers: Math.max(at, tick + grid.chordWait) };
  }

  /** The next step, or while idle the next line, that is not before a tick. */
  next(grid: Grid, from: Ticks): Step {
    if (this.woken !== undefined) return this.firstStep(grid, this.woken);
    const line = lineAfter(grid, Math.max(this.passed, from - 1e-6));
    const at = grid.tickOf(line);
    return { line, at, gathers: at };
  }

  /** Returns the step's note-on and note-off, if there are keys. */
  play(grid: Grid, { line, at }: Step): TrackEvent[] {
    [this.passed, this.woken, this.resting] = [Math.max(at, this.passed), undefined, this.keys.length === 0];
    if (this.resting) return [];
    this.stepped = grid.tickOf(line);
    const { held, key } = this.choose(grid, line);
    const { press, pressure } = held;
    const note = { ...press, tick: at, data1: key };
    const gateEnd = grid.tickOf((at > this.stepped ? grid.lineAt(at) : line) + grid.gate, line);
    const until = Math.max(at + 1, Math.min(gateEnd, grid.tickOf(line + 1)));
    const channel = channelOf(press.status);
    this.count++;
    this.dropLifted();
    this.sounding = { slot: slotOf(press), note, until };
    return [
      note,
      ...(pressure ? [{ ...note, status: Status.keyPressure | channel, data2: pressure }] : []),
      { ...note, tick: until, status: Status.noteOff | channel, data2: RELEASE_VELOCITY },
    ];
  }

  private choose({ order, octaves, seed }: Grid, line: number): { held: Arpeggio['keys'][0]; key: number } {
    const chord =
      order === 'played' ? this.keys : this.keys.toSorted((a, b) => a.press.data1 - b.press.data1);
    const notes = [];
    for (let octave = 0; octave < octaves; octave++)
      for (const own of chord)
        if (own.press.data1 + 12 * octave < 128)
          notes.push({ held: own, key: own.press.data1 + 12 * octave });
    const { length } = notes;
    if (order === 'random') return notes[Math.floor(hash(seed, line) * length)];
    // Up and down strikes neither end twice.
    const round = order === 'both' ? Math.max(1, 2 * length - 2) : length;
    const place = this.count % round;
    return notes[order === 'down' ? length - 1 - place : place < length ? place : round - place];
  }

  private dropLifted(): void {
    this.keys = this.keys.filter(({ down }) => down);
  }
}
