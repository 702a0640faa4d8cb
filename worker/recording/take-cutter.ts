import type { Millis, Ticks } from '../../src/common/units.ts';
import { isAtRest, registerOf, restOf, settingKey } from '../../src/midi/controllers.ts';
import { Control, isNoteOn, Status } from '../../src/midi/messages.ts';
import { isRelease } from '../../src/midi/sounding.ts';
import type { Player } from '../../src/protocol/players.ts';
import type { PlayedEvent, RecordEvent, Run, StreamEvent } from '../../src/scheduler/live/event-stream.ts';
import type { Position } from '../../src/scheduler/time/timebase.ts';
import type { Swing } from '../../src/song/effects/swing.ts';
import { modulo } from '../../src/song/patterns/clips.ts';
import type { TickRange } from '../../src/song/song.ts';
import type { Target } from '../../src/song/take/commit.ts';
import type { TakePlan } from '../../src/song/take/passes.ts';
import type { Played } from '../../src/song/take/played.ts';
import type { TakeUpdate } from '../../src/song/take/recording-log.ts';
import { HeldControls, isKey } from './held-controls.ts';

/** Longer than the page lets a worker stay silent, so no press of Record can be older. */
const KEPT_FOR: Millis = 10_000;

/** What a take on a track goes by, as things stand. */
export interface Part {
  swing: Swing;
  /** Given, it goes into a looping pattern, and counts its ticks and passes in that, whatever the song does. */
  readonly cycle?: Cycle;
  describe(
    takeId: number,
    channel: number | undefined,
  ): { target: Target; plan: Omit<TakePlan, 'start' | 'loop'> };
}

interface Cycle {
  readonly pattern: number;
  /** Where it starts a pass, as `Run.elapsed` counts. */
  readonly origin: Ticks;
  readonly length: Ticks;
  readonly stepLength: Ticks;
}

/** The tracks that are being played. Without an id, the take makes a new one. */
export interface Parts {
  players(): readonly Player[];
  partOf(trackId: number | undefined): Part;
}

interface OpenTake extends Part {
  readonly id: number;
  readonly player: Player;
  readonly run: Run;
  readonly start: Ticks;
  /** The run's pass in which it began. A cycle's origin is that of the pattern's. */
  readonly firstPass: number;
  loop: TickRange | undefined;
  reached: Position;
  readonly played: Played[];
  /** The position of its last message by each path. */
  readonly latest: { held?: Position; thru?: Position };
  /** In one that took over from another, until its first note: the pedals and wheels that have yet to come back. */
  leftOver?: Set<number>;
}

/** Whether a message only ends what the take before began. That alone must not make a take, which could replace a pattern. */
function trails(take: OpenTake, { bytes }: PlayedEvent): boolean {
  if (isNoteOn(bytes[0], bytes[2])) take.leftOver = undefined;
  if (!take.leftOver) return false;
  return (
    bytes[0] < Status.control ||
    take.leftOver[isAtRest(bytes) ? 'delete' : 'has'](settingKey(bytes[0], bytes[1]))
  );
}

const later = (a: Position, b: Position): Position =>
  b.pass > a.pass || (b.pass === a.pass && b.tick >= a.tick) ? b : a;

/** Cuts what is played into takes. While recording is on, each run is one take for each track, unless its loop is moved. */
export class TakeCutter {
  /** The loop that is switched on. It is the take's own until the first turn settles that. */
  loop: TickRange | undefined;
  private recording: RecordEvent | undefined;
  private count = 0;
  private readonly takes = new Map<number | undefined, OpenTake>();
  private ended: OpenTake[] = [];
  private run: Run | undefined;
  /** How often the run has turned, as of the last event. */
  turns = 0;
  private readonly held = new HeldControls();
  private readonly taken = new WeakSet<PlayedEvent>();
  /** Playing that is in no take. Record can reach the worker after the notes that follow it. */
  private recent: { event: PlayedEvent; press?: PlayedEvent }[] = [];

  constructor(private readonly parts: Parts) {}

  get keysDown(): boolean {
    return this.held.keysDown;
  }

  /** `run` is the one that holds after the event. Returns where takes have begun, if any have. */
  apply(event: StreamEvent, run: Run | undefined): Position | undefined {
    if (event.kind === 'start' || event.kind === 'stop' || event.kind === 'jump') {
      this.reach({ tick: event.kind === 'jump' ? event.from : event.tick, pass: this.turns });
      this.turns = 0;
    }
    this.run = run;
    if (event.kind === 'played') return void this.play(event);
    if (event.kind === 'moment') return void this.follow({ tick: event.tick, pass: this.turns }, true);
    if (event.kind === 'input' || event.kind === 'move' || event.kind === 'false-start') return undefined;
    if (event.kind === 'turn') return void this.turn(event.loop);
    if (event.kind === 'record') [this.recording, this.count] = [event, 0];
    else if (event.kind === 'record-end') {
      this.reach(event.position);
      this.recording = undefined;
    }
    for (const take of this.takes.values()) this.end(take);
    if (!run || !this.recording) return undefined;
    const { since, repeats, pass: walked = 0 } = this.recording;
    const { tick, pass } = since > run.time ? run.positionAt(since) : { tick: run.tick, pass: 0 };
    // A song that goes round by itself was already bound to turn, and so the take begins after that.
    if (event.kind === 'record' && repeats && pass < walked - run.firstPass)
      return this.begin(run, { tick: 0, pass: walked - run.firstPass });
    return this.begin(run, { tick: pass > 0 ? tick : Math.max(run.tick, tick), pass });
  }

  /** Says how far the run has got, with all input up to there applied. Takes begin and end as tracks come to be played or not. */
  reach(position: Position | undefined): void {
    if (!position || !this.recording || !this.run) return;
    const players = this.parts.players();
    for (const [trackId, take] of this.takes) {
      take.reached = later(take.reached, this.inTake(take, position));
      const held = this.held.on(trackId);
      if (players.some((player) => player.trackId === trackId) || held.some(isKey)) continue;
      // Thru has put its wheels back.
      for (const { bytes } of held) take.played.push({ ...take.reached, bytes: restOf(bytes) ?? bytes });
      this.held.forget(trackId);
      this.end(take);
    }
    for (const player of players) if (!this.takes.has(player.trackId)) this.open(player, this.run, position);
    this.follow(position);
  }

  /** For a frame that failed, and may have lost releases. */
  forgetKeys(): void {
    this.held.clear();
  }

  /** The takes that have ended since the last call, and then those that go on. */
  updates(): TakeUpdate[] {
    const ended = this.ended.splice(0);
    return [...ended, ...this.takes.values()].map((take) => {
      const { id, start, reached, cycle, player } = take;
      const isOver = ended.includes(take);
      if (reached.pass === 0 && !isOver && !cycle) take.loop = this.loop;
      const { target, plan } = take.describe(id, player.channel);
      return {
        id,
        target,
        plan: { ...plan, start, loop: take.loop },
        reached,
        played: take.played.splice(0),
        ended: isOver,
      };
    });
  }

  /** Starts a new take for each whose pattern has another length now, has given way to another, or was `launched` again. */
  private follow(position: Position | undefined, launched = false): void {
    for (const take of position ? [...this.takes.values()] : []) {
      const { cycle: old, run, player } = take;
      const { cycle } = old ? this.parts.partOf(player.trackId) : take;
      if (!position || !old || !cycle) continue;
      // The launcher runs a little ahead, and a note that is a little early belongs to the new pattern.
      const begun = run.elapsed(position) > cycle.origin - cycle.stepLength / 2;
      const changed =
        cycle.pattern === old.pattern
          ? cycle.length !== old.length ||
            (launched && begun && (cycle.origin - old.origin) % old.length !== 0)
          : begun;
      if (!changed) continue;
      take.reached = later(take.reached, this.inTake(take, position));
      this.end(take);
      // A modulation wheel stays where it is put, so its next move is a new one.
      const held = this.held
        .on(player.trackId)
        .filter(
          ({ bytes }) => bytes[0] >= Status.control && registerOf(bytes[0], bytes[1]) !== Control.modulation,
        );
      this.open(player, run, position).leftOver = new Set(
        held.map(({ bytes }) => settingKey(bytes[0], bytes[1])),
      );
    }
  }

  private play(event: PlayedEvent): void {
    const { bytes, playedAt, position } = event;
    const press = this.held.apply(event);
    if (isNoteOn(bytes[0], bytes[2])) this.follow(position);
    if (this.recording && position) return this.add(event, position);
    if (event.held) return;
    this.recent.push({ event, press });
    // A take that waits for its sync source keeps all since Record.
    if (!this.recording && playedAt - this.recent[0].event.playedAt > 2 * KEPT_FOR)
      this.recent = this.recent.filter((own) => playedAt - own.event.playedAt < KEPT_FOR);
  }

  private turn(loop: TickRange): void {
    const pass = ++this.turns;
    for (const take of [...this.takes.values()]) {
      if (take.cycle || pass <= take.firstPass) continue;
      const moved = loop.start !== take.loop?.start || loop.end !== take.loop.end;
      if (pass - take.firstPass === 1 || !moved) take.loop = loop;
      else {
        take.reached = { tick: loop.end, pass: pass - 1 - take.firstPass };
        this.end(take);
      }
    }
    this.reach({ tick: loop.start, pass });
  }

  private begin(run: Run, position: Position): Position {
    const { since = 0 } = this.recording ?? {};
    for (const player of this.parts.players()) this.open(player, run, position);
    const missed = this.recent.splice(0).filter(({ event }) => event.playedAt >= since);
    // A note belongs to one run only, but a pedal or wheel counts in each.
    for (const press of this.held.sounding(missed.flatMap(({ press }) => press ?? []))) {
      const isOpening = !press.held && !this.taken.has(press) && !missed.some(({ event }) => event === press);
      if (isOpening) this.add(press, position, true);
    }
    for (const { event } of missed) this.add(event, run.positionAt(event.playedAt));
    return position;
  }

  private open(player: Player, run: Run, { tick, pass }: Position): OpenTake {
    const part = this.parts.partOf(player.trackId);
    const elapsed = Math.round(run.elapsed({ tick, pass }));
    const phase = part.cycle ? modulo(Math.round(elapsed - part.cycle.origin), part.cycle.length) : 0;
    const cycle = part.cycle && { ...part.cycle, origin: elapsed - phase };
    const [start, loop] = cycle
      ? [phase, { start: 0, end: cycle.length }]
      : [pass > 0 ? tick : Math.max(run.tick, tick), this.loop];
    const take = {
      ...part,
      id: this.count++,
      player,
      run,
      start,
      loop,
      cycle,
      firstPass: pass,
      reached: { tick: start, pass: 0 },
      played: [],
      latest: {},
    };
    this.takes.set(player.trackId, take);
    return take;
  }

  private end(take: OpenTake): void {
    this.takes.delete(take.player.trackId);
    this.ended.push(take);
  }

  /** Playback will swing what is kept, so that is where it would be written. */
  private inTake({ firstPass, run, cycle, swing }: OpenTake, position: Position): Position {
    const pass = Math.max(position.pass, firstPass);
    const elapsed = run.elapsed({ ...position, tick: swing.written(position.tick) });
    if (!cycle) return { tick: elapsed - run.elapsed({ tick: 0, pass }), pass: pass - firstPass };
    const passes = Math.max(0, Math.floor((elapsed - cycle.origin) / cycle.length));
    return { tick: elapsed - cycle.origin - passes * cycle.length, pass: passes };
  }

  /** With `opens`, it was down before the take began. */
  private add(event: PlayedEvent, position: Position, opens = false): void {
    const { player, bytes, muted, sentAs } = event;
    if (isNoteOn(bytes[0], bytes[2])) this.taken.add(event);
    const take =
      this.takes.get(player.trackId) ??
      (isRelease(bytes) ? undefined : this.run && this.open(player, this.run, position));
    if (!take || trails(take, event)) return;
    if (opens) return void take.played.push({ tick: -Infinity, pass: 0, bytes, muted, sentAs });
    // Passes that pile up are played back under the swing as it is now.
    const part = take.cycle || take.reached.pass > 0 ? this.parts.partOf(player.trackId) : take;
    if (part.cycle?.pattern === take.cycle?.pattern) take.swing = part.swing;
    // A followed clock's estimate can step back a little, but the messages must keep their order.
    const own = this.inTake(take, position);
    // An effect's keys are placed a little ahead, which must not delay what thru plays.
    const path = event.held ? 'held' : 'thru';
    const place = (take.latest[path] = later(take.latest[path] ?? own, own));
    take.reached = later(take.reached, place);
    take.played.push({ ...place, bytes, muted, sentAs });
  }
}
