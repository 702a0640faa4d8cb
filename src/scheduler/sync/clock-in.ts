import { type Message, Status } from '../../midi/messages.ts';
import type { Millis } from '../../common/units.ts';
import { dropout, type Follower, type FollowerTransport, type Lock, type Pulses } from './follower.ts';
import { PulseFilter } from './pulse-filter.ts';

/** Silence for this long, or for two pulses if that is longer, means that the clock is gone. */
const DROPOUT: Millis = 300;
/** How far past the last pulse the song may run on trust. It covers the look-ahead and the largest offset. */
const FREEWHEEL: Millis = 350;
const PULSES_TO_LOCK = 12;

/** Follows MIDI clock. The position is the count of pulses; the filter only says when each will fall. */
export class ClockIn implements Follower {
  private readonly filter: PulseFilter;
  private lastPulse: Millis = -Infinity;
  /** Between Start or Continue and Stop. */
  private rolling = false;
  /** The quarter notes at the newest pulse are `origin + filter.index / 24`. */
  private origin = 0;

  constructor(private readonly transport: FollowerTransport) {
    this.filter = new PulseFilter(2500 / transport.score().tempo.bpmAt(transport.position()));
  }

  get lock(): Lock {
    return this.filter.size === 0 ? 'waiting' : this.filter.size < PULSES_TO_LOCK ? 'locking' : 'locked';
  }

  get bpm(): number | undefined {
    return this.filter.size > 1 ? 2500 / this.filter.period : undefined;
  }

  get pulses(): Pulses | undefined {
    return this.lock === 'locked' ? this.filter : undefined;
  }

  receive(message: Message, time: Millis): void {
    switch (message[0]) {
      case Status.clock:
        return this.pulse(time);
      case Status.start:
        this.locate(0);
        this.rolling = true;
        return;
      case Status.continue:
        this.rolling = true;
        return;
      case Status.stop:
        this.rolling = false;
        return this.halt(false);
      case Status.songPosition:
        return this.locate((message[1] | (message[2] << 7)) / 4);
    }
  }

  check(now: Millis): void {
    const limit = Math.max(dropout(this.transport, DROPOUT), 2 * this.filter.period);
    if (this.filter.size === 0 || now - this.lastPulse < limit) return;
    if (this.transport.running()) this.transport.notify({ kind: 'sync-lost' });
    this.halt(false);
    this.filter.restart();
  }

  /** A source that sends clock but no Start can be joined by hand. */
  join(): void {
    if (this.filter.size > 0) this.rolling = true;
  }

  leave(): void {
    this.rolling = false;
  }

  private pulse(time: Millis): void {
    const { filter, transport } = this;
    this.check(time);
    const starts = this.rolling && !transport.running();
    // Some sources restart their pulses at Start; others run straight through it.
    if (starts && Math.abs(time - filter.timeOf(filter.index + 1)) > filter.period / 4) filter.restart();
    filter.add(time);
    this.lastPulse = time;
    if (!starts) return;

    const tick = transport.position();
    const origin = transport.score().tempo.quartersAt(tick);
    const first = filter.index;
    this.origin = origin - first / 24;
    const countOf = (index: number): number => origin + (index - first) / 24;
    transport.run(tick, {
      counts: 'quarters',
      timeOf: (quarters) => filter.timeOf(first + (quarters - origin) * 24),
      countAt: (when) => countOf(filter.indexAt(when)),
      playedCountAt: (when) => countOf(filter.playedIndexAt(when)),
      // With one pulse the tempo is only a guess, so nothing that belongs to the next is sent.
      limit: () => countOf(filter.index + (filter.size < 2 ? 0.999 : 1 + FREEWHEEL / filter.period)),
    });
  }

  /** Stops where the next pulse would have played, which is where Continue goes on. */
  private halt(resumes: boolean): void {
    if (this.transport.running()) this.transport.halt(this.origin + (this.filter.index + 1) / 24, resumes);
  }

  private locate(quarters: number): void {
    this.halt(true);
    this.transport.locate(this.transport.score().tempo.tickAtQuarters(quarters));
  }
}
