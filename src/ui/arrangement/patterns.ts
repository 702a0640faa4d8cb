import type { Deps } from '../../app/core.ts';
import type { TickRange } from '../../song/song.ts';

/** The ways to start one pattern of a format 2 song. */
export class PatternPlayer {
  constructor(private readonly deps: Deps<'current' | 'engine' | 'transport'>) {}

  private listeners: (() => void)[] = [];

  /** Starts the pattern at the next bar line. Unless it loops, the patterns after it follow. */
  queue(range: TickRange, loop: boolean): void {
    const { transport } = this.deps;
    this.clearEnd();
    transport.queue(range.start);
    transport.setLoop(loop ? range : undefined);
    if (!transport.running) void transport.play();
  }

  /** Plays the pattern from its start at once, and stops at its end. */
  playOnce({ start, end }: TickRange): void {
    const { current, engine, transport } = this.deps;
    if (transport.recording) return transport.seek(start);
    this.clearEnd();
    transport.setLoop(undefined);
    transport.seek(start);
    transport.endAt(end);
    let started = false;
    this.listeners = [
      current.replaced.on(() => this.clearEnd()),
      transport.ended.on(() => this.clearEnd()),
      engine.reports.on(({ status }) => {
        if (status.state !== 'stopped') started = true;
        else if (started) this.clearEnd();
      }),
    ];
    void transport.play();
  }

  /** Lets the song run to its own end again. */
  private clearEnd(): void {
    if (this.listeners.length === 0) return;
    for (const stopListening of this.listeners.splice(0)) stopListening();
    this.deps.transport.endAt(undefined);
  }
}
