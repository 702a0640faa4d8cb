import type { Ticks } from '../../common/units.ts';
import type { TickRange } from '../song.ts';
import type { Target } from './commit.ts';
import type { JamSpan } from './jam.ts';
import { TakeLog } from './log.ts';
import type { Move } from './moves.ts';
import type { Take, TakePlan } from './passes.ts';
import type { Played, TakePlace } from './played.ts';

/** A take as it stands, with what has been played in it since the last update. */
export interface TakeUpdate {
  /** Unique in its recording. */
  readonly id: number;
  readonly target: Target;
  readonly plan: TakePlan;
  readonly reached: TakePlace;
  readonly played: readonly Played[];
  readonly ended: boolean;
}

/** What is new in a recording. The page and the journal are given the same. */
export interface RecordingUpdate {
  readonly takes: readonly TakeUpdate[];
  /** The spans that have ended, and the one that goes on. */
  readonly spans: readonly JamSpan[];
  readonly open?: JamSpan;
  readonly moves: readonly Move[];
  /** True if the song went round by itself, and its ticks run on from lap to lap. */
  readonly repeats?: boolean;
  /** True if the song was playing already. */
  readonly joined?: boolean;
  readonly punch?: TickRange;
}

export type KeptTake = Take & Pick<TakeUpdate, 'id' | 'target' | 'ended'>;

/** All that the engine did between Record and its end: a take for each track that was played, the jam and the mixer's moves. */
export class RecordingLog {
  readonly takes = new Map<number, KeptTake>();
  readonly moves: Move[] = [];
  latest: Omit<RecordingUpdate, 'takes' | 'spans' | 'moves'> = {};
  private readonly closed: JamSpan[] = [];

  get spans(): JamSpan[] {
    return this.closed.concat(this.latest.open ?? []);
  }

  add({ takes, spans, moves, ...latest }: RecordingUpdate): this {
    for (const { played, ...take } of takes) {
      const log = this.takes.get(take.id)?.log ?? new TakeLog();
      for (const message of played) log.add(message);
      this.takes.set(take.id, { ...take, log });
    }
    for (const span of spans) this.closed.push(span);
    for (const move of moves) this.moves.push(move);
    this.latest = latest;
    return this;
  }

  /** The same on other ticks. With `keysOnly`, it has just its takes. */
  retimed(move: (tick: Ticks) => Ticks, keysOnly = false): RecordingLog {
    const range = <Own extends TickRange>(own: Own): Own => ({
      ...own,
      start: Math.max(0, move(own.start)),
      end: move(own.end),
    });
    const takes = [...this.takes.values()].map(({ log, plan, reached, ...take }): TakeUpdate => {
      // A pattern's ticks are its own.
      const to = take.target.pattern === undefined || keysOnly ? move : (tick: Ticks): Ticks => tick;
      const played = log.tick.map((tick, row) => ({
        tick: to(tick),
        pass: log.pass[row],
        bytes: log.messages.at(row),
        muted: log.muted.has(row),
      }));
      const [loop, punch] = [plan.loop, plan.punch].map((own) => (own && to === move ? range(own) : own));
      const start = Math.max(0, to(plan.start));
      return {
        ...take,
        played,
        plan: { ...plan, start, loop, punch },
        reached: { ...reached, tick: to(reached.tick) },
      };
    });
    if (keysOnly) return new RecordingLog().add({ takes, spans: [], moves: [] });
    const spans = this.spans.map((span) => ({
      ...range(span),
      launched: span.launched.map((own) => ({ ...own, origin: move(own.origin) })),
    }));
    const moves = this.moves.map((own) => ({ ...own, tick: Math.max(0, move(own.tick)) }));
    return new RecordingLog().add({
      ...this.latest,
      open: undefined,
      takes,
      spans: spans.filter(({ end }) => end > 0),
      moves,
    });
  }
}
