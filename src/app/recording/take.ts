import { countOf } from '../../common/text.ts';
import type { Millis } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import type { Song } from '../../song/song.ts';
import { type Target, withPasses, withTarget } from '../../song/take/commit.ts';
import type { KeptRecording } from '../../song/take/keep.ts';
import { type Pass, passOf, rangeOfPass } from '../../song/take/passes.ts';
import { EARLY, type Played } from '../../song/take/played.ts';
import type { KeptTake } from '../../song/take/recording-log.ts';
import type { Deps } from '../core.ts';
import type { Current } from '../document/current.svelte.ts';
import { LiveTake } from './live.svelte.ts';

/** Beyond the look-ahead, how long before the loop turns a pass must reach the scheduler. */
const HAND_OVER: Millis = 400;

/** One take on the page while it is being played: it is drawn, gets its track, and is heard when its loop comes round. */
export class TakeUnderWay {
  readonly live: LiveTake;
  /** The track that has been made for it. */
  made: number | undefined;
  /** The passes that will stay as they are on its track, and those that are there as they stood at the time. */
  private settled: Pass[] = [];
  private provisional: Pass[] = [];
  /** The pass during which the track was last written to, and whether that was near its end. */
  private wroteIn = { pass: 0, nearTurn: false };

  /** All the edits of one recording are one undo step, under its id. */
  constructor(
    private readonly deps: Deps<'current' | 'engine' | 'playhead'>,
    private readonly recordingId: string,
    target: Target,
  ) {
    this.live = new LiveTake(deps.playhead, target);
  }

  get written(): readonly Pass[] {
    return this.settled.concat(this.provisional);
  }

  /** `take` has what was `played` in it already. */
  update(take: KeptTake, played: readonly Played[], ticksPerMilli: number): void {
    const { live } = this;
    const { plan, reached } = take;
    for (const message of played) {
      const { tick, pass, bytes } = message;
      const strikes = isNoteOn(bytes[0], bytes[2]);
      if (strikes && plan.punch && (tick < plan.punch.start - EARLY * plan.quarter || tick >= plan.punch.end))
        continue;
      live.turn(pass, plan.loop?.start ?? 0);
      live.add(tick === -Infinity ? { ...message, tick: plan.start } : message);
      // A new track is made by the first note that is sure to be kept, so that an empty take leaves nothing behind.
      if (strikes && live.trackId === undefined && tick >= 0 && passOf(take, pass))
        this.edit(take, (song) => song);
    }
    live.turn(reached.pass, plan.loop?.start ?? 0);
    live.reach(rangeOfPass(take, reached.pass));
    this.writePasses(take, ticksPerMilli);
  }

  private edit({ target }: KeptTake, change: (song: Song, target: Target) => Song): boolean {
    const edit = (before: Song): Song => {
      const { song, id } = withTarget(before, { ...target, id: this.live.trackId });
      if (id !== this.live.trackId) this.made = this.live.trackId = id;
      return change(song, { ...target, id });
    };
    return this.deps.current.edit('Take', edit, this.recordingId);
  }

  /** So that it is heard, an overdubbed pass goes to the track just before the loop turns, and again as its notes end. */
  private writePasses(take: KeptTake, ticksPerMilli: number): void {
    const { wroteIn } = this;
    const { loop, mode, quarter } = take.plan;
    const { tick, pass } = take.reached;
    if (!loop || mode !== 'overdub' || tick > loop.end) return;
    const nearTurn = loop.end - tick < (HAND_OVER + this.deps.engine.lookAhead) * ticksPerMilli;
    const isDue =
      tick >= loop.start + quarter / 4 && (pass !== wroteIn.pass || (nearTurn && !wroteIn.nearTurn));
    if (!isDue && !take.ended) return;
    this.wroteIn = { pass, nearTurn };

    const passes: Pass[] = [];
    const from = Math.min(wroteIn.pass, this.provisional[0]?.index ?? Infinity);
    for (let index = from; index < pass + Number(nearTurn || take.ended); index++) {
      const own = passOf(
        index === pass && !take.ended ? { ...take, reached: { tick: loop.end, pass } } : take,
        index,
      );
      if (own) passes.push(own);
    }
    if (passes.length + this.provisional.length === 0) return;
    if (!this.edit(take, (song, target) => withPasses(song, target, passes, this.provisional))) return;
    // A note can ring on into the next pass, but no further.
    this.settled.push(...passes.filter(({ index }) => index < pass - 1));
    this.provisional = passes.filter(({ index }) => index >= pass - 1);
  }
}

export function newTakeName(current: Pick<Current, 'song' | 'nameOf'>): string {
  const numbers = current.song.tracks.map((track) =>
    Number(/^Take (\d{1,6})\b/.exec(current.nameOf(track))?.[1] ?? 0),
  );
  return `Take ${numbers.reduce((most, number) => Math.max(most, number), 0) + 1}`;
}

/** Tells of what a take has done to the song besides adding its keys. */
export function tellSideEffects(
  { current, notices }: Deps<'current' | 'notices'>,
  { erased, added }: KeptRecording,
): void {
  if (erased > 0)
    notices.info(
      `What you launched or muted took the place of ${countOf(erased, 'note')} on the timeline. Undo brings them back.`,
    );
  const names = added.map((track) => `“${current.nameOf(track)}”`).join(' and ');
  if (names)
    notices.info(`The notes that their own tracks can no longer play as you heard them are on ${names}.`);
}
