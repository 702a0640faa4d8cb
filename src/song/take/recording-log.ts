import type { Ticks } from '../../common/units.ts';
import { swingOf } from '../effects/swing.ts';
import { findTrack, type Song, type TickRange } from '../song.ts';
import type { Target } from './commit.ts';
import type { JamSpan } from './jam.ts';
import { TakeLog } from './log.ts';
import type { Move } from './moves.ts';
import type { Take, TakePlan } from './passes.ts';
import type { Played, TakePlace } from './played.ts';
import { type Change, type Sent, type SentMessages } from './sent.ts';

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
  readonly sent?: Sent;
  /** What a setlist's entry added to the song's transposition. */
  readonly cueTranspose?: number;
  /** True if the song went round by itself, and its ticks run on from lap to lap. */
  readonly repeats?: boolean;
  /** True if the song was playing already. */
  readonly joined?: boolean;
  /** Given, the spans before this pass were a false start. */
  readonly firstPass?: number;
  readonly punch?: TickRange;
}

export const spansOf = ({ spans, open }: Pick<RecordingUpdate, 'spans' | 'open'>): JamSpan[] =>
  spans.concat(open ?? []);

export type KeptTake = Take & Pick<TakeUpdate, 'id' | 'target' | 'ended'>;

const retimedRange = <Own extends TickRange>(own: Own, move: (tick: Ticks) => Ticks): Own => ({
  ...own,
  start: Math.max(0, move(own.start)),
  end: move(own.end),
});

function retimedTake({ log, plan, reached, ...take }: KeptTake, move: (tick: Ticks) => Ticks): TakeUpdate {
  const played = log.tick.map((tick, row) => ({
    tick: move(tick),
    pass: log.pass[row],
    bytes: log.messages.at(row),
    muted: log.muted.has(row),
    sentAs: log.sentAs[row],
  }));
  const [loop, punch] = [plan.loop, plan.punch].map((own) => own && retimedRange(own, move));
  return {
    ...take,
    played,
    plan: { ...plan, start: Math.max(0, move(plan.start)), loop, punch },
    reached: { ...reached, tick: move(reached.tick) },
  };
}

/** Notes that pile up in a loop or a pattern are heard again under each change of setting, so there the last one holds. */
export const pilesUp = ({ target, reached }: KeptTake): boolean =>
  target.pattern !== undefined || reached.pass > 0;

/** A take as it must be written to keep its timing, if its track's swing has changed since it began. */
export function underSwing(song: Song, take: KeptTake): KeptTake {
  const { feel, loop, punch } = take.plan;
  const { swing, stepLength = feel?.stepLength } = findTrack(song, take.target.id)?.settings ?? {};
  if (!feel || (feel.swing === swing && feel.stepLength === stepLength) || pilesUp(take)) return take;
  const [was, now] = [swingOf(song, feel), swingOf(song, { swing, stepLength })];
  const { played, plan, ...rest } = retimedTake(take, (tick) =>
    Number.isFinite(tick) ? now.written(was.heard(Math.round(tick))) : tick,
  );
  const log = new TakeLog();
  for (const message of played) log.add(message);
  return { ...rest, log, plan: { ...plan, loop, punch } };
}

/** All that the engine did between Record and its end: a take for each track that was played, the jam and the mixer's moves. */
export class RecordingLog {
  readonly takes = new Map<number, KeptTake>();
  readonly moves: Move[] = [];
  latest: Omit<RecordingUpdate, 'takes' | 'spans' | 'moves' | 'sent'> = {};
  readonly sent: { changes: Change[]; tracks: SentMessages[] } = { changes: [], tracks: [] };
  private readonly closed: JamSpan[] = [];

  get spans(): JamSpan[] {
    const { open, firstPass = 0 } = this.latest;
    return spansOf({ spans: this.closed, open }).filter(({ pass }) => pass >= firstPass);
  }

  add({ takes, spans, moves, sent, ...latest }: RecordingUpdate): this {
    for (const { played, ...take } of takes) {
      const log = this.takes.get(take.id)?.log ?? new TakeLog();
      for (const message of played) log.add(message);
      this.takes.set(take.id, { ...take, log });
    }
    for (const span of spans) this.closed.push(span);
    for (const move of moves) this.moves.push(move);
    for (const change of sent?.changes ?? []) this.sent.changes.push(change);
    for (const batch of sent?.tracks ?? []) this.sent.tracks.push(batch);
    this.latest = latest;
    return this;
  }

  /** The same on other ticks. With `keysOnly`, it has just its takes. */
  retimed(move: (tick: Ticks) => Ticks, keysOnly = false): RecordingLog {
    const takes = [...this.takes.values()].map((take) =>
      // A pattern's ticks are its own.
      retimedTake(take, take.target.pattern === undefined || keysOnly ? move : (tick) => tick),
    );
    if (keysOnly) return new RecordingLog().add({ takes, spans: [], moves: [] });
    const spans = this.spans.map((span) => ({
      ...retimedRange(span, move),
      zero: span.zero && move(span.zero),
      launched: span.launched.map((own) => ({ ...own, origin: move(own.origin) })),
    }));
    const moves = this.moves.map((own) => ({ ...own, tick: Math.max(0, move(own.tick)) }));
    return new RecordingLog().add({
      ...this.latest,
      open: undefined,
      takes,
      spans: spans.filter(({ end }) => end > 0),
      moves,
      sent: this.sent,
    });
  }
}
