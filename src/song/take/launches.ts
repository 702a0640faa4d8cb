// Turns what was launched during a take into clips.
import type { Ticks } from '../../common/units.ts';
import { overwrite } from '../edit/place-clips.ts';
import { editTrack } from '../edit/patch.ts';
import { findPattern, type Song, type TickRange } from '../song.ts';
import { erasePerformance } from './erase.ts';

/** What one track played in the place of its arrangement: a pattern from `offset` on, or silence. */
export interface Stretch extends TickRange {
  readonly trackId: number;
  readonly pattern: number | undefined;
  readonly offset: Ticks;
}

interface Open {
  readonly start: Ticks;
  /** Absent, the track has its arrangement. */
  readonly playing?: Pick<Stretch, 'pattern' | 'offset'>;
  readonly muted?: boolean;
}

/** Follows what is launched through a run. Each method returns the stretches that it ends. */
export class LaunchLog {
  private readonly open = new Map<number, Open>();
  /** Where the take began, or last jumped to. */
  private since: Ticks = 0;

  /** Forgets what came before a take. */
  begin(tick: Ticks): void {
    for (const trackId of [...this.open.keys()]) this.cut(trackId, tick, { muted: false });
    this.since = tick;
  }

  /** Without `playing`, the track goes back to its arrangement. */
  launch(trackId: number, tick: Ticks, playing?: Open['playing']): Stretch[] {
    return this.cut(trackId, tick, { playing });
  }

  mute(trackId: number, tick: Ticks, muted: boolean): Stretch[] {
    const wasMutedBefore = !muted && !this.open.get(trackId)?.muted;
    const ended = this.cut(trackId, tick, { muted });
    return wasMutedBefore
      ? [{ trackId, pattern: undefined, offset: 0, start: this.since, end: tick }]
      : ended;
  }

  /** Patterns play on through a jump. */
  jump(from: Ticks, to: Ticks): Stretch[] {
    this.since = to;
    return [...this.open.keys()].flatMap((trackId) => this.cut(trackId, from, { start: to }));
  }

  /** The stretches that go on, as far as a tick. */
  upTo(tick: Ticks): Stretch[] {
    return [...this.open.keys()].flatMap((trackId) => this.heard(trackId, tick));
  }

  stop(tick: Ticks): Stretch[] {
    const ended = this.jump(tick, tick);
    this.open.clear();
    return ended;
  }

  private heard(trackId: number, end: Ticks): Stretch[] {
    const { start = end, playing, muted } = this.open.get(trackId) ?? {};
    const heard = muted ? { pattern: undefined, offset: 0 } : playing;
    return heard ? [{ ...heard, trackId, start, end }] : [];
  }

  private cut(trackId: number, tick: Ticks, change: Partial<Open>): Stretch[] {
    const ended = this.heard(trackId, tick);
    const { start = tick, playing, muted } = this.open.get(trackId) ?? {};
    const goesOn = playing && { ...playing, offset: playing.offset + tick - start };
    this.open.set(trackId, { start: tick, playing: goesOn, muted, ...change });
    return ended;
  }
}

/** Makes the song play a stretch as it was heard: with its clip, and without the timeline's notes unless they are `spared`. */
export function withStretch(song: Song, stretch: Stretch, spared = false, punch?: TickRange): Song {
  const { trackId, pattern } = stretch;
  const start = Math.round(Math.max(punch?.start ?? 0, stretch.start));
  const end = Math.round(Math.min(punch?.end ?? Infinity, stretch.end));
  if (end <= start) return song;
  return editTrack(song, trackId, (track) => {
    const offset = Math.round(stretch.offset + start - stretch.start);
    const clip =
      pattern !== undefined && findPattern(track, pattern)
        ? { pattern, start, length: end - start, offset }
        : undefined;
    return overwrite(
      spared ? track : erasePerformance(track, { start, end }, { knobs: false }),
      { start, end },
      clip,
    );
  });
}
