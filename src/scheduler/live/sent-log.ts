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
import { packed } from '../../song/take/played.ts';
import { type Change, CUT, fingerprint, type Sent } from '../../song/take/sent.ts';

/** Of changes, and of each track's messages. Past it, the older half goes. */
const MAX_ROWS = 2 ** 17;
/** More ticks than any run has. */
const RUN: Ticks = 2 ** 36;

/** By track id, as text: the settings that decide its notes. Its device, channel and sound are not among them. */
const settingsOf = memoize((song: Song) => {
  const isAudible = audibility(song);
  const textOf = (track: Track): string => {
    const { transpose = 0, velocityScale = 1, swing = 0.5, stepLength, channels } = settingsIn(song, track);
    return JSON.stringify([
      [transpose, velocityScale, swing !== 0.5 && [swing, stepLength], song.seed],
      arpeggiatorOf(track.settings),
      channels ? outputChannels(track).filter((own) => isAudible(track, own) !== isAudible(track)) : [],
      transposersOf(song, track).map(({ id, settings }) => [id, settings.transpose ?? 0, homeKey(settings)]),
    ]);
  };
  return new Map(song.tracks.map((track) => [track.id, textOf(track)]));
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
}

/** Holds the notes that each track has sent lately, in case a change means that the song cannot play them again. */
export class SentLog {
  /** The play count of this run's elapsed tick 0. */
  base: Ticks = 0;
  private song = emptySong();
  private readonly tracks = new Map<number, TrackLog>();
  private readonly changes: Change[] = [];
  private droppedChanges = 0;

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
    if (message[0] < Status.keyPressure || isHoldPedal(message[0], message[1]))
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

  /** Notes what differs from the last version of the song. Without a tick, the song stands. */
  follow(song: Song, tick: Ticks | undefined): void {
    const before = this.song;
    this.song = song;
    for (const track of before === song ? [] : song.tracks) {
      const old = findTrack(before, track.id);
      if (!old || fingerprint(old) !== fingerprint(track)) this.forget(track.id, tick ?? RUN / 2);
      if (!old || tick === undefined) continue;
      const edit = settingsOf(before).get(track.id) === settingsOf(song).get(track.id);
      const sources = [track, ...transposersOf(song, track)];
      if (!edit || sources.some((own) => patternsEdited(findTrack(before, own.id) ?? own, own)))
        this.change({ at: tick, trackId: track.id, edit });
    }
  }

  change(change: Change): void {
    if (this.changes.push({ ...change, at: this.base + change.at }) > MAX_ROWS)
      this.droppedChanges += this.changes.splice(0, MAX_ROWS / 2).length;
  }

  /** Returns a function that gives what is new of the changes from a play count on, and of those tracks' messages. */
  reader(from: Ticks): () => Sent | undefined {
    let changesRead = 0;
    const read = new Map<number, { count: number; since?: Ticks }>();
    return () => {
      const changes = unread(this.changes, this.droppedChanges, changesRead).filter(({ at }) => at >= from);
      changesRead = this.droppedChanges + this.changes.length;
      for (const change of changes)
        if ('trackId' in change && !read.has(change.trackId)) read.set(change.trackId, { count: 0 });
      const tracks = [...read].flatMap(([trackId, had]) => {
        const [{ at, messages, dropped, since }, track] = [
          this.track(trackId),
          findTrack(this.song, trackId),
        ];
        if (!track || (had.count === dropped + at.length && had.since === since)) return [];
        read.set(trackId, { count: dropped + at.length, since });
        const rows = { at: unread(at, dropped, had.count), messages: unread(messages, dropped, had.count) };
        return { trackId, since, arrangement: fingerprint(track), ...rows };
      });
      return changes.length + tracks.length > 0 ? { changes, tracks } : undefined;
    };
  }

  private track(trackId: number): TrackLog {
    let track = this.tracks.get(trackId);
    if (!track) this.tracks.set(trackId, (track = { at: [], messages: [], dropped: 0, since: 0 }));
    return track;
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
