import { firstAtOrAfter, lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { choosesSound, leavesState, MOMENTARY, registerOf, settingKey } from '../../midi/controllers.ts';
import { channelOf, Control, isNoteOn, type Message, Status } from '../../midi/messages.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { payloadOf, sameEvent } from '../../song/events.ts';
import { Merge } from '../../song/merge.ts';
import { setsState } from '../../song/patterns/clips.ts';
import { returnsOf } from '../../song/patterns/locks.ts';
import {
  clipFeed,
  type ClipSource,
  type Feed,
  type FeedRow,
  isSent,
  messageAt,
  type Score,
  withClipFeeds,
} from '../score/score.ts';
import { firstNoteTicks } from '../score/wire-events.ts';
import { patchesBefore } from '../score/patch-runs.ts';
import { DeviceState } from './device-state.ts';
import type { ChaseTarget } from './plan.ts';
import { isMomentarySysex } from './sysex-effect.ts';

/** By feed, the rows that chase has taken over, and that playback leaves out. */
export type TakenRows = Map<Feed, Set<number>>;

interface StateRow extends FeedRow {
  readonly message: Message;
  /** Whether a note on any channel comes before it. */
  readonly afterNote: boolean;
}

/** The rows on a tick that leave state, but for those that follow a note on their own channel. */
function stateRowsAt(tick: Ticks, feeds: readonly Feed[]): StateRow[] {
  const rows = [];
  const struck = new Set<number>();
  for (const feed of feeds) {
    for (let row = firstAtOrAfter(feed.events.tick, tick); feed.events.tick[row] === tick; row++) {
      if (!isSent(feed, row)) continue;
      const message = messageAt(feed, row);
      const status = message[0];
      if (isNoteOn(status, message[2])) struck.add(channelOf(status));
      const ignored =
        status === Status.sysex
          ? isMomentarySysex(message)
          : struck.has(channelOf(status)) || MOMENTARY.includes(registerOf(status, message[1]));
      if (leavesState(status) && !ignored) rows.push({ feed, row, message, afterNote: struck.size > 0 });
    }
  }
  return rows;
}

/**
 * Makes a device's target from its state before a tick. Given `taken`, the tick's sysex, banks and programs
 * become part of what is wanted, so that they are sent only if the synth lacks them. With `whole`, all its set-up does.
 */
function targetAt(
  tick: Ticks,
  feeds: readonly Feed[],
  wants: DeviceState,
  taken?: TakenRows,
  whole?: boolean,
): ChaseTarget {
  const rows = stateRowsAt(tick, feeds);
  const next = new DeviceState();
  const tickOrder = wants.count;
  // What comes before a reset or a program change is taken with it, to stay before it.
  const lastReset = rows.findLastIndex(({ message }) => isResetSysex(message));
  const lastByStatus = new Map(rows.map(({ message }, index) => [message[0], index]));
  rows.forEach(({ feed, row, message, afterNote }, index) => {
    const status = message[0];
    const isSetUp =
      whole ||
      status === Status.sysex ||
      choosesSound(status, message[1]) ||
      index < Math.max(lastReset, lastByStatus.get(Status.program | channelOf(status)) ?? 0);
    if (taken && isSetUp && returnsOf(status, payloadOf(feed.events, row)).length === 0) {
      wants.apply(message);
      taken.set(feed, (taken.get(feed) ?? new Set<number>()).add(row));
    } else if (status !== Status.sysex || !afterNote) {
      next.apply(message);
    }
  });
  return { wants, next, tickOrder, bareDataEntry: feeds.some((feed) => feed.bareDataEntry) };
}

/** A seek replays at most about this many events of the timelines, and two passes of each clip among them. */
const EVENTS_BETWEEN_CHECKPOINTS = 4096;

export const FADERS: readonly number[] = [Control.volume, Control.expression];

type States = Map<string, DeviceState>;

const mergeControls = (feeds: readonly Feed[], from: Ticks): Merge =>
  new Merge(
    feeds.map(({ controls }) => controls.tick),
    from,
  );

/** Applies to a device's state at a tick what `restingTargets` adds to it. */
function applyOpening(state: DeviceState, feeds: readonly Feed[], tick: Ticks, bar: Ticks): void {
  const firstNotes = [...Array(16).keys()].map((channel) =>
    Math.min(...feeds.map(({ events }) => firstNoteTicks(events)[channel])),
  );
  const opening = Math.min(...firstNotes);
  const [entry, ...entries] = [opening, ...firstNotes].map((first) =>
    Math.max(tick, [first, opening, tick].find(Number.isFinite) ?? tick),
  );
  /** By channel and register, the tick up to which a level may still rise. */
  const rises = new Map<number, Ticks>();
  let last = Math.max(...entries) + bar;
  for (const merge = mergeControls(feeds, tick); merge.tick <= last; merge.next()) {
    const feed = feeds[merge.column];
    const row = feed.controls.row[merge.row];
    const message = messageAt(feed, row);
    const [status, data1, data2] = [message[0], message[1], message[2]];
    if (!isSent(feed, row) || (feed.repeats && returnsOf(status, payloadOf(feed.events, row)).length > 0))
      continue;
    const [channel, key] = [channelOf(status), settingKey(status, data1)];
    if (merge.tick <= (status === Status.sysex ? entry : entries[channel])) state.apply(message);
    else if (
      FADERS.includes(registerOf(status, data1)) &&
      merge.tick <= (rises.get(key) ?? entries[channel] + bar)
    ) {
      const level = state.channel(channel).values[data1];
      if (level < 0 || data2 <= level) continue;
      state.apply(message);
      rises.set(key, merge.tick + bar);
      last = Math.max(last, merge.tick + bar);
    }
  }
}

const cloneAll = (states: States): States =>
  new Map([...states].map(([name, state]) => [name, state.clone()]));

/** The first tick at which two versions of a feed leave a device in different states. */
function firstDifference(a: Feed, b: Feed): Ticks {
  const filtersAlike =
    a.audible === b.audible && a.barred.key === b.barred.key && a.overriding === b.overriding;
  if (a.events === b.events && filtersAlike) return Infinity;
  const [rowsOfA, rowsOfB] = [a, b].map((feed) => feed.controls.row.filter((row) => isSent(feed, row)));
  const shared = Math.min(rowsOfA.length, rowsOfB.length);
  let same = 0;
  while (same < shared && sameEvent(a.events, rowsOfA[same], b.events, rowsOfB[same])) same++;
  return Math.min(a.events.tick[rowsOfA[same]] ?? Infinity, b.events.tick[rowsOfB[same]] ?? Infinity);
}

/** Of a track whose clips can set anything: all that decides what. */
function stateRecipe({
  track,
  clips,
  passes,
  device,
  audible,
  barred,
  apart,
}: ClipSource): unknown[] | undefined {
  const setting = (track.patterns ?? []).flatMap(({ id }) => {
    const pass = passes(id);
    return pass && (pass.program || setsState(pass.events))
      ? [id, pass.events, `${pass.length} ${pass.program} ${pass.programLead}`]
      : [];
  });
  return setting.length > 0
    ? [
        track.id,
        JSON.stringify([
          clips,
          device,
          audible,
          barred.key,
          apart.map((own) => [own.channel, own.device, own.barred.key]),
        ]),
        ...setting,
      ]
    : undefined;
}

/** Finds the state in which playing from the start would leave each device. */
export class Chase {
  private feeds: readonly Feed[] = [];
  /** Only those that can set anything. */
  private sources: Score['sources'] = new Map();
  private recipe: unknown[] = [];
  /** A pattern that has been playing through jumps can start before the song does. */
  private ticks: Ticks[] = [-Infinity];
  /** The states before any event at the matching tick. */
  private checkpoints: States[] = [new Map()];

  /** Takes up new feeds. The checkpoints before the first change stay, so that an edit of notes costs no replay. */
  follow({ feeds, sources }: Pick<Score, 'feeds' | 'sources'>): void {
    const old = this.feeds;
    const recipes = [...sources.values()].map((source) => ({ source, recipe: stateRecipe(source) }));
    const recipe = recipes.flatMap(({ recipe = [] }) => recipe);
    const sameClips =
      recipe.length === this.recipe.length && recipe.every((part, i) => part === this.recipe[i]);
    [this.feeds, this.recipe] = [feeds, recipe];
    this.sources = new Map(
      recipes.flatMap(({ source, recipe }) => (recipe ? [[source.trackId, source]] : [])),
    );
    if (
      sameClips &&
      feeds.length === old.length &&
      feeds.every(({ device }, i) => device === old[i].device)
    ) {
      const change = feeds.reduce(
        (first, feed, i) => Math.min(first, firstDifference(old[i], feed)),
        Infinity,
      );
      this.ticks.length = this.checkpoints.length = lastAtOrBefore(this.ticks, change) + 1;
    } else {
      this.ticks = [-Infinity];
      const places = [...feeds, ...[...this.sources.values()].flatMap((source) => [source, ...source.apart])];
      this.checkpoints = [new Map(places.map(({ device }) => [device, new DeviceState()]))];
    }
  }

  /** Adds one checkpoint, so that idle moments prepare for later seeks. */
  prepare(): void {
    if (this.prepared) return;
    const last = this.ticks.length - 1;
    const states = cloneAll(this.checkpoints[last]);
    const merge = mergeControls(this.feeds, this.ticks[last]);
    for (
      let count = 0, at = -1;
      merge.tick < Infinity && (count < EVENTS_BETWEEN_CHECKPOINTS || merge.tick === at);
      count++, merge.next()
    )
      at = merge.tick;
    // The last one is never started from.
    if (merge.tick < Infinity) this.replay(states, this.ticks[last], merge.tick);
    this.ticks.push(merge.tick);
    this.checkpoints.push(states);
  }

  get prepared(): boolean {
    return this.ticks.at(-1) === Infinity;
  }

  /** A target for every device that the song plays on. Given `taken`, they include the tick's own set-up, from the feeds that are `playing`. */
  targetsAt(
    tick: Ticks,
    taken?: TakenRows,
    playing = this.feedsIn(tick, tick + 1),
    whole = false,
  ): Map<string, ChaseTarget> {
    while (this.ticks[this.ticks.length - 1] <= tick) this.prepare();
    const index = lastAtOrBefore(this.ticks, tick);
    const states = cloneAll(this.checkpoints[index]);
    this.replay(states, this.ticks[index], tick);
    return new Map(
      [...states].map(([device, before]) => {
        const feeds = playing.filter((feed) => feed.device === device);
        const timelines = this.feeds.filter((feed) => feed.device === device);
        const patches = patchesBefore(timelines, taken ? tick + 0.5 : tick);
        return [device, { ...targetAt(tick, feeds, before, taken, whole), patches }];
      }),
    );
  }

  /**
   * The same for a song that stands at a tick, so that keys sound as its notes will. A channel that has not come in
   * yet has the set-up before its first note, and a level that is about to rise has risen.
   */
  restingTargets(tick: Ticks, bar: Ticks): Map<string, ChaseTarget> {
    const targets = this.targetsAt(tick, undefined, []);
    const feeds = this.feedsIn(tick, tick + 1);
    for (const [device, { wants }] of targets)
      applyOpening(
        wants,
        feeds.filter((feed) => feed.device === device),
        tick,
        bar,
      );
    return targets;
  }

  private feedsIn(from: Ticks, to: Ticks): readonly Feed[] {
    return withClipFeeds({ feeds: this.feeds, sources: this.sources }, (source) =>
      clipFeed(source, from, to, true),
    );
  }

  private replay(states: States, from: Ticks, to: Ticks): void {
    const feeds = this.feedsIn(from, to);
    const stateOfFeed = feeds.map(({ device }) => states.get(device));
    for (const merge = mergeControls(feeds, from); merge.tick < to; merge.next()) {
      const feed = feeds[merge.column];
      const row = feed.controls.row[merge.row];
      if (!isSent(feed, row)) continue;
      const { status, data1, data2 } = feed.events;
      const state = stateOfFeed[merge.column];
      if (status[row] === Status.sysex) state?.apply(messageAt(feed, row));
      else state?.applyChannel(status[row], data1[row], data2[row]);
      // A lock is only for its own note, which a seek has passed.
      if (feed.repeats)
        for (const { message } of returnsOf(status[row], payloadOf(feed.events, row))) state?.apply(message);
    }
  }
}
