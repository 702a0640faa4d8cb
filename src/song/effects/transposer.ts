// A track with `transposes` sends no notes. Each of its notes transposes other tracks instead, from their next note on.
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { Status } from '../../midi/messages.ts';
import { eventOf, type TrackEvent } from '../events.ts';
import { ownChannels } from '../notes.ts';
import type { Track, TrackSettings } from '../song.ts';

const MIDDLE_C = 60;

/** The key that leaves the pitch as written: the C of the track's key range that is nearest to middle C. */
export function homeKey({ input: { low = 0, high = 127 } = {} }: TrackSettings): number {
  const nearest = Math.max(12 * Math.ceil(low / 12), Math.min(MIDDLE_C, 12 * Math.floor(high / 12)));
  return nearest <= high ? nearest : low;
}

/** The note that takes a transposer back to the written pitch. Another track has none. */
export function homeNote(track: Track, tick: Ticks, length: Ticks): TrackEvent[] {
  const { settings } = track;
  const [status, key] = [
    Status.noteOn | (ownChannels(track)[0] ?? 0),
    homeKey(settings) - (settings.transpose ?? 0),
  ];
  return settings.transposes
    ? [eventOf(tick, [status, key, 64]), eventOf(tick + length, [status, key, 0])]
    : [];
}

/** A key that would leave the keyboard is brought back by octaves. */
export function shiftedKey(key: number, semitones: number): number {
  const moved = key + semitones;
  return moved - 12 * Math.max(0, Math.ceil((moved - 127) / 12)) + 12 * Math.max(0, Math.ceil(-moved / 12));
}

/** The keys that one transposer has been given, by tick. */
export class Transposer {
  /** The latest tick that has been asked about. A key before it would come too late. */
  settled: Ticks = -Infinity;
  private readonly ticks: Ticks[] = [];
  private readonly keys: (number | undefined)[] = [];

  /** Without a key, it goes back to the written pitch. */
  add(tick: Ticks, key: number | undefined): void {
    const index = this.countUpTo(tick);
    this.ticks.splice(index, 0, tick);
    this.keys.splice(index, 0, key);
  }

  keyAt(tick: Ticks): number | undefined {
    this.settled = Math.max(this.settled, tick);
    return this.keys[this.countUpTo(tick) - 1];
  }

  private countUpTo(tick: Ticks): number {
    return firstAtOrAfter(this.ticks, tick + 1e-6);
  }
}
