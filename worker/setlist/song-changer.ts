import { memoize } from '../../src/common/memo.ts';
import type { Millis, Ticks } from '../../src/common/units.ts';
import { Status } from '../../src/midi/messages.ts';
import type { Host } from '../../src/scheduler/host.ts';
import type { Outlet } from '../../src/scheduler/output/outlet.ts';
import { AT_ONCE } from '../../src/scheduler/output/pacer.ts';
import type { PlayRange } from '../../src/scheduler/range.ts';
import type { Scheduler } from '../../src/scheduler/scheduler.ts';
import { devicesOf } from '../../src/scheduler/score/devices.ts';
import type { Score } from '../../src/scheduler/score/score.ts';
import type { SetlistHooks } from '../../src/scheduler/setlist-hooks.ts';
import { LOCATE_SETTLE } from '../../src/scheduler/sync/clock-out.ts';
import { countInClicks, soundClick } from '../../src/scheduler/time/metronome.ts';
import { internalClock } from '../../src/scheduler/time/timebase.ts';
import type { Song } from '../../src/song/song.ts';
import { closingBarLine } from '../../src/song/time/bar-bounds.ts';
import { EarlySetUp } from './early-set-up.ts';
import type { Announcement, NextSong } from './next-song.ts';

/** From this long before a song ends, the worker stays awake and plans the next one's set-up. */
const APPROACH: Millis = 3000;
/** A song that follows a gap is set up this long before it starts. */
const SET_UP: Millis = 400;

/** By the end of the score's music. The range is asked for at every pump. */
const closingLines = memoize<Score, Map<Ticks, Ticks>>(() => new Map());

/** Holds a setlist's next song, and changes to it on time whatever the page is doing. */
export class SongChanger implements SetlistHooks {
  /** When the song that is cued will start by itself. */
  startsAt: Millis | undefined;
  /** The song that was changed to, until the page has changed to it too. */
  ahead: Song | undefined;
  /** The id of the song that is playing. */
  songId = '';
  private next: (NextSong & { readonly song: Song }) | undefined;
  /** For one approach to the end. `leads` holds the devices whose set-up is not queued yet. */
  private plan: { causes: unknown[]; setUp: EarlySetUp; leads: Map<Outlet, Millis> } | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly host: Host,
  ) {}

  /** Whether the worker must not sleep. */
  get busy(): boolean {
    return this.plan !== undefined || this.startsAt !== undefined;
  }

  get committed(): boolean {
    return this.plan?.setUp.committed ?? false;
  }

  hold(next?: NextSong, song?: Song): void {
    const { studio } = this.scheduler;
    this.next = next && song && { ...next, song };
    // What is compiled now is remembered, and takes no time at the change.
    studio.outlets.used.next = song ? devicesOf(studio.compile(song, next?.programs)) : [];
    if (next?.range.countIn) studio.outlets.used.next.push(studio.settings.click.device);
  }

  /** For when the page opens a song. */
  clear(): void {
    this.hold();
    this.ahead = undefined;
  }

  /** For a song that the page has opened. With a `delay`, it starts by itself. */
  cue(announcement: Announcement, delay?: Millis): void {
    const { scheduler } = this;
    const { studio } = scheduler;
    this.selectSong(announcement);
    studio.programs = announcement.programs;
    studio.sendPrograms();
    scheduler.takeUpChange(() => studio.update());
    if (delay !== undefined) this.startsAt = this.host.now() + delay;
  }

  private selectSong({ place }: Announcement, time: Millis = AT_ONCE): void {
    const { outlets } = this.scheduler.studio;
    for (const outlet of outlets.connected)
      if (outlet.settings.songSelect && place !== undefined && place < 128)
        outlet.sendTiming([Status.songSelect, place], time - LOCATE_SETTLE);
  }

  /** What a song with no gap after it changes in the range: it ends on a bar line, where the next one joins. */
  joining(range: PlayRange): Partial<PlayRange> | undefined {
    const { score, settings } = this.scheduler.studio;
    // Time code dictates the position, so nothing can be joined under it.
    if (
      this.next?.gap !== 0 ||
      this.scheduler.recording ||
      range.stopAt !== undefined ||
      settings.sync.kind === 'timecode'
    )
      return undefined;
    const [lines, end] = [closingLines(score), range.end ?? score.end];
    if (!lines.has(end)) lines.set(end, closingBarLine(score.song, end));
    return { end: lines.get(end), join: () => this.join(), ...(this.committed && { loop: undefined }) };
  }

  /** Comes before each pump. */
  prepare(range: PlayRange): void {
    const { scheduler, startsAt } = this;
    const now = this.host.now();
    if (startsAt !== undefined && now >= startsAt - SET_UP) scheduler.play(0, startsAt);
    const { playback, lookAhead } = scheduler.transport;
    const end = range.join && playback?.endTick(range);
    if (!playback || end === undefined || playback.timebase.timeAt(end) - now > APPROACH) {
      playback?.sender.handedOver.clear();
      return void (this.plan = undefined);
    }
    const downbeat = playback.timebase.timeAt(end);
    const { setUp, leads } = this.planFor(end) ?? {};
    const horizon = now + lookAhead + scheduler.studio.outlets.headStart() + 2 * LOCATE_SETTLE;
    for (const [outlet, lead] of leads ?? [])
      if (lead > 0 && downbeat - lead <= horizon && leads?.delete(outlet))
        setUp?.send(outlet, downbeat, lead, playback);
  }

  /** For a song that has played to its end with nothing joined to it. Returns whether another follows. */
  ended(time: Millis): boolean {
    const { next } = this;
    if (!next || this.scheduler.range.stopAt !== undefined) return false;
    this.scheduler.studio.leaveSong();
    this.changeTo(next);
    this.selectSong(next);
    this.scheduler.studio.sendPrograms();
    this.startsAt = time + next.gap;
    return true;
  }

  private planFor(end: Ticks): SongChanger['plan'] {
    const { next, scheduler, plan } = this;
    const { studio, transport } = scheduler;
    const timebase = transport.playback?.timebase;
    // Once any of it has gone, an edit of the open song must not send it again.
    const causes = [next, timebase, timebase?.pass, end, this.committed ? plan?.causes[4] : studio.score];
    if (!next || !timebase || plan?.causes.every((cause, i) => cause === causes[i])) return plan;
    const setUp = new EarlySetUp(studio, next.song, next.programs, next.range.top ?? 0);
    return (this.plan = { causes, setUp, leads: setUp.leads(end, (tick) => timebase.timeAt(tick)) });
  }

  /** Starts the next song where the end of this one has just been scheduled, and returns its range. */
  private join(): PlayRange | undefined {
    const { next, scheduler } = this;
    const { studio, transport } = scheduler;
    const { playback } = transport;
    if (!next || playback?.endsAt === undefined) return undefined;
    // After a stall, the bar line has gone by.
    const barLine = Math.max(playback.endsAt, this.host.now());
    const plan = this.planFor(playback.scheduledUpTo);
    for (const outlet of plan?.leads.keys() ?? []) plan?.setUp.send(outlet, barLine, 0, playback);
    const { source, count } = playback.timebase.onwardFrom(playback.scheduledUpTo);
    const following = studio.settings.sync.kind !== 'internal';
    const { top = 0, countIn = 0 } = next.range;

    this.changeTo(next);
    const { score, outlets, sync, settings } = studio;
    const clicks = countInClicks(score, top, following ? 0 : countIn, transport.scale);
    const downbeat = barLine + (clicks[0]?.before ?? 0);
    for (const { before, accent } of clicks) soundClick(outlets, settings.click, downbeat - before, accent);
    for (const [outlet, clock] of sync.clocks) {
      // Gear obeys Song Select only while it is stopped.
      if (clicks.length > 0 || outlet.settings.songSelect) clock.stop(barLine - LOCATE_SETTLE);
      else clock.countOnFrom(score.tempo.quartersAt(top));
    }
    if (following) transport.begin(top, source, barLine, count - score.tempo.quartersAt(top));
    else transport.begin(top, internalClock(downbeat, score.tempo.millisAt(top), transport.scale), barLine);
    this.selectSong(next, barLine);
    transport.playback?.takeOpening(barLine);
    for (const { name } of outlets.connected) studio.wereReset.add(name);
    return scheduler.playRange();
  }

  private changeTo({ song, songId, range, programs, scale, serial }: NextSong & { song: Song }): void {
    const { scheduler } = this;
    [this.next, this.plan, this.ahead, this.songId] = [undefined, undefined, song, songId];
    this.host.notify({ kind: 'changed-song', serial });
    scheduler.takeUp(song, range, programs);
    scheduler.transport.scale = scale ?? scheduler.transport.scale;
  }
}
