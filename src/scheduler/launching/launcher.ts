// What each track plays in the place of its arrangement, and what waits to. It is handed on as a song with those clips
// in it, so nothing that plays or chases knows of launching. Ticks are those of the pass that is being played.
import type { Ticks } from '../../common/units.ts';
import { setFill } from '../../song/edit/fills.ts';
import { clipAt, modulo } from '../../song/patterns/clips.ts';
import { ENDLESS, findTrack, type Song, type TickRange } from '../../song/song.ts';
import type { Moment } from '../../song/take/jam.ts';
import { withStretches } from '../../song/take/stretch.ts';
import { barLineAt } from '../../song/time/meter-map.ts';
import type { LaunchTiming } from '../settings.ts';
import { endOfPass, launchTime, originInStep, patternOf, SLACK } from './launch-timing.ts';
import type { Launch, LaunchStatus, LaunchTarget } from './launches.ts';

/** What a track plays from `start` until its next entry. */
interface Entry {
  readonly to: LaunchTarget;
  readonly start: Ticks;
  /** Where its first pass starts. */
  readonly origin: Ticks;
  /** The patterns that the track played before, the latest first. What they set on its synth is still in force. */
  readonly earlier: readonly number[];
  /** Given if it was launched before the last start or jump: where that went to. */
  readonly joinedAt?: Ticks;
  /** True if it loops only for a take that goes into it. */
  readonly forTake?: boolean;
}

interface Waiting {
  readonly launch: Launch;
  readonly at: Ticks;
}

/** A track can wait for one pattern and one mute. */
const keyOf = (launch: Launch): string => `${launch.trackId} ${'muted' in launch}`;

/** Of entries, earlier patterns and fills. */
const KEPT = 8;

const patternIn = ({ to }: Pick<Entry, 'to'>): number | undefined =>
  typeof to === 'number' ? to : undefined;

export class Launcher {
  /** By track id, what a take goes into, with its origin in elapsed ticks. These outlast the take, whose input may be on its way. */
  readonly recordedInto = new Map<number, { pattern: number; origin: Ticks }>();
  /** By track id, since the last start or jump. */
  private readonly lists = new Map<number, readonly Entry[]>();
  /** By `keyOf`. */
  private readonly waiting = new Map<string, Waiting>();
  /** The tracks whose pattern a take goes into. */
  private readonly held = new Set<number>();
  /** Where Fill was last held. While it is, the last has no end. */
  private fills: readonly TickRange[] = [];
  /** The ticks that jumps have taken back since the start. */
  private shift: Ticks = 0;
  private pausedAt: Ticks | undefined;

  /** By track id. */
  get playing(): Map<number, Entry> {
    const last = [...this.lists].map(([trackId, list]) => [trackId, list[list.length - 1]] as const);
    return new Map(last.filter(([, { to }]) => to !== 'arrangement'));
  }

  /** While anything is launched, the song does not end. */
  get active(): boolean {
    const waits = [...this.waiting.values()].some(
      ({ launch }) => 'to' in launch && launch.to !== 'arrangement',
    );
    return waits || this.playing.size > 0;
  }

  /** Whether a track has left its arrangement, or will have once what waits is done. */
  endsLaunched(trackId: number): boolean {
    const { launch } = this.waiting.get(keyOf({ trackId, to: 'stop' })) ?? {};
    return launch && 'to' in launch ? launch.to !== 'arrangement' : this.playing.has(trackId);
  }

  get filling(): boolean {
    return this.fills.at(-1)?.end === ENDLESS;
  }

  clear(): void {
    for (const all of [this.lists, this.waiting, this.held]) all.clear();
  }

  setFill(on: boolean, tick: Ticks): void {
    const closed = this.fills.slice(-KEPT).map(({ start, end }) => ({ start, end: Math.min(end, tick) }));
    this.fills = on ? [...closed, { start: tick, end: ENDLESS }] : closed;
  }

  dropDeleted(song: Song): void {
    const isGone = (trackId: number, to: LaunchTarget): boolean =>
      typeof to === 'number' && !patternOf(song, trackId, to);
    for (const [trackId, list] of this.lists) {
      if (!findTrack(song, trackId)) this.lists.delete(trackId);
      else
        this.lists.set(
          trackId,
          list.map((entry) => (isGone(trackId, entry.to) ? { ...entry, to: 'stop' } : entry)),
        );
    }
    for (const [key, { launch }] of this.waiting)
      if (!findTrack(song, launch.trackId) || ('to' in launch && isGone(launch.trackId, launch.to)))
        this.waiting.delete(key);
  }

  /** Without a `tick` the transport is stopped. Launches that are made together take effect together. */
  request(
    song: Song,
    launches: readonly Launch[],
    timing: LaunchTiming,
    tick?: Ticks,
    loop?: TickRange,
  ): void {
    const { playing } = this;
    const times = launches.map(({ trackId }) =>
      tick === undefined ? ENDLESS : launchTime(song, trackId, playing.get(trackId), timing, tick, loop),
    );
    const last = Math.max(...times);
    // Patterns that end apart would take the new ones off the beat, so those wait for the bar line after.
    const at = times.some((time) => time < last) ? launchTime(song, -1, undefined, 'bar', last, loop) : last;
    for (const launch of launches) {
      const callsOff =
        'muted' in launch && launch.muted === !!findTrack(song, launch.trackId)?.settings.muted;
      if (callsOff) this.waiting.delete(keyOf(launch));
      else this.waiting.set(keyOf(launch), { launch, at });
    }
  }

  /** Loops a pattern for a take, unless it is launched already. With `jams`, that counts as launching it. */
  hold(song: Song, trackId: number, pattern: number, tick: Ticks, jams: boolean): void {
    const key = keyOf({ trackId, to: pattern });
    const { launch } = this.waiting.get(key) ?? {};
    this.held.add(trackId);
    if (this.playing.get(trackId)?.to !== pattern) {
      const asked = launch && 'to' in launch && launch.to === pattern && this.waiting.delete(key);
      const forTake = !asked && (!jams || clipAt(findTrack(song, trackId)?.clips, tick)?.pattern === pattern);
      this.add(song, trackId, {
        to: pattern,
        start: tick,
        origin: originInStep(song, trackId, pattern, tick),
        forTake,
      });
    }
    this.noteRecorded();
  }

  /** Ends a track's hold. */
  release(song: Song, trackId: number, tick: Ticks): void {
    if (this.held.delete(trackId) && this.playing.get(trackId)?.forTake)
      this.add(song, trackId, { to: 'arrangement', start: tick, origin: tick });
  }

  /** The tracks that record into a pattern which turns in a range, and where. */
  turnsIn(song: Song, from: Ticks, to: Ticks): [trackId: number, tick: Ticks][] {
    return [...this.held].flatMap((trackId) => {
      const { to: pattern, origin = 0 } = this.playing.get(trackId) ?? {};
      const turn = endOfPass(origin, patternOf(song, trackId, pattern)?.length ?? ENDLESS, from);
      return turn < to ? [[trackId, turn]] : [];
    });
  }

  /** Patterns keep their place through a jump. */
  jump(from: Ticks, to: Ticks): void {
    const by = Math.round(to - from);
    this.shift -= by;
    this.join(to, (_, { origin }) => origin + by);
    for (const [key, { launch, at }] of this.waiting) this.waiting.set(key, { launch, at: at + by });
    this.fills = this.fills.map(({ start, end }) => ({
      start: start + by,
      end: end === ENDLESS ? end : end + by,
    }));
  }

  /** `shift` is that of the pass that was heard last, which a jump that was only scheduled may have left. */
  pause(tick: Ticks, shift: Ticks): void {
    this.jump(tick + shift - this.shift, (this.pausedAt = tick));
    for (const [key, { launch }] of this.waiting) this.waiting.set(key, { launch, at: ENDLESS });
  }

  /** For a new run: patterns go on where they paused, or else take up the beat of the place. Returns the mutes that were waiting. */
  start(song: Song, tick: Ticks): Launch[] {
    const bar = barLineAt(song, tick);
    // A launch goes back to the bar line, and a master's song position to a sixteenth.
    const paused = this.pausedAt !== undefined && barLineAt(song, this.pausedAt) === bar;
    [this.shift, this.pausedAt] = [0, undefined];
    this.join(tick, (trackId, { to, origin, joinedAt }) =>
      paused && joinedAt !== undefined && origin <= tick ? origin : originInStep(song, trackId, to, tick),
    );
    this.fills = this.filling ? [{ start: tick, end: ENDLESS }] : [];
    const mutes = this.carryOut(
      song,
      [...this.waiting.values()].map(({ launch }) => ({ launch, at: bar })),
    );
    this.join(tick, (_, { origin }) => origin);
    this.noteRecorded();
    return mutes;
  }

  /** When there is next a launch to carry out. */
  nextAt(song: Song, tick: Ticks): Ticks {
    if (this.lists.size + this.waiting.size === 0) return Infinity;
    return Math.min(...this.coming(song, tick).map(({ at }) => at));
  }

  /** Carries out the launches that are due, and returns the mutes among them. */
  advance(song: Song, tick: Ticks): Launch[] {
    return this.carryOut(
      song,
      this.coming(song, tick).filter(({ at }) => at <= tick + SLACK),
    );
  }

  /** The song with the clips that are in effect, those that wait included. */
  inEffect(arranged: Song, tick: Ticks): Song {
    const lists = new Map(this.lists);
    for (const { launch, at } of this.coming(arranged, tick))
      if ('to' in launch && at < ENDLESS)
        lists.set(launch.trackId, [
          ...(lists.get(launch.trackId) ?? []),
          { to: launch.to, start: at, origin: at, earlier: [] },
        ]);
    let song = arranged;
    for (const [trackId, list] of lists) {
      const entries =
        list[0].joinedAt === undefined ? list : [...this.past(arranged, trackId, list[0]), ...list];
      entries.forEach(({ start, origin, joinedAt, ...entry }, index) => {
        const end = entries[index + 1]?.start ?? ENDLESS;
        if (entry.to !== 'arrangement')
          song = withStretches(song, [{ trackId, pattern: patternIn(entry), start, end, origin, joinedAt }]);
      });
    }
    return this.fills.reduce((filled, range) => setFill(filled, range, true), song);
  }

  moment(): Omit<Moment, 'silent'> {
    const playing = [...this.playing];
    return {
      launched: playing.map(([trackId, entry]) => ({
        trackId,
        pattern: patternIn(entry),
        origin: entry.origin,
      })),
      jams: playing.some(([, { forTake }]) => !forTake),
      fill: this.filling,
    };
  }

  /** `elapsed` is the tick that is heard, plus the shift of its pass. */
  status(song: Song, elapsed: Ticks | undefined): LaunchStatus | undefined {
    const [launched, tick] = [this.playing, elapsed === undefined ? undefined : elapsed - this.shift];
    if (launched.size + this.waiting.size === 0 && !this.filling) return undefined;
    const lengthOn = (trackId: number): Ticks | undefined =>
      patternOf(song, trackId, launched.get(trackId)?.to)?.length;
    const playing = [...launched].map(([trackId, entry]) => ({
      trackId,
      pattern: patternIn(entry),
      phase: modulo(Math.max(0, (tick ?? entry.origin) - entry.origin), lengthOn(trackId) ?? 1),
    }));
    // A pattern that follows shows as waiting in the last pass before it.
    const soon = this.coming(song, tick ?? 0).filter(
      ({ launch, at }) =>
        this.waiting.has(keyOf(launch)) || at - (tick ?? -Infinity) <= (lengthOn(launch.trackId) ?? 0),
    );
    return { playing, waiting: soon.map(({ launch }) => launch), filling: this.filling };
  }

  /** The launches that wait, and on the other tracks those that follow by themselves. */
  private coming(song: Song, tick: Ticks): Waiting[] {
    const following = [...this.playing].flatMap(([trackId, { to, origin }]): Waiting[] => {
      const { follow, length = 0 } = patternOf(song, trackId, to) ?? {};
      const launch = { trackId, to: follow?.pattern ?? 'stop' } as const;
      if (!follow || this.waiting.has(keyOf(launch)) || this.held.has(trackId)) return [];
      return [{ launch, at: endOfPass(origin, length, tick, follow.passes) }];
    });
    return [...this.waiting.values(), ...following];
  }

  private carryOut(song: Song, due: readonly Waiting[]): Launch[] {
    for (const { launch, at } of due) {
      this.waiting.delete(keyOf(launch));
      if ('to' in launch) this.add(song, launch.trackId, { to: launch.to, start: at, origin: at });
    }
    this.noteRecorded();
    return due.map(({ launch }) => launch).filter((launch) => 'muted' in launch);
  }

  private add(song: Song, trackId: number, entry: Omit<Entry, 'earlier'>): void {
    const before = this.playing.get(trackId);
    const arranged = findTrack(song, trackId)?.clips?.filter(({ start }) => start < entry.start) ?? [];
    const played = before
      ? [patternIn(before) ?? [], before.earlier].flat()
      : arranged.map(({ pattern }) => pattern).reverse();
    const list = this.lists.get(trackId) ?? [];
    // The oldest entry that is kept stands for all before it.
    const kept =
      list.length < 2 * KEPT
        ? list
        : [{ ...list[KEPT], joinedAt: list[KEPT].start }, ...list.slice(KEPT + 1)];
    this.lists.set(trackId, [...kept, { ...entry, earlier: [...new Set(played)].slice(0, KEPT) }]);
  }

  /** Makes what is playing the whole of each list, from a tick on. */
  private join(tick: Ticks, originOf: (trackId: number, entry: Entry) => Ticks): void {
    const { playing } = this;
    this.lists.clear();
    for (const [trackId, entry] of playing) {
      const origin = originOf(trackId, entry);
      this.lists.set(trackId, [{ ...entry, start: origin, origin, joinedAt: tick }]);
    }
  }

  /** What a track that was joined is taken to have played since the song's start: a pass of each earlier pattern. */
  private past(song: Song, trackId: number, { start, earlier }: Entry): Entry[] {
    const entries: Entry[] = [];
    let at = start;
    for (const to of earlier) {
      at -= patternOf(song, trackId, to)?.length ?? 0;
      entries.unshift({ to, start: at, origin: at, earlier: [] });
    }
    return [{ to: 'stop', start: Math.min(0, at), origin: 0, earlier: [] }, ...entries];
  }

  /** A take follows its track from one pattern to the next. */
  private noteRecorded(): void {
    for (const [trackId, { to, origin }] of this.playing)
      if (this.held.has(trackId) && typeof to === 'number')
        this.recordedInto.set(trackId, { pattern: to, origin: origin + this.shift });
  }
}
