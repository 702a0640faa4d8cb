import type { Millis, Ticks } from '../common/units.ts';
import { channelOf, isNoteOn } from '../midi/messages.ts';
import { eventOf } from '../song/events.ts';
import { hasNotes } from '../song/notes.ts';
import { clipAt } from '../song/patterns/clips.ts';
import { inSendingOrder } from '../song/sending-order.ts';
import type { TickRange } from '../song/song.ts';
import type { TakenRows } from './chase/chase.ts';
import { keyBefore, stepsBefore } from './effects/replay.ts';
import { FeedSender } from './feed-sender.ts';
import { type FeedWindow, feedWindow } from './feed-window.ts';
import { SLACK } from './launching/launch-timing.ts';
import { Moments } from './launching/moments.ts';
import { type Boundary, boundaryAfter, type PlayRange } from './range.ts';
import { clipDevice, type FeedRow, isSent, messageAt } from './score/score.ts';
import type { Studio } from './studio.ts';
import { clickThrough } from './time/metronome.ts';
import { Timebase } from './time/timebase.ts';
import { Voices } from './voices.ts';

/** Enough to leave a tick's events behind. */
const JUST_PAST: Ticks = 1e-3;

/** One run of the transport: it walks the score from a start, through jumps, to an end. */
export class Playback {
  /** Set once the end has been scheduled. */
  endsAt: Millis | undefined;
  queued: { readonly at: Ticks; readonly to: Ticks } | undefined;
  /** The range that the feeds were made for. */
  private range: PlayRange = {};
  private ahead: FeedWindow;
  private readonly moments: Moments;
  private voices: Voices;
  readonly sender: FeedSender;
  /** The set-up on the last jump's first tick, which chase has seen to. */
  private readonly taken: TakenRows = new Map();
  /** A followed source can revise its times backward, but events must keep their order. */
  private latest: Millis = -Infinity;

  constructor(
    private readonly studio: Studio,
    readonly start: Ticks,
    readonly timebase: Timebase,
  ) {
    this.sender = new FeedSender(studio, timebase);
    this.voices = new Voices(this.sender);
    studio.arranger.tick = start;
    studio.sent.startRun();
    this.moments = new Moments(studio);
    this.ahead = feedWindow(studio, timebase);
    this.enter(studio.settings.restartHeldNotes);
  }

  /** Every event before this tick has been passed on. */
  get scheduledUpTo(): Ticks {
    return this.studio.arranger.tick;
  }

  /** The time up to which the song has been scheduled. */
  get reached(): Millis {
    return Math.max(this.latest, this.timebase.timeAt(this.scheduledUpTo));
  }

  /** When the walk next comes to an event, a jump or the end. */
  next(range: PlayRange): { event: Millis; boundary: Millis } {
    const at = (tick: Ticks): Millis => (tick === Infinity ? Infinity : this.timebase.timeAt(tick));
    return {
      event: at(Math.min(this.ahead.merge.tick, this.nextChange())),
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
    this.studio.chaseAt(this.start, time, this.ahead.feeds, this.taken, true);
  }

  advance(horizon: Millis, range: PlayRange): void {
    this.walk(horizon, range, true);
  }

  /** Passes over the music up to a time, keeping its place on the grid. The outlets were just silenced. */
  skip(horizon: Millis, range: PlayRange): void {
    const { chains, live, sent } = this.studio;
    const from = this.elapsed;
    this.voices = new Voices(this.sender);
    this.walk(horizon, range, false);
    sent.skip(from, this.elapsed);
    this.pull();
    live.restate(() => chains.restart(this.elapsed, this.timebase), { time: horizon });
    this.enter(false);
    this.studio.chaseAt(this.scheduledUpTo, this.reached, this.ahead.feeds);
  }

  /** Takes up the studio's new score at the place reached. */
  refresh(): void {
    if (this.endsAt !== undefined) return;
    this.latest = this.reached;
    const { score, settings, sent } = this.studio;
    const [from, to] = [this.timebase.tempo, score.tempo].map((tempo) => tempo.bpmAt(this.scheduledUpTo));
    if (from !== to && settings.sync.kind === 'internal')
      sent.change({ at: Math.ceil(this.elapsed), from, to });
    this.timebase.retempo(this.scheduledUpTo, score.tempo);
    this.takeUpFeeds();
  }

  /** The place reached, counted on through jumps. */
  private get elapsed(): Ticks {
    return this.scheduledUpTo + this.timebase.shift;
  }

  /** Takes back an end that is scheduled but not yet reached. Its releases and its Stop still go out. */
  playOn(): void {
    if (this.endsAt === undefined) return;
    const { outlets, sync, score } = this.studio;
    this.endsAt = undefined;
    this.studio.arranger.tick += JUST_PAST;
    for (const { name } of outlets.connected) this.forget(name);
    sync.start(this.scheduledUpTo, this.reached, score);
  }

  forget(device: string): void {
    this.voices.forget(device);
    this.studio.sent.cut(this.elapsed);
  }

  /** When a loop's end is drawn in past the place reached, goes on at the same phase of the shorter loop. */
  wrapInto({ start, end }: TickRange, oldEnd: Ticks): void {
    const { scheduledUpTo } = this;
    if (scheduledUpTo <= end || scheduledUpTo > oldEnd || end <= start) return;
    this.queued ??= { at: scheduledUpTo, to: start + ((scheduledUpTo - start) % (end - start)) };
  }

  jumpAtNextBar(target: (at: Ticks) => Ticks): void {
    const { meter } = this.studio.score;
    const { bar } = meter.positionAt(this.scheduledUpTo);
    const at = meter.tickAt(meter.tickAt(bar) < this.scheduledUpTo ? bar + 1 : bar);
    this.queued = { at, to: target(at) };
  }

  private walk(horizon: Millis, range: PlayRange, audible: boolean): void {
    const { arranger } = this.studio;
    const [{ loop, automatic }, old] = [range, this.range];
    this.range = range;
    if (loop?.start !== old.loop?.start || loop?.end !== old.loop?.end || automatic !== old.automatic) {
      if (!loop) arranger.laps = undefined;
      // The old loop's first program may have gone out already.
      if (this.studio.score.sources.size > 0) {
        this.change();
        if (old.loop) this.takeUpFeeds();
        else this.pull();
        this.announce();
      }
    }
    while (this.endsAt === undefined) {
      const boundary = this.nextBoundary(range);
      const reach = this.timebase.reach(horizon);
      const change = this.nextChange();
      const to = Math.max(this.scheduledUpTo, Math.min(reach, boundary.at, change));
      if (audible && to > this.scheduledUpTo) this.play(to);
      arranger.tick = to;
      if (reach <= Math.min(boundary.at, change)) return;
      if (change < boundary.at) {
        const launches = arranger.launcher.nextAt(arranger.arranged, to) <= to + SLACK;
        if (launches) this.change();
        if (launches && audible) this.takeUpFeeds();
        else this.pull();
      } else if (boundary.to === undefined) this.end(audible && range.stopAt !== boundary.at, !range.join);
      else this.jump(boundary.to, audible);
    }
  }

  /** Where the feeds run out, or the launcher has something to do. */
  private nextChange(): Ticks {
    const { launcher, arranged } = this.studio.arranger;
    return Math.min(this.ahead.end, launcher.nextAt(arranged, this.scheduledUpTo));
  }

  /** Carries out the launches that are due, and goes on with the clips that are in effect then. */
  private change(): void {
    const { arranger } = this.studio;
    this.latest = this.reached;
    this.studio.launched(arranger.launcher.advance(arranger.arranged, this.scheduledUpTo), this.latest);
  }

  private takeUpFeeds(): void {
    const { scheduledUpTo: tick, latest, voices } = this;
    this.pull();
    voices.carryOver(this.ahead.feeds, tick, latest, () =>
      this.studio.chaseAt(tick, latest, this.ahead.feeds),
    );
    for (const feed of this.ahead.feeds.filter(({ notes }) => notes === 'keys')) {
      // A take that starts a clip here could not hold a key that rings on from the clip before.
      const clips = feed.repeats ? this.studio.score.sources.get(feed.trackId)?.clips : [];
      voices.strikeHeld(feed, tick, latest, { from: clipAt(clips, tick)?.start });
    }
    this.announce();
  }

  private pull(): void {
    this.ahead = feedWindow(this.studio, this.timebase, this.range.loop);
  }

  private announce(always = false): void {
    this.moments.announce(this.reached, this.timebase.shift, this.range, always);
  }

  /** After a start or a jump, gives the effects what playing from the top would have, but where a pattern plays on. */
  private enter(restartsNotes: boolean): void {
    const { score, chains, live, arranger } = this.studio;
    const { scheduledUpTo: tick, elapsed } = this;
    const time = (this.latest = this.reached);
    for (const track of score.song.tracks) {
      const { id, settings } = track;
      const tied = arranger.tied.tracks.includes(id);
      if (settings.transposes && hasNotes(track) && !tied)
        chains.transposer(id).add(elapsed, keyBefore(score, id, tick));
      const feeds = this.ahead.feeds.filter(
        (feed) => feed.trackId === id && (restartsNotes || feed.notes === 'keys'),
      );
      const struck = feeds.reduce((sum, feed) => sum + this.voices.strikeHeld(feed, tick, time), 0);
      if (struck > 0 && feeds[0].notes === 'keys' && !tied && !live.holds(id))
        chains.push(id, {
          ...eventOf(Math.ceil(tick) + this.timebase.shift, [0, 0]),
          resumes: stepsBefore(score, track, tick),
        });
    }
    this.announce(true);
  }

  private nextBoundary(range: PlayRange): Boundary {
    const { queued } = this;
    const boundary = boundaryAfter(this.studio.score, range, this.scheduledUpTo);
    return queued ? { at: Math.min(queued.at, boundary.at), to: queued.to } : boundary;
  }

  private play(to: Ticks): void {
    const { score, settings, outlets, sync, arranger, chains } = this.studio;
    const span = this.timebase.span(this.scheduledUpTo, to);
    this.sendEvents((tick) => tick < to);
    sync.advance(span, score);
    chains.walk(span, this.timebase.shift);
    for (const [trackId, tick] of arranger.launcher.turnsIn(arranger.arranged, span.from, to))
      this.handOver(trackId, tick);
    if (settings.metronome) clickThrough(span, score, settings.click, outlets);
  }

  private sendEvents(within: (tick: Ticks) => boolean): void {
    const {
      ahead: { merge, feeds },
      timebase,
      voices,
    } = this;
    while (within(merge.tick)) {
      const { tick } = merge;
      const rows: FeedRow[] = [];
      for (; merge.tick === tick; merge.next()) rows.push({ feed: feeds[merge.column], row: merge.row });
      this.latest = Math.max(this.latest, timebase.timeAt(tick));
      for (const { feed, row } of rows) {
        const { status, data1, data2 } = feed.events;
        if (feed.notes !== 'intervals' || !feed.audible || !isNoteOn(status[row], data2[row])) continue;
        this.studio.chains.transposer(feed.trackId).add(tick + timebase.shift, data1[row]);
        this.studio.live.unlatch([feed.trackId]);
      }
      for (const { feed, row } of inSendingOrder(rows, (own, slot) => voices.count(own, slot)))
        if (isSent(feed, row) && !this.taken.get(feed)?.has(row) && voices.admit(feed, row))
          this.sender.send(feed, row, messageAt(feed, row), this.latest);
    }
  }

  private handOver(trackId: number, tick: Ticks): void {
    this.studio.live.handOver(trackId, tick + this.timebase.shift, this.studio.score.tempo.tickAtQuarters(1));
  }

  private jump(to: Ticks, audible: boolean): void {
    const { studio, timebase, scheduledUpTo: from, queued } = this;
    const { arranger, recording } = studio;
    const time = (this.latest = this.reached);
    const elapsed = (arranger.laps?.elapsed ?? 0) + from - to;
    const move = (): void => {
      timebase.jump(from, to);
      studio.stream.jump(time, from, to, timebase, !queued);
      arranger.jump(
        from,
        to,
        queued ? undefined : { loop: { start: to, end: from }, elapsed, automatic: !!this.range.automatic },
      );
      this.change();
    };
    for (const [trackId, pattern] of recording?.tracks ?? [])
      if (pattern === undefined) this.handOver(trackId, from);
    if (queued) studio.live.restate(move, { time, tick: this.elapsed });
    else move();
    this.queued = undefined;
    this.taken.clear();
    this.sender.handedOver.clear();
    this.pull();
    if (!audible) return this.announce(true);
    this.sender.jumped();
    const tied = [...studio.score.sources.values()].filter(({ trackId }) =>
      arranger.tied.tracks.includes(trackId),
    );
    const carried = this.ahead.feeds.filter(
      ({ repeats, trackId }) => repeats && arranger.tied.tracks.includes(trackId),
    );
    this.voices.carryOver(carried, to, time, () => {
      for (const outlet of studio.outlets.connected) {
        const kept = tied.flatMap((source) =>
          source.channels.filter((channel) => clipDevice(source, channel) === outlet.name),
        );
        outlet.defer(time, () =>
          outlet.sounding.pedalLifts().filter((lift) => !kept.includes(channelOf(lift[0]))),
        );
      }
      studio.chaseAt(to, time, this.ahead.feeds, this.taken);
    });
    studio.sync.jump(from, to, time, studio.score);
    this.enter(studio.settings.restartHeldNotes);
  }

  private end(playLastTick: boolean, stops: boolean): void {
    const { outlets, sync, chains } = this.studio;
    const { scheduledUpTo: last, timebase } = this;
    if (playLastTick) {
      this.sendEvents((tick) => tick <= last);
      chains.walk(timebase.span(last, last + JUST_PAST), timebase.shift);
    }
    const time = (this.endsAt = this.reached);
    // The releases go by what has been sent, so the effects' last notes come before them.
    chains.advance(Infinity);
    for (const outlet of outlets.connected)
      outlet.defer(time, () => [...outlet.sounding.releases(), ...outlet.state.wheelReleases()]);
    if (!stops) return;
    sync.interrupt(time);
    sync.command({ kind: 'stop' }, time);
  }
}
