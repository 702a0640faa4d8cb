import { type Message, Status } from '../../midi/messages.ts';
import { readFullFrame } from '../../midi/system-exclusive.ts';
import {
  frameCount,
  frameMillis,
  joinQuarterFrames,
  type Timecode,
  timecodeMillis,
} from '../../midi/timecode.ts';
import type { Millis } from '../../common/units.ts';
import { ENDLESS, songEnd } from '../../song/song.ts';
import { startTimecodeMillis } from '../../song/time/tempo-map.ts';
import { dropout, type Follower, type FollowerTransport, type Lock, tickAtTimecode } from './follower.ts';
import { PulseFilter } from './pulse-filter.ts';

/** The song plays on through a gap in the time code of up to this length. */
const FREEWHEEL: Millis = 250;
/** A time further than two frames from the one expected is a move, not a slip. */
const QUARTERS_OF_SLIP = 8;
const QUARTERS_TO_LOCK = 24;
/** Quarter frames closer than this share of their period are catching up after a stall. */
const CATCHING_UP = 0.6;
/** Code that starts up to this long before a song is leading into it. */
const PRE_ROLL: Millis = 30_000;

interface Piece {
  readonly piece: number;
  readonly nibble: number;
  readonly time: Millis;
}

/** Some senders fill each piece from a running counter, so a set can hold the old seconds and the new minute. */
const mayBeTorn = ({ frames, rate }: Timecode): boolean => frames >= Math.round(rate) - 2;

const fits = (elapsed: Millis, length: Millis): boolean => elapsed >= -PRE_ROLL && elapsed <= length;

/** Programs start a song on the hour, if not at zero. */
function likelyStart(code: Timecode, length: Millis): Timecode {
  const hour = {
    ...code,
    hours: (code.hours + Number(code.minutes === 59)) % 24,
    minutes: 0,
    seconds: 0,
    frames: 0,
  };
  return fits(timecodeMillis(code) - timecodeMillis(hour), length) ? hour : code;
}

/** Follows MIDI time code running forward. */
export class TimecodeIn implements Follower {
  readonly bpm = undefined;
  /** Its pulses are quarter frames, numbered from 00:00:00:00. */
  private readonly filter = new PulseFilter(10);
  private nibbles: number[] = [];
  private lastPiece = 0;
  private lastTime: Millis = -Infinity;
  /** A piece that came late but in its turn. The next shows whether whole sets were lost, or only held up. */
  private afterGap: Piece | undefined;
  private heldUp = false;
  private format: { quarter: Millis; start: Millis } | undefined;
  private wanted = true;
  /** Whether the filter's index has been set by a reading. */
  private counting = false;
  /** How far the last reading was from the count, in quarter frames, while that waits for a second reading to agree. */
  private doubted: number | undefined;

  constructor(private readonly transport: FollowerTransport) {}

  get lock(): Lock {
    return this.filter.size === 0 ? 'waiting' : this.filter.size < QUARTERS_TO_LOCK ? 'locking' : 'locked';
  }

  receive(message: Message, time: Millis): void {
    if (message[0] === Status.quarterFrame)
      return this.quarterFrame({ piece: message[1] >> 4, nibble: message[1] & 0x0f, time });
    const located = readFullFrame(message);
    if (!located) return;
    this.reset();
    this.transport.locate(tickAtTimecode(this.transport.score(), located));
  }

  check(now: Millis): void {
    if (this.filter.size > 0 && now - this.lastTime > dropout(this.transport, FREEWHEEL)) this.reset();
  }

  join(): void {
    this.wanted = true;
  }

  /** Stays out until the source stops or moves. */
  leave(): void {
    this.wanted = this.filter.size === 0;
  }

  private quarterFrame(next: Piece): void {
    this.check(next.time);
    this.lastTime = next.time;
    const { afterGap, filter } = this;
    this.afterGap = undefined;
    if (afterGap) {
      this.heldUp = next.time - afterGap.time < CATCHING_UP * filter.period;
      this.count(afterGap);
    }
    const missing = this.missingBefore(next);
    const late = missing > 0 && missing % 8 === 0;
    this.heldUp &&= late;
    if (late && !this.heldUp) this.afterGap = next;
    else this.count(next);
  }

  private count(next: Piece): void {
    const { piece, nibble, time } = next;
    if (!this.heldUp) this.bridgeGap(this.missingBefore(next), time);
    this.filter.add(time);
    this.lastPiece = piece;
    if (piece === 0) this.nibbles = [];
    if (piece === this.nibbles.length) this.nibbles.push(nibble);
    else this.nibbles = [];
    if (this.nibbles.length === 8) this.read(joinQuarterFrames(this.nibbles));
  }

  /** How many quarter frames went missing, by the piece numbers and the time that has passed. */
  private missingBefore({ piece, time }: Piece): number {
    const { filter } = this;
    if (filter.size === 0) return 0;
    const skipped = (piece - this.lastPiece + 7) % 8;
    return skipped + 8 * Math.max(0, Math.round((filter.indexAt(time) - filter.index - 1 - skipped) / 8));
  }

  private bridgeGap(missing: number, time: Millis): void {
    const { filter } = this;
    if (missing === 0) return;
    this.nibbles = [];
    if (Math.abs(filter.indexAt(time) - filter.index - 1 - missing) < 1.5)
      for (let i = 0; i < missing; i++) filter.add(filter.timeOf(filter.index + 1));
    else filter.restart();
  }

  /** The eight pieces carry the time of the first, so the last one falls seven quarter frames later. */
  private read(timecode: Timecode): void {
    const { filter, transport } = this;
    const { song, tempo, end, empty } = transport.score();
    const index = 4 * frameCount(timecode) + 7;
    const [quarter, start] = [frameMillis(timecode.rate) / 4, startTimecodeMillis(song, timecode.rate)];
    const error = quarter === this.format?.quarter ? index - filter.index : Infinity;
    // One reading can be wrong. While there is a count it goes on, and a first reading is trusted unless it may be torn.
    const suspect = this.counting ? error !== 0 : mayBeTorn(timecode);
    const confirmed = this.counting && error === this.doubted;
    this.doubted = suspect && !confirmed ? error : undefined;
    if (this.doubted !== undefined) return;
    this.counting = true;
    if (Math.abs(error) > QUARTERS_OF_SLIP || start !== this.format?.start) {
      this.halt(true);
      this.wanted = true;
    }
    filter.index = index;
    this.format = { quarter, start };
    if (transport.running() || !this.wanted) return;
    const elapsed = index * quarter - start;
    const length = empty ? PRE_ROLL : tempo.millisAt(songEnd(song));
    const inside = fits(elapsed, length);
    transport.notify({ kind: 'timecode', start: inside ? undefined : likelyStart(timecode, length) });
    // A song that was never played has not ended, so a setlist must not go on.
    if (elapsed > length && end < ENDLESS && !empty && !transport.recording()) return this.leave();
    transport.run(tempo.tickAt(elapsed), {
      counts: 'millis',
      timeOf: (millis) => filter.timeOf((millis + start) / quarter),
      countAt: (time) => filter.indexAt(time) * quarter - start,
      playedCountAt: (time) => filter.playedIndexAt(time) * quarter - start,
      limit: () => Infinity,
    });
  }

  private halt(resumes: boolean): void {
    if (!this.format || !this.transport.running()) return;
    this.transport.halt(this.filter.index * this.format.quarter - this.format.start, resumes);
  }

  private reset(): void {
    this.halt(false);
    this.filter.restart();
    this.nibbles = [];
    this.afterGap = undefined;
    this.counting = false;
    this.wanted = true;
  }
}
