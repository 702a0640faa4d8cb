import type { StreamEvent } from '../../scheduler/live/event-stream.ts';
import type { Millis } from '../../common/units.ts';
import type { TickRange } from '../../song/song.ts';
import { CaptureBuffer } from '../../song/take/capture-buffer.ts';
import type { Deps } from '../core.ts';
import { keepCaptured } from './keep-captured.ts';

/** Holds what was played lately, and makes a take of it on request. */
export class Capture {
  /** True once there is anything to keep. */
  ready = $state(false);
  private readonly buffer = new CaptureBuffer();
  private run: { loop?: TickRange } = {};
  /** The page's clock less the worker's, which starts afresh when the worker is replaced. */
  private offset: Millis | undefined;

  constructor(private readonly deps: Deps<'clock' | 'current' | 'devices' | 'engine' | 'notices' | 'thru'>) {
    const { engine, current, clock } = deps;
    engine.reports.on(({ events, time }) => {
      const offset = (this.offset ??= clock.now() - time);
      for (const event of events) this.apply(event, offset);
    });
    engine.restarted.on(() => (this.offset = undefined));
    current.replaced.on(() => this.buffer.unplace());
  }

  /** Adds the last `span` of playing to the song, or without one the last phrase. */
  async keep(span?: Millis): Promise<void> {
    const { engine } = this.deps;
    await engine.drain();
    const now = engine.now() + (this.offset ?? 0);
    const from = span === undefined ? this.buffer.phraseStart() : now - span;
    keepCaptured(this.deps, this.buffer, from, now);
  }

  private apply(event: StreamEvent, offset: Millis): void {
    const { loop } = this.run;
    if (event.kind === 'start' || event.kind === 'jump') this.run = {};
    else if (event.kind === 'turn') {
      if (loop && (loop.start !== event.loop.start || loop.end !== event.loop.end)) this.run = {};
      this.run.loop = event.loop;
    } else if (event.kind === 'input' && event.performed) {
      this.buffer.add({
        time: event.playedAt + offset,
        bytes: event.bytes,
        device: event.device,
        place: event.position,
        run: this.run,
      });
      this.ready = true;
    }
  }
}
