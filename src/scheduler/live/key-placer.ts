// Finds the tick on which a live key counts: the first that is not decided yet, and that a take can hold exactly.
import type { Millis, Ticks } from '../../common/units.ts';
import { channelOf, isNoteOn } from '../../midi/messages.ts';
import type { Player } from '../../protocol/players.ts';
import { transposersOf } from '../../song/effects/chain.ts';
import { STRAIGHT, type Swing, swingOf, writtenFrom } from '../../song/effects/swing.ts';
import type { TrackEvent } from '../../song/events.ts';
import { findPattern, findTrack } from '../../song/song.ts';
import { type Beat, type Chains, MIN_LEAD, type RunnerEvent } from '../effects/chains.ts';
import type { Outlets } from '../output/outlets.ts';
import type { Score } from '../score/score.ts';
import type { Stamp } from './event-stream.ts';

/** A step that is late anyway waits this long for the rest of its chord. */
const GATHER: Millis = 5;

/** When a live key takes effect: at a time, but not before a tick, or the arpeggio's next line. */
export interface Cue {
  readonly time: Millis;
  readonly tick?: Ticks;
  readonly onLine?: boolean;
}

interface Surroundings {
  readonly score: Score;
  readonly outlets: Outlets;
  /** The pattern that a track's keys are being recorded into. */
  recordedPattern(trackId: number): number | undefined;
}

type KeyChains = Pick<
  Chains,
  'beat' | 'startBeat' | 'lead' | 'runner' | 'transposer' | 'setting' | 'offUntil'
>;

export class KeyPlacer {
  constructor(
    private readonly studio: Surroundings,
    private readonly chains: KeyChains,
    private readonly now: () => Millis,
  ) {}

  /** Finds the first tick at which a live key can still count, and if it `sounds` gives it to its track there. */
  play(trackId: number, message: Omit<TrackEvent, 'tick'>, cue: Cue, sounds: boolean): Stamp | undefined {
    const { transposes, transpose = 0 } = findTrack(this.studio.score.song, trackId)?.settings ?? {};
    const strikes = isNoteOn(message.status, message.data2);
    // The first step is put far enough ahead to be on time, and to take in the rest of its chord.
    if (sounds && strikes && !transposes) this.chains.startBeat(this.now() + this.chains.lead + 2 * GATHER);
    const { beat } = this.chains;
    const transposer = transposes && sounds && strikes ? this.chains.transposer(trackId) : undefined;
    if (!beat) return void transposer?.add(-Infinity, message.data1 + transpose);

    const { start, timebase } = beat;
    const runner = this.chains.runner(trackId);
    const settled = Math.floor(transposer?.settled ?? runner.chain.settled) + 1;
    let tick = Math.max(Math.round(beat.tickAt(cue.time)), cue.tick ?? start, start, settled, runner.cued);
    if (sounds && strikes) tick = this.inTime(beat, trackId, tick, cue);
    const isTaken = (other: RunnerEvent): boolean =>
      other.tick === tick && !other.live && isNoteOn(other.status, other.data2);
    // A take could not say which of two keys on one tick came first, if one is the song's own.
    while (
      (tick = this.recordable(beat, trackId, tick)) < Infinity &&
      strikes &&
      runner.chain.waiting.some(isTaken)
    )
      tick++;
    runner.cued = tick;
    transposer?.add(tick, message.data1 + transpose);
    if (sounds && !transposes) runner.chain.push({ ...message, tick, live: true });
    return { tick, timebase, time: beat.timeAt?.(tick) };
  }

  /** For a note that thru has played on a transposed track: its tick, and what the song's own would be transposed by. */
  transposition(
    { trackId = -1, channel }: Player,
    status: number,
    time: Millis,
  ): (Stamp & { semitones: number }) | undefined {
    const { song } = this.studio.score;
    const track = findTrack(song, trackId);
    const { beat } = this.chains;
    if (!beat?.timebase || !track || transposersOf(song, track).length === 0) return undefined;
    const swing = this.recordedSwing(trackId);
    const tick = swing.heard(Math.round(swing.written(beat.tickAt(time) - beat.shift))) + beat.shift;
    const { effects } = this.chains.setting()(trackId);
    const semitones = effects.semitonesAt(Math.max(tick, beat.start), channel ?? channelOf(status));
    return { tick, timebase: beat.timebase, semitones };
  }

  /** A key that would start a phrase with a step that is past goes where that step can still be sent. */
  private inTime(beat: Beat, trackId: number, tick: Ticks, { onLine }: Cue): Ticks {
    const { chain } = this.chains.runner(trackId);
    const { effects, deviceOf } = this.chains.setting()(trackId);
    const { grid } = effects;
    if (!grid) return tick;
    tick = Math.max(tick, Math.ceil(this.chains.offUntil(trackId)));
    if (onLine) tick = Math.max(tick, grid.tickOf(Math.ceil(grid.lineAt(tick - 0.5))));
    if (
      !chain.arpeggio.idle ||
      chain.waiting.some((other) => other.tick <= tick && isNoteOn(other.status, other.data2))
    )
      return tick;
    const outlet = this.studio.outlets.get(deviceOf());
    const ready = Math.max(this.now() + MIN_LEAD, outlet.nextSend) - outlet.settings.latency;
    if (chain.arpeggio.firstStep(grid, tick).at >= beat.tickAt(ready)) return tick;
    return Math.ceil(
      beat.tickAt(Math.max(ready, this.now() + this.chains.lead + GATHER - outlet.settings.latency)),
    );
  }

  /** The first tick from this one on that swing gives a written tick, so that a take can hold it exactly. */
  private recordable({ timebase, shift }: Beat, trackId: number, tick: Ticks): Ticks {
    const swing = timebase ? this.recordedSwing(trackId) : STRAIGHT;
    return swing.heard(writtenFrom(swing, tick - shift - 1e-6)) + shift;
  }

  private recordedSwing(trackId: number): Swing {
    const { song } = this.studio.score;
    const track = findTrack(song, trackId);
    const own = findPattern(track, this.studio.recordedPattern(trackId)) ?? track?.settings;
    return swingOf(song, own);
  }
}
