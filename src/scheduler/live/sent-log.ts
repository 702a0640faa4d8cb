import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal, type Message, Status } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggiator.ts';
import { transposersOf } from '../../song/effects/chain.ts';
import { homeKey } from '../../song/effects/transposer.ts';
import { outputChannels } from '../../song/notes.ts';
import {
  audibility,
  emptySong,
  findPattern,
  findTrack,
  settingsIn,
  type Song,
  type Track,
} from '../../song/song.ts';
import { editedTicks } from '../../song/take/gaps.ts';
import { packed } from '../../song/take/played.ts';
import {
  type Change,
  CUT,
  fingerprint,
  type Gap,
  type NoteSettings,
  type Sent,
} from '../../song/take/sent.ts';

/** Of changes, and of each track's messages. Past it, the older half goes. */
const MAX_ROWS = 2 ** 17;
/** More ticks than any run has. */
const RUN: Ticks = 2 ** 36;

/** Each batch holds all of a track's gaps. Past this many, all that came before is one. */
const MAX_GAPS = 32;

/** By track id: the settings that decide its notes, and as text those and its transposers'. */
const settingsOf = memoize((song: Song) => {
  const isAudible = audibility(song);
  function describe(track: Track): { was: NoteSettings; text: string } {
    const { transpose = 0, velocityScale = 1, swing = 0.5, stepLength, channels } = settingsIn(song, track);
    const was = {
      ...{ transpose, velocityScale, swing, stepLength: swing === 0.5 ? undefined : stepLength },
      arpeggiator: arpeggiatorOf(track.settings),
      silent:
        channels && isAudible(track) ? outputChannels(track).filter((own) => !isAudible(track, own)) : [],
    };
    const transposers = transposersOf(song, track).map(({ id, settings }) => [
      id,
      settings.transpose ?? 0,
      homeKey(settings),
    ]);
    return { was, text: JSON.stringify([was, song.seed, transposers]) };
  }
  return new Map(song.tracks.map((track) => [track.id, describe(track)]));
});

const patternsEdited = (old: Track, track: Track): boolean =>
  (old.patterns ?? []).some((was) => {
    const now = findPattern(track, was.id) ?? was;
    return (['events', 'length', 'swing'] as const).some((name) => was[name] !== now[name]);
  });

/** A growing list's entries that a reader has not had. `dropped` have gone from its front. */
const unread = <Item>(list: readonly Item[], dropped: number, read: number): Item[] =>
  list.slice(Math.max(0, read - dropped));

interface TrackLog {
  readonly at: Ticks[];
  readonly messages: number[];
  dropped: number;
  since: Ticks;
  gaps: readonly Gap[];
}

/** Holds the notes that each track has sent lately, in case a change means that the song cannot play them again. */
export class SentLog {
  /** The play count of this run's elapsed tick 0. */
  base: Ticks = 0;
  private song = emptySong();
  private readonly tracks = new Map<number, TrackLog>();
  private readonly changes: Change[] = [];
  private droppedChanges = 0;

  /** A player that cannot record is not `on`, and logs nothing. */
  constructor(private readonly on: boolean) {}

  startRun(): void {
    this.base += RUN;
    this.cut(-RUN / 2);
  }

  clear(): void {
    this.tracks.clear();
    this.droppedChanges += this.changes.splice(0).length;
  }

  /** Ticks here are elapsed ones. */
  add(trackId: number, tick: Ticks, message: Message): void {
    if (this.on && (message[0] < Status.keyPressure || isHoldPedal(message[0], message[1])))
      this.push(trackId, tick, packed(message));
  }

  /** For when notes are released by other means. */
  cut(tick: Ticks): void {
    for (const trackId of this.tracks.keys()) this.push(trackId, tick, CUT);
  }

  /** For when what a track has sent so far is not all that it should play. */
  forget(trackId: number, tick: Ticks): void {
    this.track(trackId).since = this.base + tick;
  }

  /** For a stall, in which notes were cut and ticks passed over. */
  skip(from: Ticks, to: Ticks): void {
    this.cut(to);
    for (const { id } of this.song.tracks) this.addGap(id, { from: this.base + from, to: this.base + to });
  }

  /** Notes what differs from the last version of the song. Without a tick, the song stands. */
  follow(song: Song, tick: Ticks | undefined): void {
    const before = this.song;
    this.song = song;
    for (const track of before === song || !this.on ? [] : song.tracks) {
      const old = findTrack(before, track.id);
      const at = tick ?? RUN / 2;
      if (!old) this.forget(track.id, at);
      else if (fingerprint(old) !== fingerprint(track))
        this.addGap(track.id, { from: 0, to: this.base + at, edited: editedTicks(old, track) });
      if (!old || tick === undefined) continue;
      const { was, text } = settingsOf(before).get(track.id) ?? {};
      const edit = text === settingsOf(song).get(track.id)?.text;
      const sources = [track, ...transposersOf(song, track)];
      if (!edit || sources.some((own) => patternsEdited(findTrack(before, own.id) ?? own, own)))
        this.change({ at: tick, trackId: track.id, edit, was });
    }
  }

  change(change: Change): void {
    if (this.changes.push({ ...change, at: this.base + change.at }) > MAX_ROWS)
      this.droppedChanges += this.changes.splice(0, MAX_ROWS / 2).length;
  }

  /** Returns a function that gives what is new of the changes from a play count on, and of those tracks' messages. */
  reader(from: Ticks): () => Sent | undefined {
    let changesRead = 0;
    const read = new Map<number, { count: number; since?: Ticks; gaps?: readonly Gap[] }>();
    return () => {
      const changes = unread(this.changes, this.droppedChanges, changesRead).filter(({ at }) => at >= from);
      changesRead = this.droppedChanges + this.changes.length;
      for (const change of changes)
        if ('trackId' in change && !read.has(change.trackId)) read.set(change.trackId, { count: 0 });
      const tracks = [...read].flatMap(([trackId, had]) => {
        const [{ at, messages, dropped, since, gaps }, track] = [
          this.track(trackId),
          findTrack(this.song, trackId),
        ];
        if (!track || (had.count === dropped + at.length && had.since === since && had.gaps === gaps))
          return [];
        read.set(trackId, { count: dropped + at.length, since, gaps });
        const rows = { at: unread(at, dropped, had.count), messages: unread(messages, dropped, had.count) };
        return { trackId, since, gaps, arrangement: fingerprint(track), ...rows };
      });
      return changes.length + tracks.length > 0 ? { changes, tracks } : undefined;
    };
  }

  private track(trackId: number): TrackLog {
    let track = this.tracks.get(trackId);
    if (!track) this.tracks.set(trackId, (track = { at: [], messages: [], dropped: 0, since: 0, gaps: [] }));
    return track;
  }

  private addGap(trackId: number, gap: Gap): void {
    const track = this.track(trackId);
    const [last, { edited }] = [track.gaps.at(-1)?.edited, gap];
    // The steps of a drag are one gap.
    if (last && edited && last.start <= edited.end && edited.start <= last.end) {
      const both = { start: Math.min(last.start, edited.start), end: Math.max(last.end, edited.end) };
      track.gaps = track.gaps.with(-1, { ...gap, edited: both });
    } else if (track.gaps.length < MAX_GAPS) track.gaps = [...track.gaps, gap];
    else [track.since, track.gaps] = [gap.to, []];
  }

  private push(trackId: number, tick: Ticks, word: number): void {
    const track = this.track(trackId);
    track.at.push(this.base + tick);
    if (track.messages.push(word) <= MAX_ROWS) return;
    for (const column of [track.at, track.messages]) column.splice(0, MAX_ROWS / 2);
    track.dropped += MAX_ROWS / 2;
    track.since = Math.max(track.since, track.at[0] + 1);
  }
}
