import type { Millis, Ticks } from '../../common/units.ts';
import { Control } from '../../midi/messages.ts';
import type { Parameter } from '../../midi/parameters.ts';
import { type LanePoint, readLane, replacePoints } from '../../song/edit/lanes.ts';
import { placeOf, type Place, setOpening, trimmed } from '../../song/edit/mix.ts';
import { keepSelections } from '../../song/edit/selections.ts';
import { USUAL_VOLUME } from '../../song/render/levels.ts';
import { findTrack, type Song, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Recorder, TakeOptions } from '../recording/recorder.svelte.ts';

export const VOLUME: Parameter = { kind: 'cc', number: Control.volume };

/** A move takes the place of what the song had for this long after it, so that the two do not fight. */
const OVERRIDES: Millis = 250;
/** After a longer rest, the song's own moves in between are kept. */
const MAX_REST: Millis = 1000;

/** One knob's unbroken movement, or all of a fader's in a take. */
interface Run {
  /** As it was before the run. */
  readonly place: Place;
  readonly moves: LanePoint[];
  time: Millis;
}

/** With Record on, writes the mixer's moves into the song as they are made. They are one undo step with the take. */
export class MoveRecorder {
  private readonly runs = new Map<string, Run>();
  /** The points that each run of the take has written. */
  private readonly written = new Map<Run, readonly LanePoint[]>();
  private takeId = '';
  private last = { time: 0, tick: 0, ticksPerMilli: 0 };

  constructor(
    private readonly deps: Deps<'current' | 'engine' | 'transport'> & {
      recorder: Recorder;
      takeOptions: TakeOptions;
    },
  ) {
    deps.engine.reports.on(({ time, status, ticksPerMilli }) => {
      this.last = { time, tick: status.tick, ticksPerMilli };
      if (deps.transport.recording) return;
      // A take that replaces clears its stretch of the track as it ends, and with it these moves.
      if (deps.takeOptions.mode.value === 'replace') for (const run of this.written) this.restore(...run);
      this.written.clear();
    });
    deps.current.replaced.on(() => this.written.clear());
    $effect(() => {
      if (deps.current.redoLabel === 'Take') for (const undone of [this.written, this.runs]) undone.clear();
    });
  }

  get active(): boolean {
    return this.deps.transport.recording && this.deps.engine.status.state === 'playing';
  }

  turn(track: Track, channel: number, parameter: Parameter, value: number): void {
    const run = this.runWith(track, channel, parameter, value);
    const { moves } = run;
    const end = moves[moves.length - 1].tick + 1 + OVERRIDES * this.last.ticksPerMilli;
    this.write(run, moves, end);
  }

  /** Multiplies the song's own volume from here on, so that its fades survive. Returns that volume as it now is. */
  trim(track: Track, channel: number, gain: number): number {
    const { current } = this.deps;
    // Played again, the song must come back from this move to a known volume.
    if (!(placeOf(current.song, track, channel, VOLUME).points.tick[0] <= this.tickOn()))
      this.edit((song) => setOpening(song, track, channel, VOLUME, USUAL_VOLUME, 0));
    const run = this.runWith(track, channel, VOLUME, gain);
    const points = trimmed(run.place.points, run.moves);
    this.write(run, points, Infinity);
    return points.findLast(({ tick }) => tick <= run.moves[run.moves.length - 1].tick)?.value ?? 0;
  }

  private tickOn(): Ticks {
    const { engine, transport } = this.deps;
    const { time, tick, ticksPerMilli } = this.last;
    const end =
      transport.activeLoop && tick < transport.activeLoop.end ? transport.activeLoop.end - 1 : Infinity;
    return Math.max(0, Math.round(Math.min(end, tick + (engine.now() - time) * ticksPerMilli)));
  }

  private runWith(track: Track, channel: number, parameter: Parameter, value: number): Run {
    const { recorder, engine, current } = this.deps;
    if (this.takeId !== recorder.takeId) this.runs.clear();
    this.takeId = recorder.takeId;
    const [key, time] = [JSON.stringify([track.id, channel, parameter]), engine.now()];
    let run = this.runs.get(key);
    const [tick, lastTick = 0] = [this.tickOn(), run?.moves.at(-1)?.tick];
    // The position is an estimate, so a small step back is not a turn of the loop.
    const turned = tick < lastTick - OVERRIDES * this.last.ticksPerMilli;
    // A fader always scales the volume that the take began with: one that it has written as zero could not come back.
    if (!run || (parameter !== VOLUME && (turned || time - run.time > MAX_REST)))
      this.runs.set(
        key,
        (run = { place: placeOf(current.song, track, channel, parameter), moves: [], time }),
      );
    while (turned && (run.moves.at(-1)?.tick ?? -1) >= tick) run.moves.pop();
    const previous = run.moves.at(-1)?.tick ?? -1;
    if (tick <= previous) run.moves.pop();
    run.moves.push({ tick: Math.max(tick, previous), value });
    run.time = time;
    return run;
  }

  private write(run: Run, points: readonly LanePoint[], end: Ticks): void {
    this.written.set(run, points);
    this.put(run.place, points, end);
  }

  /** Puts a run's points back among those that the take has played in. */
  private restore({ place }: Run, points: readonly LanePoint[]): void {
    const track = findTrack(this.deps.current.song, place.track.id);
    const range = { start: points[0].tick, end: points[points.length - 1].tick + 1 };
    const { tick = [], value = [] } = track ? readLane(track, place.lane, range) : {};
    const own = new Set(points.map((point) => point.tick));
    const played = tick.flatMap((at, i) => (own.has(at) ? [] : { tick: at, value: value[i] }));
    this.put(
      place,
      [...points, ...played].sort((a, b) => a.tick - b.tick),
      range.end,
    );
  }

  private put({ track: { id }, lane }: Place, points: readonly LanePoint[], end: Ticks): void {
    this.edit((song) =>
      keepSelections(song, id, (own) => replacePoints(own, id, lane, { start: points[0].tick, end }, points)),
    );
  }

  private edit(change: (song: Song) => Song): void {
    this.deps.current.edit('Take', change, this.deps.recorder.takeId);
  }
}
