import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal, type Message, Status } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggiator.ts';
import { transposersOf } from '../../song/effects/chain.ts';
import { homeKey } from '../../song/effects/transposer.ts';
import { outputChannels } from '../../song/notes.ts';
import { audibility, findPattern, findTrack, settingsIn, type Song, type Track } from '../../song/song.ts';
import { packed } from '../../song/take/played.ts';
import { type Change, CUT, type Sent } from '../../song/take/sent.ts';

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

/** Holds the notes that each track has sent lately, in case a change means that the song cannot play them again. */
export class SentLog {
  /** The play count of this run's elapsed tick 0. */
  base: Ticks = 0;
  private readonly tracks = new Map<
    number,
    { at: Ticks[]; messages: number[]; dropped: number; since: Ticks }
  >();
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

  /** For a track that was given keys which did not sound, so that what it sent says nothing of them. */
  forget(trackId: number, tick: Ticks): void {
    this.track(trackId).since = this.base + tick;
  }

  /** Notes what differs between two versions of the song that is playing. */
  compare(before: Song, song: Song, tick: Ticks): void {
    for (const track of before === song ? [] : song.tracks) {
      const old = findTrack(before, track.id);
      const edit = settingsOf(before).get(track.id) === settingsOf(song).get(track.id);
      const sources = [track, ...transposersOf(song, track)];
      if (old && (!edit || sources.some((own) => patternsEdited(findTrack(before, own.id) ?? own, own))))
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
    const read = new Map<number, number>();
    return () => {
      const changes = unread(this.changes, this.droppedChanges, changesRead).filter(({ at }) => at >= from);
      changesRead = this.droppedChanges + this.changes.length;
      for (const change of changes)
        if ('trackId' in change && !read.has(change.trackId)) read.set(change.trackId, 0);
      const tracks = [...read].map(([trackId, count]) => {
        const { at, messages, dropped, since } = this.track(trackId);
        read.set(trackId, dropped + at.length);
        return { trackId, since, at: unread(at, dropped, count), messages: unread(messages, dropped, count) };
      });
      return changes.length + tracks.length > 0 ? { changes, tracks } : undefined;
    };
  }

  private track(trackId: number): NonNullable<ReturnType<SentLog['tracks']['get']>> {
    const track = this.tracks.get(trackId) ?? { at: [], messages: [], dropped: 0, since: 0 };
    this.tracks.set(trackId, track);
    return track;
  }

  private push(trackId: number, tick: Ticks, word: number): void {
    const track = this.tracks.get(trackId) ?? this.track(trackId);
    track.at.push(this.base + tick);
    if (track.messages.push(word) <= MAX_ROWS) return;
    for (const column of [track.at, track.messages]) column.splice(0, MAX_ROWS / 2);
    track.dropped += MAX_ROWS / 2;
    track.since = Math.max(track.since, track.at[0] + 1);
  }
}
