import type { Millis, Ticks } from '../../src/common/units.ts';
import { isAtRest, registerOf, restOf, settingKey } from '../../src/midi/controllers.ts';
import { channelOf, Control, isHoldPedal, isNoteOn, kindOf, Status } from '../../src/midi/messages.ts';
import { isRelease, keySlot } from '../../src/midi/sounding.ts';
import { accepts, type InputFilter } from '../../src/protocol/players.ts';
import type { Key } from '../../src/song/effects/arpeggio.ts';
import { modulo } from '../../src/song/patterns/clips.ts';
import type { TickRange } from '../../src/song/song.ts';
import { unswung } from '../../src/song/effects/swing.ts';
import type { Played } from '../../src/song/take/played.ts';
import type { InputEvent, Run, StreamEvent } from '../../src/scheduler/live/event-stream.ts';
import type { Position } from '../../src/scheduler/time/timebase.ts';

/** Longer than the page lets a worker stay silent, so no press of Record can be older. */
const KEPT_FOR: Millis = 10_000;

/** A take as it stands, with what has been played in it since the last update. */
export interface TakeUpdate {
  readonly id: string;
  /** Which of the recording's parts it is. Takes that began together have the same `group`. */
  readonly part: number;
  readonly group: string;
  /** The pattern that it goes into. */
  readonly pattern?: number;
  readonly start: Ticks;
  loop: TickRange | undefined;
  reached: Position;
  played: Played[];
  ended: boolean;
}

/** A looping pattern. A take that goes into one counts its ticks and passes in the pattern, whatever the song does. */
interface Cycle {
  readonly pattern: number;
  /** Where it starts a pass, as `Run.elapsed` counts. */
  readonly origin: Ticks;
  readonly length: Ticks;
  readonly swing: number;
  readonly stepLength: Ticks;
}

/** One track's share of a recording. */
export interface Part {
  readonly filter: InputFilter;
  readonly cycle?: Cycle;
  /** The keys that its arpeggiator has latched. They open the take, as keys that are down do. */
  readonly latched?: readonly Key[];
}

interface OpenTake extends TakeUpdate {
  readonly filter: InputFilter;
  readonly run: Run;
  /** Its origin is that of the pass in which the take began. */
  readonly cycle: Cycle | undefined;
  /** The run's pass in which it began. */
  readonly firstPass: number;
  /** In one that took over from another, until its first note: the pedals and wheels that have yet to come back. */
  leftOver?: Set<string>;
  /** By input, the position of its last message. */
  readonly latest: Map<string, Position>;
}

const takeId = (group: string, part: number): string => (part === 0 ? group : `${group}+${part}`);

const gestureOf = ({ bytes, device }: InputEvent): string => `${settingKey(bytes[0], bytes[1])} ${device}`;

/** Whether a message only ends what the take before began. That alone must not make a take, which could replace a pattern. */
function trails(take: OpenTake, input: InputEvent): boolean {
  const [status, , data2] = input.bytes;
  if (isNoteOn(status, data2)) take.leftOver = undefined;
  if (!take.leftOver) return false;
  return status < Status.control || take.leftOver[isAtRest(input.bytes) ? 'delete' : 'has'](gestureOf(input));
}

const later = (a: Position, b: Position): Position =>
  b.pass > a.pass || (b.pass === a.pass && b.tick >= a.tick) ? b : a;

/** Cuts the event stream into takes. While recording is on, each run is one take for each part, unless its loop is moved. */
export class TakeCutter {
  /** The loop that is switched on. It is the take's own until the first turn settles that. */
  loop: TickRange | undefined;
  private recording: { readonly id: string; since: Millis; count: number } | undefined;
  private takes: OpenTake[] = [];
  private ended: OpenTake[] = [];
  private turns = 0;
  /** The presses of the keys and pedals that are down. */
  private readonly down = new Map<string, InputEvent>();
  /** The last move of each wheel that is not at rest. */
  private readonly wheels = new Map<string, InputEvent>();
  private readonly taken = new WeakSet<InputEvent>();
  /** Playing that is in no take. Record can reach the worker after the notes that follow it. */
  private recent: { input: InputEvent; press?: InputEvent }[] = [];

  constructor(private readonly parts: () => readonly Part[]) {}

  get keysDown(): boolean {
    return this.down.size > 0;
  }

  /** `run` is the one that holds after the event. */
  apply(event: StreamEvent, run: Run | undefined): void {
    if (event.kind === 'input') return this.input(event);
    if (event.kind === 'launch') return this.follow({ tick: event.tick, pass: this.turns }, true);
    if (event.kind === 'mute' || event.kind === 'fill') return;
    if (event.kind === 'turn') return this.turn(event.loop, run);
    if (event.kind === 'record') this.recording = { id: event.id, since: event.since, count: 0 };
    else if (event.kind === 'record-end') {
      this.reach(event.position);
      this.recording = undefined;
    } else {
      this.reach({ tick: event.kind === 'jump' ? event.from : event.tick, pass: this.turns });
      this.turns = 0;
    }
    this.end();
    const since = this.recording?.since ?? -Infinity;
    if (!run) return;
    const { tick, pass } = since > run.time ? run.positionAt(since) : { tick: run.tick, pass: 0 };
    this.begin(run, { tick: pass > 0 ? tick : Math.max(run.tick, tick), pass });
  }

  /** Says how far the run has got, with all input up to there applied. */
  reach(position: Position | undefined): void {
    if (position)
      for (const take of this.takes) take.reached = later(take.reached, this.inTake(take, position));
  }

  /** Starts a new take for each whose pattern has another length now, has given way to another, or was `launched` again. */
  follow(position: Position | undefined, launched = false): void {
    if (!position || !this.takes.some(({ cycle }) => cycle)) return;
    const parts = this.parts();
    this.takes = this.takes.map((take) => {
      const { cycle: old, run, group, part, id } = take;
      const { cycle } = parts[part];
      if (!old || !cycle) return take;
      // The launcher runs a little ahead, and a note that is a little early belongs to the new pattern.
      const begun = run.elapsed(position) > cycle.origin - cycle.stepLength / 2;
      const changed =
        cycle.pattern === old.pattern
          ? cycle.length !== old.length ||
            (launched && begun && (cycle.origin - old.origin) % old.length !== 0)
          : begun;
      if (!changed) return take;
      // A modulation wheel stays where it is put, so its next move is a new one.
      const held = [...this.down.values(), ...this.wheels.values()].filter(
        ({ bytes }) => registerOf(bytes[0], bytes[1]) !== Control.modulation,
      );
      const leftOver = new Set(held.filter(({ bytes }) => bytes[0] >= Status.control).map(gestureOf));
      this.ended.push({ ...take, reached: later(take.reached, this.inTake(take, position)), ended: true });
      return { ...this.open(parts[part], { id: `${id}>`, group, part }, run, position), leftOver };
    });
  }

  /** For a frame that failed, and may have lost releases. */
  forgetKeys(): void {
    this.down.clear();
    this.wheels.clear();
  }

  /** The takes that have ended since the last call, and then those that go on. */
  updates(): TakeUpdate[] {
    return [...this.ended.splice(0), ...this.takes].map((take) => {
      if (take.reached.pass === 0 && !take.ended && !take.cycle) take.loop = this.loop;
      const { id, part, group, start, loop, reached, ended, cycle } = take;
      return {
        id,
        part,
        group,
        pattern: cycle?.pattern,
        start,
        loop,
        reached,
        ended,
        played: take.played.splice(0),
      };
    });
  }

  private input(input: InputEvent): void {
    const { bytes, device, playedAt } = input;
    const control = `${kindOf(bytes[0]) === Status.control} ${keySlot(bytes[0], bytes[1])} ${device}`;
    const press = this.down.get(control);
    if (isRelease(bytes)) this.down.delete(control);
    if (!input.performed) return;
    const rest = restOf(bytes);
    if (rest && isAtRest(bytes)) this.wheels.delete(`${bytes[0]} ${device}`);
    else if (rest) this.wheels.set(`${bytes[0]} ${device}`, input);
    if (!isRelease(bytes) && (isNoteOn(bytes[0], bytes[2]) || isHoldPedal(bytes[0], bytes[1])))
      this.down.set(control, input);
    if (isNoteOn(bytes[0], bytes[2])) this.follow(input.position);
    if (this.takes.length > 0 && input.position) return this.add(input, input.position);
    this.recent.push({ input, press });
    // A take that waits for its sync source keeps all since Record.
    if (!this.recording && playedAt - this.recent[0].input.playedAt > 2 * KEPT_FOR)
      this.recent = this.recent.filter(({ input }) => playedAt - input.playedAt < KEPT_FOR);
  }

  private turn(loop: TickRange, run: Run | undefined): void {
    const pass = ++this.turns;
    const looping = this.takes.filter(({ cycle }) => !cycle);
    const [first] = looping;
    if (!first || !run) return;
    const moved = loop.start !== first.loop?.start || loop.end !== first.loop.end;
    const restarts = pass - first.firstPass > 1 && moved;
    for (const take of looping) {
      if (restarts) take.reached = { tick: loop.end, pass: pass - 1 - take.firstPass };
      else take.loop = loop;
    }
    if (!restarts) return this.reach({ tick: loop.start, pass });
    this.end();
    this.begin(run, { tick: loop.start, pass });
  }

  private begin(run: Run, { tick, pass }: Position): void {
    const { recording } = this;
    if (!recording) return;
    const group = recording.count++ === 0 ? recording.id : `${recording.id}-${recording.count}`;
    this.takes = this.parts().map((given, part) => {
      const take = this.open(given, { id: takeId(group, part), group, part }, run, { tick, pass });
      for (const [status, at] of [
        [Status.noteOn, take.start],
        [Status.noteOff, take.start + 1],
      ])
        for (const { channel, key, velocity } of given.latched ?? [])
          take.played.push({ tick: at, pass: 0, bytes: Uint8Array.of(status | channel, key, velocity) });
      return take;
    });
    const missed = this.recent.splice(0).filter(({ input }) => input.playedAt >= recording.since);
    const presses = new Set([...missed.flatMap(({ press }) => press ?? []), ...this.down.values()]);
    for (const wheel of this.wheels.values()) {
      const shapes = ({ device, bytes }: InputEvent): boolean =>
        device === wheel.device && channelOf(bytes[0]) === channelOf(wheel.bytes[0]);
      if ([...presses].some(shapes)) presses.add(wheel);
    }
    for (const { input } of missed) presses.delete(input);
    // A note belongs to one run only, but a pedal or wheel counts in each.
    for (const press of presses) {
      for (const take of this.taken.has(press) ? [] : this.takesOf(press))
        take.played.push({ tick: -Infinity, pass: 0, bytes: press.bytes });
      this.markTaken(press);
    }
    for (const { input } of missed) this.add(input, run.positionAt(input.playedAt));
  }

  private open(
    { filter, cycle: given }: Part,
    names: Pick<TakeUpdate, 'id' | 'group' | 'part'>,
    run: Run,
    { tick, pass }: Position,
  ): OpenTake {
    const elapsed = Math.round(run.elapsed({ tick, pass }));
    const phase = given ? modulo(Math.round(elapsed - given.origin), given.length) : 0;
    const cycle = given && { ...given, origin: elapsed - phase };
    const [start, loop] = cycle ? [phase, { start: 0, end: cycle.length }] : [tick, this.loop];
    const progress = { start, loop, reached: { tick: start, pass: 0 }, played: [], ended: false };
    return { ...names, ...progress, filter, run, cycle, firstPass: pass, latest: new Map() };
  }

  private end(): void {
    for (const take of this.takes) take.ended = true;
    this.ended.push(...this.takes.splice(0));
  }

  private takesOf({ device, bytes }: InputEvent): OpenTake[] {
    return this.takes.filter(({ filter }) => accepts(filter, device, bytes));
  }

  private inTake({ start, firstPass, run, cycle }: OpenTake, { tick, pass }: Position): Position {
    if (cycle) {
      const ticks = run.elapsed({ tick, pass }) - cycle.origin;
      const passes = Math.max(0, Math.floor(ticks / cycle.length));
      // The pattern will swing it again.
      return { tick: unswung(ticks - passes * cycle.length, cycle.swing, cycle.stepLength), pass: passes };
    }
    return pass < firstPass ? { tick: start, pass: 0 } : { tick, pass: pass - firstPass };
  }

  private markTaken(input: InputEvent): void {
    if (isNoteOn(input.bytes[0], input.bytes[2])) this.taken.add(input);
  }

  private add(input: InputEvent, position: Position): void {
    const { device, bytes } = input;
    this.markTaken(input);
    for (const take of this.takesOf(input)) {
      if (trails(take, input)) continue;
      // A followed clock's estimate can step back a little, but one input's messages must keep their order.
      const own = this.inTake(take, position);
      const ordered = later(take.latest.get(device) ?? own, own);
      take.latest.set(device, ordered);
      take.reached = later(take.reached, ordered);
      take.played.push({ ...ordered, bytes });
    }
  }
}
