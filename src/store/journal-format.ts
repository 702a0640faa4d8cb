// What the take journal stores. Later releases must go on reading it: tests/store holds a sample of each version.
import { joinBytes } from '../common/bytes.ts';
import { splitMessages } from '../midi/messages.ts';
import { buildEvents } from '../song/events.ts';
import { findMeta, Meta, metaEvent } from '../song/meta.ts';
import { makeTrack, type Song } from '../song/song.ts';
import { RecordingLog, type RecordingUpdate, type TakeUpdate } from '../song/take/recording-log.ts';

/** An entry is a whole recording. Before version 3 it was one take, and each chunk a `StoredTake`. */
export const JOURNAL_VERSION = 3;

export interface JournalHeader {
  readonly version: number;
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly songId: string;
  readonly songName: string;
  /** The song's division, tempo and meter, so that the take can be played without it. */
  readonly division: number;
  readonly timeline: readonly { tick: number; type: number; payload: readonly number[] }[];
}

/** The last chunk that has a take gives its plan, its target and how far it got. */
interface StoredTake extends Omit<TakeUpdate, 'played'> {
  /** Whole messages, joined; a tick, a pass and what it was sent as (or 0) for each, and the indexes of those that were muted. */
  readonly bytes: Uint8Array;
  readonly ticks: readonly number[];
  readonly passes: readonly number[];
  readonly sentAs?: readonly number[];
  readonly muted?: readonly number[];
}

export interface JournalChunk extends Omit<RecordingUpdate, 'takes'> {
  readonly takes: readonly StoredTake[];
}

export interface JournalEntry {
  readonly header: JournalHeader;
  readonly chunks: readonly (JournalChunk | StoredTake)[];
}

/** A recording with all that is needed to put it into its song, or to stand alone. */
export interface Journalled {
  readonly header: JournalHeader;
  readonly log: RecordingLog;
}

export function journalHeader(
  id: string,
  startedAt: number,
  open: { id: string; name: string; song: Song },
): JournalHeader {
  const timeline = [Meta.timeSignature, Meta.tempo].flatMap((type) =>
    findMeta(open.song, type).map(({ tick, payload }) => ({ tick, type, payload: [...payload] })),
  );
  const { division } = open.song;
  return {
    version: JOURNAL_VERSION,
    id,
    startedAt,
    songId: open.id,
    songName: open.name,
    division,
    timeline,
  };
}

export const journalChunk = (update: RecordingUpdate): JournalChunk => ({
  ...update,
  takes: update.takes.map(({ played, ...take }) => ({
    ...take,
    bytes: joinBytes(played.map(({ bytes }) => bytes)),
    ticks: played.map(({ tick }) => tick),
    passes: played.map(({ pass }) => pass),
    sentAs: played.some(({ sentAs }) => sentAs) ? played.map(({ sentAs = 0 }) => sentAs) : undefined,
    muted: played.flatMap(({ muted }, index) => (muted ? index : [])),
  })),
});

export function readEntry({ header, chunks }: JournalEntry): Journalled {
  if (header.version > JOURNAL_VERSION)
    throw new RangeError('It was recorded by a newer version of Tickwire.');
  if (chunks.length === 0) throw new RangeError('Its journal holds nothing that was played.');
  const log = new RecordingLog();
  for (const stored of chunks) {
    const chunk = 'takes' in stored ? stored : { takes: [{ ...stored, id: 0 }], spans: [], moves: [] };
    const takes = chunk.takes.map(({ bytes, ticks, passes, sentAs = [], muted = [], ...take }) => ({
      ...take,
      played: splitMessages(bytes).map((own, i) => ({
        tick: ticks[i],
        pass: passes[i],
        bytes: own,
        sentAs: sentAs[i] || undefined,
        muted: muted.includes(i),
      })),
    }));
    log.add({ ...chunk, takes });
  }
  return { header, log };
}

/** A song with only the tempo and meter that a take was played to. */
export function timelineSong({ division, timeline }: JournalHeader): Song {
  const events = buildEvents(timeline.map(({ tick, type, payload }) => metaEvent(tick, type, payload)));
  return { format: 1, division, tracks: [makeTrack(0, events)] };
}
