import type { TakeSetup } from '../../../worker/recording/journal-writer.ts';
import type { TakeUpdate } from '../../../worker/recording/take-cutter.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggio.ts';
import { editTrack } from '../../song/edit/patch.ts';
import { keepCycle } from '../../song/edit/loops.ts';
import { setTempo } from '../../song/edit/conductor.ts';
import { findMeta, Meta } from '../../song/meta.ts';
import { type Song, songEnd, type Track } from '../../song/song.ts';
import { MAX_BPM, MIN_BPM } from '../../song/time/tempo-map.ts';
import { commitTake, editTarget, NOTHING_WRITTEN, withTarget } from '../../song/take/commit.ts';
import { TakeLog } from '../../song/take/log.ts';
import type { Played } from '../../song/take/played.ts';
import { type Pass, passesOf, passOf, rangeOfPass } from '../../song/take/passes.ts';
import { overdub } from '../../song/take/write.ts';
import type { KeptTake } from '../../store/journal-format.ts';
import type { Deps } from '../core.ts';
import type { Report } from '../engine/engine.svelte.ts';
import type { LiveTake } from './live.svelte.ts';

/** Beyond the look-ahead, how long before the loop turns a pass must reach the scheduler. */
const HAND_OVER: Millis = 400;

type Written = { song: Song; id: number };

const listed = (pass: Pass | undefined): Pass[] => (pass ? [pass] : []);

/** One take on the page, from the worker's first word of it until it is in the song. */
export class Take {
  kept: KeptTake;
  private written = NOTHING_WRITTEN;
  /** The pass during which the track was last written to, and whether that was near its end. */
  private wroteIn = { pass: 0, nearTurn: false };
  /** For a song with no tempo yet: how far a followed clock has moved it, in how long. That cancels the jitter. */
  private readonly followed:
    { ticks: number; time: Millis; last?: { tick: Ticks; pass: number; time: Millis } } | undefined;

  constructor(
    private readonly deps: Deps<'current' | 'devices' | 'engine'>,
    private readonly live: LiveTake,
    private setup: TakeSetup,
    private readonly first: Pick<TakeUpdate, 'start' | 'part' | 'group'>,
  ) {
    const { start } = first;
    const { song } = deps.current;
    const { header, plan, target } = setup;
    this.kept = {
      header,
      target,
      log: new TakeLog(),
      plan: { ...plan, start },
      reached: { tick: start, pass: 0 },
    };
    if (
      deps.devices.sync.value.kind === 'clock' &&
      songEnd(song) === 0 &&
      findMeta(song, Meta.tempo).length === 0
    )
      this.followed = { ticks: 0, time: 0 };
  }

  update({ loop, reached, played, ended }: TakeUpdate, report: Report): void {
    const { followed, kept: before, live } = this;
    if (followed && !ended) {
      const { status, time } = report;
      const now = status.state === 'playing' && status.lock === 'locked' ? { ...status, time } : undefined;
      if (now && now.pass === followed.last?.pass) {
        followed.ticks += now.tick - followed.last.tick;
        followed.time += now.time - followed.last.time;
      }
      followed.last = now;
    }
    this.kept = { ...before, reached, plan: { ...before.plan, loop } };
    for (const message of played) this.add(message);
    live.turn(reached.pass, loop?.start ?? 0);
    live.reach(rangeOfPass(this.kept, reached.pass));
    if (!ended) this.writePasses(report.ticksPerMilli);
  }

  /** A song as it would be if the take ended now. */
  preview(song: Song): Song {
    const passes = passesOf(this.kept);
    return passes.length > 0 ? this.withPasses(song, passes).song : song;
  }

  commit(): 'added' | 'empty' | 'failed' {
    const passes = passesOf(this.kept);
    if (passes.length === 0) return 'empty';
    return this.edit((song) => this.withPasses(song, passes)) ? 'added' : 'failed';
  }

  private withPasses(song: Song, passes: readonly Pass[]): Written {
    const { target, plan } = this.kept;
    const { ticks = 0, time = 0 } = this.followed ?? {};
    const bpm = Math.round((600_000 * ticks) / plan.quarter / time) / 10;
    const taken = commitTake(
      bpm >= MIN_BPM && bpm <= MAX_BPM ? setTempo(song, 0, bpm) : song,
      target,
      passes,
      plan,
      this.written,
    );
    // Latched keys were heard up to the end.
    const end = Math.round(passes[passes.length - 1].end);
    const latches = (track: Track): boolean =>
      target.pattern === undefined && !!arpeggiatorOf(track.settings)?.latch;
    const whole = editTrack(taken.song, taken.id, (track) =>
      latches(track) && end > track.end ? { ...track, end } : track,
    );
    return { ...taken, song: keepCycle(song, whole) };
  }

  /** All the edits of the takes that began together are one undo step. */
  private edit(change: (song: Song) => Written): boolean {
    const { current, engine } = this.deps;
    const apply = (before: Song): Song => {
      const { song, id } = change(before);
      this.kept = { ...this.kept, target: { ...this.kept.target, id: (this.live.trackId = id) } };
      return song;
    };
    const done = current.edit('Take', apply, this.first.group);
    if (this.kept.target.id !== this.setup.target.id)
      void engine.call(
        'describeTake',
        this.first.part,
        (this.setup = { ...this.setup, target: this.kept.target }),
      );
    return done;
  }

  private add(played: Played): void {
    const { log, plan, target } = this.kept;
    const { tick, pass, bytes } = played;
    const { punch } = plan;
    const strikes = isNoteOn(bytes[0], bytes[2]);
    log.add(played);
    if (strikes && punch && (tick < punch.start - plan.quarter / 10 || tick >= punch.end)) return;
    this.live.turn(pass, plan.loop?.start ?? 0);
    this.live.add(tick === -Infinity ? { ...played, tick: plan.start } : played);
    // A new track is made by the first note that is sure to be kept, so that an empty take leaves nothing behind.
    if (strikes && target.id === undefined && tick >= 0 && passOf(this.kept, pass))
      this.edit((song) => withTarget(song, target));
  }

  /** So that it is heard, an overdubbed pass goes to the track just before the loop turns, and again, whole, after. */
  private writePasses(ticksPerMilli: number): void {
    const { kept, written, wroteIn } = this;
    const { loop, mode, quarter } = kept.plan;
    const { tick, pass } = kept.reached;
    if (!loop || mode !== 'overdub' || tick > loop.end || tick < loop.start + quarter / 4) return;
    const nearTurn = loop.end - tick < (HAND_OVER + this.deps.engine.lookAhead) * ticksPerMilli;
    if (pass === wroteIn.pass && (wroteIn.nearTurn || !nearTurn)) return;
    this.wroteIn = { pass, nearTurn };

    const complete: Pass[] = [];
    for (let index = written.settled; index < pass; index++) complete.push(...listed(passOf(kept, index)));
    const provisional = nearTurn ? listed(passOf({ ...kept, reached: { tick: loop.end, pass } }, pass)) : [];
    const write = (before: Song): Written => {
      const { song, id } = withTarget(before, kept.target);
      const add = (own: Song): Song => overdub(own, id, [...complete, ...provisional], written.provisional);
      return { song: editTarget(song, id, kept.target, add), id };
    };
    const unchanged = complete.length + provisional.length + written.provisional.length === 0;
    if (unchanged || this.edit(write)) this.written = { settled: pass, provisional };
  }
}
