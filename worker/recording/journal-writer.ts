import type { Millis } from '../../src/common/units.ts';
import { isJam } from '../../src/song/take/jam.ts';
import { type RecordingUpdate, spansOf } from '../../src/song/take/recording-log.ts';
import { joinedSent } from '../../src/song/take/sent.ts';
import { journalChunk, type JournalHeader } from '../../src/store/journal-format.ts';
import type { Journal } from '../../src/store/journal.ts';

/** While something is being played; and otherwise, when only the recording's length is new. */
const WRITE_EVERY = { playing: 100, resting: 500 };
const RETRY_EVERY: Millis = 5000;

/** Two updates as one. */
function joined(first: RecordingUpdate | undefined, next: RecordingUpdate): RecordingUpdate {
  if (!first) return next;
  const takes = new Map(first.takes.map((take) => [take.id, take]));
  for (const take of next.takes)
    takes.set(take.id, { ...take, played: (takes.get(take.id)?.played ?? []).concat(take.played) });
  return {
    ...next,
    takes: [...takes.values()],
    spans: first.spans.concat(next.spans),
    moves: first.moves.concat(next.moves),
    sent: first.sent ? joinedSent([first.sent, next.sent]) : next.sent,
  };
}

/** Appends a recording to the journal as it is played. It runs in the worker, so it keeps up while the page is frozen. */
export class JournalWriter {
  /** True while the last write has failed. */
  failing = false;
  /** Resolves once all writes so far have ended. */
  written: Promise<void> = Promise.resolve();
  private entry:
    | { readonly id: string; chunks: number; waiting?: RecordingUpdate; begun?: boolean; wroteAt: Millis }
    | undefined;

  constructor(private readonly journal: Pick<Journal, 'append'>) {}

  add(
    header: JournalHeader,
    update: RecordingUpdate,
    { keysDown, over }: { keysDown: boolean; over?: boolean },
    now: Millis,
  ): void {
    if (this.entry?.id !== header.id)
      [this.entry, this.failing] = [{ id: header.id, chunks: 0, wroteAt: -Infinity }, false];
    const { entry } = this;
    const waiting = (entry.waiting = joined(entry.waiting, update));
    const jams = isJam(spansOf(waiting));
    const hasNews =
      jams ||
      waiting.sent !== undefined ||
      waiting.moves.length > 0 ||
      waiting.takes.some(({ played }) => played.length > 0);
    // A recording with nothing in it leaves nothing to recover.
    if (!(entry.begun ||= hasNews)) return;
    const due = this.failing
      ? RETRY_EVERY
      : WRITE_EVERY[hasNews || keysDown || waiting.open?.silent.length ? 'playing' : 'resting'];
    // The page saves a change at once, and a crash must not leave the song with one that the journal lacks.
    const urgent = over || (!this.failing && update.sent?.changes.length);
    if (now - entry.wroteAt < due && !urgent) return;
    entry.wroteAt = now;
    this.written = this.written.then(async () => {
      const batch = entry.waiting;
      entry.waiting = undefined;
      try {
        if (batch) await this.journal.append(header, entry.chunks, journalChunk(batch));
        entry.chunks += Number(batch !== undefined);
        this.failing = false;
      } catch {
        this.failing = true;
        entry.waiting = entry.waiting ? joined(batch, entry.waiting) : batch;
      }
    });
  }
}
