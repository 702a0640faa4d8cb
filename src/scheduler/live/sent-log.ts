import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal, type Message, Status } from '../../midi/messages.ts';
import { transposersOf } from '../../song/effects/chain.ts';
import { homeKey } from '../../song/effects/transposer.ts';
import { emptySong, findPattern, findTrack, type Pattern, type Song, type Track } from '../../song/song.ts';
import { editedTicks, hull } from '../../song/take/edited-ticks.ts';
import { silentChannelsOf } from '../../song/take/jam.ts';
import { packed } from '../../song/take/played.ts';
import { type Change, CUT, fingerprint, type Gap, noteSettings, type Sent } from '../../song/take/sent.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';

/** Of changes, and of each track's messages. Past it, the older half goes. */
const MAX_ROWS = 2 ** 17;
/** More ticks than any run has. */
const RUN: Ticks = 2 ** 36;

/** Each batch holds all of a track's gaps. Past this many, all up to the oldest is one. */
const MAX_GAPS = 32;

/** By track id, as text: all the settings that decide its notes, with its channels' mutes and its transposers'. */
const settingsOf = memoize((song: Song) => {
  const silent = silentChannelsOf(song);
  const textOf = (track: Track): string =>
    JSON.stringify([
      [noteSettings(song, track), song.seed, silent.filter(({ id }) => id === track.id)],
      transposersOf(song, track).map(({ id, settings }) => [id, settings.transpose ?? 0, homeKey(settings)]),
    ]);
  return new Map(song.tracks.map((track) => [track.id, textOf(track)]));
});

/** As they were. */
const patternsEdited = (old: Track, track: Track): Pattern[] =>
  (old.patterns ?? []).filter((was) => {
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
      else if (fingerprint(old) !== fingerprint(track)) {
        const gap = { from: 0, to: this.base + at, edited: editedTicks(old, track) };
        this.addGap(track.id, gap);
        // A transposer's old key stays in force until its next.
        for (const id of track.settings.transposes ?? [])
          this.addGap(id, { ...gap, to: this.base + RUN / 2 });
      }
      if (!old || tick === undefined) continue;
      const edit = settingsOf(before).get(track.id) === settingsOf(song).get(track.id);
      const [own, ...others] = [track, ...transposersOf(song, track)].map((source) =>
        patternsEdited(findTrack(before, source.id) ?? source, source),
      );
      if (edit && [own, ...others].flat().length === 0) continue;
      // A drag would fill the memory with its steps.
      const last = this.changes.at(-1);
      const dragged =
        last &&
        'trackId' in last &&
        last.trackId === track.id &&
        last.edit &&
        this.isRecent(last.at, this.base + tick);
      this.change({
        at: tick,
        trackId: track.id,
        edit,
        was: noteSettings(before, old),
        patterns: dragged ? [] : own,
      });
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

  /** Whether two play counts are near enough to be steps of one drag. */
  private isRecent(then: Ticks, now: Ticks): boolean {
    return Math.abs(now - then) < tempoMap(this.song).tickAtQuarters(0.25);
  }

  private addGap(trackId: number, gap: Gap): void {
    const track = this.track(trackId);
    const last = track.gaps.at(-1);
    track.gaps =
      last?.edited && gap.edited && this.isRecent(last.to, gap.to)
        ? track.gaps.with(-1, { ...gap, edited: hull(last.edited, gap.edited) })
        : [...track.gaps, gap];
    if (track.gaps.length > MAX_GAPS)
      [track.since, track.gaps] = [Math.max(track.since, track.gaps[0].to), track.gaps.slice(1)];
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
