import { createSubscriber } from 'svelte/reactivity';
import type { Clock } from '../../../worker/clock.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import type { FrameRate } from '../../midi/timecode.ts';
import type { PositionContext, PositionMode } from '../../song/time/position.ts';
import { songFrameRate } from '../../song/time/tempo-map.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import type { Engine, Report } from './engine.svelte.ts';

/** The playhead runs no further than this past the last report. */
const MAX_GUESS: Millis = 500;
/** A position this far from the expected one is shown at once. */
const JUMP: Millis = 60;
const STEP_EVERY: Millis = 34;

/** The position as it is drawn. Each frame that is drawn costs more than all else, so it changes as seldom as will do. */
export class Playhead {
  /** Changes three to five times a second, on the beat and on even parts of it. */
  readout = $state<Ticks>(0);
  /** By track id, a bit for each channel whose activity light is on. They change with the readout. */
  activeTracks = $state.raw<ReadonlyMap<number, number>>(new Map());
  /** 0 unless the song is playing. */
  ticksPerMilli = $state(0);
  readonly mode;
  readonly frameRate: FrameRate = $derived.by(() =>
    this.devices.frameRate.value === 'file' ? songFrameRate(this.current.song) : this.devices.frameRate.value,
  );
  /** For `formatPosition` and `parsePosition`. */
  readonly context: PositionContext = $derived.by(() => ({
    song: this.current.song,
    mode: this.mode.value,
    rate: this.frameRate,
    markers: [...this.current.info.markers, ...this.current.info.cuePoints],
  }));

  private stepped = $state<Ticks>(0);
  private watched = false;
  private readonly watch = createSubscriber(() => {
    this.watched = true;
    return () => (this.watched = false);
  });
  private cancelStep: (() => void) | undefined;
  private last = { time: -Infinity, tick: 0 };
  private struck = new Map<number, number>();

  constructor(
    private readonly clock: Clock,
    preferences: Preferences,
    private readonly current: Current,
    private readonly devices: Devices,
    private readonly engine: Engine,
  ) {
    this.mode = preferences.define<PositionMode>('positionMode', 'bars');
    engine.reports.on((report) => {
      this.read(report);
      this.cancelStep?.();
      this.step(report);
    });
  }

  /** The same as the readout, but carried forward 30 times a second while anything on screen shows it. */
  get tick(): Ticks {
    this.watch();
    return this.stepped;
  }

  /** How long ago the readout was true. */
  age(): Millis {
    return Math.max(0, this.engine.now() - this.last.time);
  }

  private read({ status, time, ticksPerMilli, step, activeTracks }: Report): void {
    const playing = status.state === 'playing';
    for (const [id, channels] of activeTracks) this.struck.set(id, channels | (this.struck.get(id) ?? 0));
    const expected = this.last.tick + (time - this.last.time) * this.ticksPerMilli;
    if (playing && step === undefined && Math.abs(status.tick - expected) < JUMP * this.ticksPerMilli) return;
    const tick = step ?? status.tick;
    this.last = { time: time - (ticksPerMilli && (status.tick - tick) / ticksPerMilli), tick };
    [this.readout, this.ticksPerMilli] = [tick, playing ? ticksPerMilli : 0];
    const lit = playing ? this.struck : new Map<number, number>();
    if (
      lit.size !== this.activeTracks.size ||
      [...lit].some(([id, channels]) => this.activeTracks.get(id) !== channels)
    )
      this.activeTracks = lit;
    this.struck = new Map();
  }

  private step(report: Report): void {
    const { status, time, ticksPerMilli } = report;
    const elapsed = Math.min(MAX_GUESS, this.engine.now() - time);
    const playing = status.state === 'playing';
    this.stepped = status.tick + (playing ? elapsed * ticksPerMilli : 0);
    if (playing && this.watched && elapsed < MAX_GUESS)
      this.cancelStep = this.clock.after(STEP_EVERY, () => this.step(report));
  }
}
