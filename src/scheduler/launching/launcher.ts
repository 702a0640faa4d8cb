// Which pattern each track plays in the place of its arrangement, and what waits to. Its ticks are elapsed ones: the
// song's, plus what jumps have taken back, so that a pattern keeps its place when the song loops.
import type { Ticks } from '../../common/units.ts';
import type { Message } from '../../midi/messages.ts';
import { clipAt, modulo } from '../../song/patterns/clips.ts';
import { findPattern, findTrack, type Song, type TickRange } from '../../song/song.ts';
import { endOfPass, launchTime, originInStep, patternOf, type Place, SLACK } from './launch-timing.ts';
import type { Launch, LaunchEvent, LaunchStatus, LaunchTarget } from './launches.ts';
import type { Score } from '../score/score.ts';
import type { LaunchTiming } from '../settings.ts';

interface Playing {
  readonly pattern: number | undefined;
  /** Where its first pass starts. */
  readonly origin: Ticks;
  readonly serial: number;
  /** The patterns that the track has played since it left its arrangement, the latest first. */
  readonly earlier?: readonly (number | undefined)[];
  /** While the transport is stopped: the tick at which it did. */
  readonly pausedAt?: Ticks;
  /** Whether the program of the pattern that follows it has gone out. */
  announced?: boolean;
}

interface Waiting {
  readonly launch: Launch;
  readonly at: Ticks;
  announced?: boolean;
}

interface Outcome {
  readonly programs: { device: string; message: Message }[];
  readonly events: LaunchEvent[];
}

function programOf({ sources }: Score, trackId: number, id: LaunchTarget | undefined): Message | undefined {
  const source = sources.get(trackId);
  return source?.audible && typeof id === 'number' ? source.passes(id)?.program : undefined;
}

/** A track can wait for one pattern and one mute. */
const keyOf = (launch: Launch): string => `${launch.trackId} ${'muted' in launch}`;

/** A note can outlast the fill that it began in, but hardly this many more. */
const FILLS_KEPT = 8;

export class Launcher {
  /** By track id. */
  readonly playing = new Map<number, Playing>();
  /** By `keyOf`. */
  private readonly waiting = new Map<string, Waiting>();
  /** Where Fill was last held. While it is, the last has no end. */
  fills: readonly TickRange[] = [];
  /** By track id: the pattern that a take goes into, and whether only the take launched it. */
  private readonly held = new Map<number, { pattern: number; own: boolean }>();
  private serial = 0;
  /** By track id, what a take goes into. These outlast the hold, since its input may still be on its way. */
  readonly recordedInto = new Map<number, Playing>();

  /** While anything is launched, the song does not end. */
  get active(): boolean {
    return (
      this.playing.size > 0 ||
      [...this.waiting.values()].some(({ launch }) => 'to' in launch && launch.to !== 'arrangement')
    );
  }

  clear(): void {
    this.playing.clear();
    this.waiting.clear();
    this.held.clear();
  }

  get filling(): boolean {
    return this.fills.at(-1)?.end === Infinity;
  }

  setFill(on: boolean, elapsed: Ticks): void {
    const closed = this.fills
      .slice(-FILLS_KEPT)
      .map(({ start, end }) => ({ start, end: Math.min(end, elapsed) }));
    this.fills = on ? [...closed, { start: elapsed, end: Infinity }] : closed;
  }

  /** Forgets what is gone from a song. */
  follow(song: Song): void {
    for (const [trackId, playing] of this.playing) {
      const track = findTrack(song, trackId);
      if (!track) this.playing.delete(trackId);
      else if (playing.pattern !== undefined && !findPattern(track, playing.pattern))
        this.playing.set(trackId, { ...playing, pattern: undefined });
    }
    for (const [key, { launch }] of this.waiting)
      if (
        'to' in launch &&
        typeof launch.to === 'number' &&
        !findPattern(findTrack(song, launch.trackId), launch.to)
      )
        this.waiting.delete(key);
  }

  /** The program that launching has chosen for a track that is heard, in the place of its arrangement's. */
  program(score: Score, trackId: number): Message | undefined {
    const playing = this.playing.get(trackId);
    const { launch, announced } = this.waiting.get(`${trackId} false`) ?? { ...playing, launch: undefined };
    const next =
      launch && 'to' in launch ? launch.to : patternOf(score, trackId, playing?.pattern)?.follow?.pattern;
    const played = playing?.pattern === undefined ? [] : [playing.pattern, ...(playing.earlier ?? [])];
    return [announced ? next : undefined, ...played].map((id) => programOf(score, trackId, id)).find(Boolean);
  }

  /** Without a `place` the transport is stopped. Launches that are made together take effect together. */
  request(score: Score, launches: readonly Launch[], timing: LaunchTiming, place: Place | undefined): void {
    const times = launches.map(({ trackId }) =>
      place ? launchTime(score, trackId, this.playing.get(trackId), timing, place) : -Infinity,
    );
    const last = Math.max(...times);
    // Patterns that end apart would take the new ones off the beat, so those wait for the bar line after.
    const at =
      place && times.some((time) => time < last)
        ? launchTime(score, -1, undefined, 'bar', { ...place, tick: last - place.shift })
        : last;
    for (const launch of launches) this.waiting.set(keyOf(launch), { launch, at });
  }

  /** Loops a pattern for a take, in step with its clip if one is playing, unless it is launched already. */
  hold(
    score: Score,
    { trackId, pattern }: { trackId: number; pattern: number },
    place: Place | undefined,
  ): void {
    const waiting = this.waiting.get(`${trackId} false`)?.launch;
    const launched = this.playing.get(trackId)?.pattern === pattern;
    if (waiting && 'to' in waiting && waiting.to === pattern && !launched)
      this.waiting.delete(`${trackId} false`);
    this.held.set(trackId, { pattern, own: !launched });
    if (!launched)
      this.playing.set(trackId, this.inStep(score, trackId, pattern, place ?? { tick: 0, shift: 0 }));
    this.noteRecorded(score);
  }

  /** While a take goes into a track's pattern: the number of the pass at a tick. */
  passOfTake(score: Score, trackId: number, elapsed: Ticks): number | undefined {
    const { pattern, origin = 0 } = (this.held.has(trackId) && this.playing.get(trackId)) || {};
    const length = patternOf(score, trackId, pattern)?.length;
    return length && Math.floor((elapsed - origin) / length);
  }

  /** Whether a track has left its arrangement for more than the length of a take. */
  hasLaunched(trackId: number): boolean {
    return this.playing.has(trackId) && !this.held.get(trackId)?.own;
  }

  letGo(): void {
    for (const [trackId, { own, pattern }] of this.held)
      if (own && this.playing.get(trackId)?.pattern === pattern) this.playing.delete(trackId);
    this.held.clear();
  }

  /** Comes before a start's set-up, which must be the arrangement's on the tracks that are going back to it. */
  returnNow(): void {
    for (const { launch } of this.waiting.values())
      if ('to' in launch && launch.to === 'arrangement') this.playing.delete(launch.trackId);
  }

  pause({ tick, shift }: Place): void {
    for (const [trackId, playing] of this.playing)
      this.playing.set(trackId, { ...playing, origin: playing.origin - shift, pausedAt: tick });
  }

  /** For a new run: patterns go on where they paused, or else take up the beat of the place. What was waiting takes effect. */
  start(score: Score, tick: Ticks): Outcome {
    const outcome: Outcome = { programs: [], events: [] };
    const place = { tick, shift: 0 };
    const { meter } = score;
    const { bar } = meter.positionAt(tick);
    for (const [trackId, { pattern, origin, earlier, pausedAt }] of this.playing) {
      // A launch goes back to the bar line, and a master's song position to a sixteenth.
      const resumes = pausedAt !== undefined && origin <= tick && meter.positionAt(pausedAt).bar === bar;
      const playing = {
        ...this.inStep(score, trackId, pattern, place),
        earlier,
        ...(resumes && { origin }),
      };
      this.playing.set(trackId, playing);
      if (this.waiting.has(`${trackId} false`)) continue;
      this.announce(score, trackId, this.program(score, trackId), outcome);
      if (this.held.get(trackId)?.own) continue;
      outcome.events.push({
        kind: 'launch',
        trackId,
        to: pattern ?? 'stop',
        tick,
        offset: tick - playing.origin,
        resumed: true,
      });
    }
    for (const waiting of this.waiting.values())
      this.carryOut(
        score,
        { ...waiting, announced: false, at: Math.round(meter.tickAt(bar)) },
        tick,
        tick,
        outcome,
      );
    this.waiting.clear();
    this.noteRecorded(score);
    this.fills = this.filling ? [{ start: tick, end: Infinity }] : [];
    if (this.filling) outcome.events.push({ kind: 'fill', on: true, tick });
    return outcome;
  }

  /** When there is next a program to send, or a launch to carry out. */
  nextAt(score: Score, elapsed: Ticks): Ticks {
    if (this.playing.size + this.waiting.size === 0) return Infinity;
    return Math.min(
      ...this.coming(score, elapsed).map((waiting) =>
        waiting.announced ? waiting.at : waiting.at - this.leadOf(score, waiting),
      ),
    );
  }

  /** Does all that is due. `tick` is the same place in the song's ticks. */
  advance(score: Score, elapsed: Ticks, tick: Ticks): Outcome {
    const outcome: Outcome = { programs: [], events: [] };
    for (const waiting of this.coming(score, elapsed)) {
      const { launch, at } = waiting;
      const key = keyOf(launch);
      if (at <= elapsed + SLACK) {
        this.waiting.delete(key);
        this.carryOut(score, waiting, elapsed, tick, outcome);
      } else if (
        'to' in launch &&
        !waiting.announced &&
        at - this.leadOf(score, waiting) <= elapsed + SLACK
      ) {
        this.announce(score, launch.trackId, programOf(score, launch.trackId, launch.to), outcome);
        Object.assign(this.waiting.get(key) ?? this.playing.get(launch.trackId) ?? {}, { announced: true });
      }
    }
    return outcome;
  }

  status(score: Score, elapsed: Ticks | undefined): LaunchStatus | undefined {
    if (this.playing.size + this.waiting.size === 0 && !this.filling) return undefined;
    const playing = [...this.playing].map(([trackId, { pattern, origin }]) => ({
      trackId,
      pattern,
      phase: modulo(
        Math.max(0, (elapsed ?? origin) - origin),
        patternOf(score, trackId, pattern)?.length ?? 1,
      ),
    }));
    // A pattern that follows shows as waiting in the last pass before it.
    const soon = this.coming(score, elapsed ?? 0).filter(({ launch, at }) => {
      const length = patternOf(score, launch.trackId, this.playing.get(launch.trackId)?.pattern)?.length ?? 0;
      return this.waiting.has(keyOf(launch)) || (elapsed !== undefined && at - elapsed <= length);
    });
    return { playing, waiting: soon.map(({ launch }) => launch), filling: this.filling };
  }

  /** The launches that wait, and on the other tracks those that follow by themselves. */
  private coming(score: Score, elapsed: Ticks): Waiting[] {
    const following = [...this.playing].flatMap(([trackId, { pattern, origin, announced }]): Waiting[] => {
      const { follow, length = 0 } = patternOf(score, trackId, pattern) ?? {};
      if (!follow || this.waiting.has(`${trackId} false`) || this.held.has(trackId)) return [];
      return [
        {
          launch: { trackId, to: follow.pattern ?? 'stop' },
          at: endOfPass(origin, length, elapsed, follow.passes),
          announced,
        },
      ];
    });
    return [...this.waiting.values(), ...following];
  }

  private leadOf(score: Score, { launch }: Waiting): Ticks {
    const pattern = 'to' in launch ? patternOf(score, launch.trackId, launch.to) : undefined;
    return pattern?.program === undefined ? 0 : (pattern.programLead ?? 0);
  }

  private announce(score: Score, trackId: number, message: Message | undefined, { programs }: Outcome): void {
    const source = score.sources.get(trackId);
    if (source && message) programs.push({ device: source.device, message });
  }

  /** A take follows its track from one pattern to the next. */
  private noteRecorded(score: Score): void {
    for (const [trackId, playing] of this.playing) {
      const pattern = patternOf(score, trackId, playing.pattern);
      if (this.held.has(trackId) && pattern) this.recordedInto.set(trackId, playing);
    }
  }

  private carryOut(
    score: Score,
    { launch, at, announced }: Waiting,
    elapsed: Ticks,
    tick: Ticks,
    outcome: Outcome,
  ): void {
    const { trackId } = launch;
    if (!findTrack(score.song, trackId)) return;
    if ('muted' in launch) return void outcome.events.push({ kind: 'mute', ...launch, tick });
    const pattern = patternOf(score, trackId, launch.to);
    const origin = Math.round(at);
    const before = this.playing.get(trackId) ?? clipAt(findTrack(score.song, trackId)?.clips, tick - 1);
    const earlier = [...new Set([before?.pattern, ...(this.playing.get(trackId)?.earlier ?? [])])];
    if (launch.to === 'arrangement') this.playing.delete(trackId);
    else
      this.playing.set(trackId, {
        pattern: pattern?.id,
        origin,
        serial: ++this.serial,
        earlier,
      });
    this.noteRecorded(score);
    Object.assign(this.held.get(trackId) ?? {}, { own: false });
    if (!announced) this.announce(score, trackId, programOf(score, trackId, launch.to), outcome);
    const to = pattern?.id ?? (launch.to === 'arrangement' ? launch.to : 'stop');
    outcome.events.push({ kind: 'launch', trackId, to, tick, offset: elapsed - origin, resumed: false });
  }

  private inStep(score: Score, trackId: number, pattern: number | undefined, place: Place): Playing {
    return { pattern, origin: originInStep(score, trackId, pattern, place), serial: ++this.serial };
  }
}
