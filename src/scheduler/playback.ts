import { isNoteOn } from '../midi/messages.ts';
import type { Millis, Ticks } from '../common/units.ts';
import type { TickRange } from '../song/song.ts';
import type { TakenRows } from './chase/chase.ts';
import type { EventStream } from './live/event-stream.ts';
import { FeedSender } from './feed-sender.ts';
import type { Place } from './launching/launch-timing.ts';
import { LaunchedChannels } from './launching/launched-channels.ts';
import { feedsBetween, type Laps } from './launching/launched-feeds.ts';
import { type Feed, type FeedRow, isSent } from './score/score.ts';
import { Merge } from '../song/merge.ts';
import { clickThrough } from './time/metronome.ts';
import { releasesFirst, Voices } from './voices.ts';
import type { Studio } from './studio.ts';
import { type ClockSource, Timebase } from './time/timebase.ts';

/** Shorter loops are ignored: they could not be played, only flood the ports. */
const MIN_LOOP: Millis = 10;
/** Enough to leave a tick's events behind. */
const JUST_PAST: Ticks = 1e-3;

/** Clips are made into feeds for this many quarter notes at a time. */
const WINDOW = 4;

/** Where a song starts, turns and ends. */
export interface SongRange {
  readonly loop?: TickRange;
  /** Ends the song early, before the events on this tick. */
  readonly stopAt?: Ticks;
  /** Where the music ends, if its events do not. */
  readonly end?: Ticks;
  /** Where Stop returns to. Absent, that is the start of the loop or the song. */
  readonly top?: Ticks;
  /** The bars counted in before a start from the top. */
  readonly countIn?: number;
}

export interface PlayRange extends SongRange {
  /** Plays on past the song's end. */
  readonly endless?: boolean;
  /** Starts another song on this one's last tick, and returns its range. */
  readonly join?: () => PlayRange | undefined;
}

/** Where the walk next jumps or ends. */
interface Boundary {
  readonly at: Ticks;
  /** Absent at the end of the song. */
  readonly to?: Ticks;
}

/** One run of the transport: it walks the score from a start, through jumps, to an end. */
export class Playback {
  readonly timebase: Timebase;
  /** Every event before this tick has been passed to its outlet. */
  scheduledUpTo: Ticks;
  /** Set once the end has been scheduled. */
  endsAt: Millis | undefined;
  queued: { readonly at: Ticks; readonly to: Ticks } | undefined;
  /** The timelines, and what clips and launched patterns play up to `windowEnd`. */
  private feeds: readonly Feed[] = [];
  private windowEnd: Ticks = Infinity;
  private laps: Laps | undefined;
  /** The loop that the feeds were made for. */
  private loop: TickRange | undefined;
  private merge = new Merge([], 0);
  private readonly voices: Voices;
  readonly sender: FeedSender;
  /** The set-up on the last jump's first tick, which chase has seen to. */
  private readonly taken: TakenRows = new Map();
  /** A followed source can revise its times backward, but events must keep their order. */
  private latest: Millis = -Infinity;

  constructor(
    private readonly studio: Studio,
    readonly start: Ticks,
    source: ClockSource,
    private readonly stream: EventStream,
    offset = 0,
  ) {
    this.timebase = new Timebase(source, studio.score.tempo, offset);
    this.sender = new FeedSender(studio, this.timebase);
    this.voices = new Voices(studio.outlets, studio.transposers);
    this.scheduledUpTo = start;
    this.pull();
    studio.transposers.locate(start);
    this.restartHeldNotes();
  }

  /** The time up to which the song has been scheduled. */
  get reached(): Millis {
    return Math.max(this.latest, this.timebase.timeAt(this.scheduledUpTo));
  }

  /** When the walk next comes to an event, a jump or the end. */
  next(range: PlayRange): { event: Millis; boundary: Millis } {
    const at = (tick: Ticks): Millis => (tick === Infinity ? Infinity : this.timebase.timeAt(tick));
    return {
      event: at(Math.min(this.merge.tick, this.nextChange())),
      boundary: this.endsAt ?? at(this.nextBoundary(range).at),
    };
  }

  /** Where the song will end, unless it is to jump first or has no end. */
  endTick(range: PlayRange): Ticks | undefined {
    const { at, to } = this.nextBoundary(range);
    return to === undefined && at < Infinity ? at : undefined;
  }

  /** Leaves all the set-up on the first tick to chase, which sends only what the devices still lack. */
  takeOpening(time: Millis): void {
    this.studio.chaseAt(this.start, time, this.feeds, this.taken, true);
  }

  advance(horizon: Millis, range: PlayRange): void {
    this.walk(horizon, range, true);
  }

  /** Passes over the music up to a time, keeping its place on the grid. The outlets were just silenced. */
  skip(horizon: Millis, range: PlayRange): void {
    for (const { name } of this.studio.outlets.connected) this.voices.forget(name);
    this.walk(horizon, range, false);
    this.pull();
    this.studio.transposers.locate(this.scheduledUpTo);
    this.studio.chaseAt(this.scheduledUpTo, this.reached, this.feeds);
  }

  /** Takes up the studio's new score at the place reached. */
  refresh(): void {
    if (this.endsAt !== undefined) return;
    this.latest = this.reached;
    this.timebase.retempo(this.scheduledUpTo, this.studio.score.tempo);
    this.takeUpFeeds();
  }

  get place(): Place {
    return { tick: this.scheduledUpTo, shift: this.timebase.shift };
  }

  /** The place reached, as the launcher counts. */
  get elapsed(): Ticks {
    return this.scheduledUpTo + this.timebase.shift;
  }

  /** Takes back an end that is scheduled but not yet reached. Its releases and its Stop still go out. */
  playOn(): void {
    if (this.endsAt === undefined) return;
    const { outlets, sync, score } = this.studio;
    this.endsAt = undefined;
    this.scheduledUpTo += JUST_PAST;
    for (const { name } of outlets.connected) this.voices.forget(name);
    sync.start(this.scheduledUpTo, this.reached, score);
  }

  /** Holds Fill, or lets it go, from the next whole tick. */
  setFill(on: boolean): void {
    const tick = Math.ceil(this.scheduledUpTo);
    this.studio.launcher.setFill(on, tick + this.timebase.shift);
    this.stream.launch(this.reached, { kind: 'fill', on, tick });
    this.refresh();
  }

  forget(device: string): void {
    this.voices.forget(device);
  }

  /** When a loop's end is drawn in past the place reached, goes on at the same phase of the shorter loop. */
  wrapInto({ start, end }: TickRange, oldEnd: Ticks): void {
    const { scheduledUpTo } = this;
    if (scheduledUpTo <= end || scheduledUpTo > oldEnd || end <= start) return;
    this.queued ??= { at: scheduledUpTo, to: start + ((scheduledUpTo - start) % (end - start)) };
  }

  jumpAtNextBar(to: Ticks): void {
    const { meter } = this.studio.score;
    const { bar } = meter.positionAt(this.scheduledUpTo);
    this.queued = { at: meter.tickAt(meter.tickAt(bar) < this.scheduledUpTo ? bar + 1 : bar), to };
  }

  private walk(horizon: Millis, range: PlayRange, audible: boolean): void {
    const { loop } = range;
    const moved = loop?.start !== this.loop?.start || loop?.end !== this.loop?.end;
    const had = this.loop;
    this.loop = loop;
    if (!loop) this.laps = undefined;
    // The old loop's first program may have gone out already.
    if (moved && had) this.refresh();
    else if (moved && this.studio.score.sources.size > 0) this.pull();
    while (this.endsAt === undefined) {
      const boundary = this.nextBoundary(range);
      const reach = this.timebase.reach(horizon);
      const change = this.nextChange();
      const to = Math.max(this.scheduledUpTo, Math.min(reach, boundary.at, change));
      if (audible && to > this.scheduledUpTo) this.play(to);
      this.scheduledUpTo = to;
      if (reach <= Math.min(boundary.at, change)) return;
      if (change < boundary.at) this.change(audible);
      else if (boundary.to === undefined) this.end(audible && range.stopAt !== boundary.at, !range.join);
      else this.jump(boundary.to, audible);
    }
  }

  /** Where the feeds run out, or the launcher has something to do. */
  private nextChange(): Ticks {
    const { launcher, score } = this.studio;
    return Math.min(this.windowEnd, launcher.nextAt(score, this.elapsed) - this.timebase.shift);
  }

  private change(audible: boolean): void {
    this.latest = this.reached;
    if (this.launch() && audible) this.takeUpFeeds();
    else this.pull();
  }

  /** Carries out the launches that are due, and returns whether there were any. */
  private launch(): boolean {
    const { studio, latest } = this;
    const { programs, events } = studio.launcher.advance(studio.score, this.elapsed, this.scheduledUpTo);
    for (const { device, message } of programs) studio.outlets.get(device).send(message, latest);
    for (const event of events) this.stream.launch(latest, event);
    studio.takeMutes(events);
    return events.length > 0;
  }

  private takeUpFeeds(): void {
    this.pull();
    this.voices.carryOver(this.feeds, this.scheduledUpTo, this.latest);
    this.studio.chaseAt(this.scheduledUpTo, this.latest, this.feeds);
  }

  /** Makes the feeds for the next stretch. */
  private pull(): void {
    const { scheduledUpTo: from, studio } = this;
    const { score, launcher } = studio;
    this.windowEnd =
      score.sources.size > 0
        ? Math.ceil(score.tempo.tickAtQuarters(score.tempo.quartersAt(from) + WINDOW)) + 1
        : Infinity;
    studio.loop = this.loop && from < this.loop.end ? this.loop : undefined;
    this.feeds = feedsBetween(
      score,
      launcher,
      from,
      this.windowEnd,
      this.timebase.shift,
      this.laps,
      studio.loop,
    );
    this.merge = new Merge(
      this.feeds.map(({ events }) => events.tick),
      from,
    );
  }

  private nextBoundary({ loop, stopAt, endless, end: early = -Infinity }: PlayRange): Boundary {
    const { scheduledUpTo, queued } = this;
    const { end, empty, tempo } = this.studio.score;
    const loops =
      loop && scheduledUpTo <= loop.end && tempo.millisAt(loop.end) - tempo.millisAt(loop.start) >= MIN_LOOP;
    const last =
      stopAt !== undefined && scheduledUpTo <= stopAt
        ? stopAt
        : endless || empty || this.studio.launcher.active
          ? Infinity
          : scheduledUpTo <= early
            ? early
            : end;
    const boundary = loops ? { at: loop.end, to: loop.start } : { at: last };
    return queued ? { at: Math.min(queued.at, boundary.at), to: queued.to } : boundary;
  }

  private play(to: Ticks): void {
    const { score, settings, outlets, sync } = this.studio;
    const span = { from: this.scheduledUpTo, to, timeAt: (tick: Ticks) => this.timebase.timeAt(tick) };
    this.sendEvents((tick) => tick < to);
    sync.advance(span, score);
    this.studio.arpeggios.advance(span, this.timebase.shift);
    if (settings.metronome) clickThrough(span, score, settings.click, outlets);
  }

  private sendEvents(within: (tick: Ticks) => boolean): void {
    const { merge, timebase, voices } = this;
    while (within(merge.tick)) {
      const { tick } = merge;
      const rows: FeedRow[] = [];
      for (; merge.tick === tick; merge.next()) rows.push({ feed: this.feeds[merge.column], row: merge.row });
      this.latest = Math.max(this.latest, timebase.timeAt(tick));
      for (const { feed, row } of rows) {
        const { status, data1, data2 } = feed.events;
        if (feed.transposer && feed.audible && isNoteOn(status[row], data2[row]))
          this.studio.transposers.hear(feed.trackId, data1[row]);
      }
      for (const { feed, row } of releasesFirst(rows, voices)) {
        const message = isSent(feed, row) && !this.taken.get(feed)?.has(row) && voices.admit(feed, row);
        if (message) this.sender.send(feed, row, message, this.latest);
      }
    }
  }

  private jump(to: Ticks, audible: boolean): void {
    const { studio, scheduledUpTo: from } = this;
    const time = (this.latest = this.reached);
    this.timebase.jump(from, to);
    this.stream.jump(time, from, to, this.timebase, !this.queued);
    this.scheduledUpTo = to;
    this.laps = this.queued
      ? undefined
      : { start: to, end: from, ticks: (this.laps?.ticks ?? 0) + from - to };
    this.queued = undefined;
    this.taken.clear();
    this.sender.handedOver.clear();
    this.launch();
    this.pull();
    studio.transposers.locate(to);
    if (!audible) return;
    this.sender.jumped();
    // A launched pattern plays on through the jump.
    this.voices.carryOver(
      this.feeds.filter(({ launched }) => launched),
      to,
      time,
    );
    for (const outlet of studio.outlets.connected) {
      const launched = new LaunchedChannels(studio.launcher, studio.score, this.feeds, outlet.name, to);
      outlet.defer(time, () => outlet.sounding.pedalLifts().filter((lift) => !launched.plays(lift)));
    }
    studio.chaseAt(to, time, this.feeds, this.taken);
    studio.sync.jump(from, to, time, studio.score);
    this.restartHeldNotes();
  }

  private end(playLastTick: boolean, stops: boolean): void {
    const { outlets, sync } = this.studio;
    if (playLastTick) this.sendEvents((tick) => tick <= this.scheduledUpTo);
    const time = (this.endsAt = this.reached);
    for (const outlet of outlets.connected)
      outlet.defer(time, () => [...outlet.sounding.releases(), ...outlet.state.wheelReleases()]);
    if (!stops) return;
    sync.interrupt(time);
    sync.command({ kind: 'stop' }, time);
  }

  private restartHeldNotes(): void {
    if (this.studio.settings.restartHeldNotes)
      this.voices.restart(
        this.feeds.filter(({ launched }) => !launched),
        this.scheduledUpTo,
        (this.latest = this.reached),
      );
  }
}
