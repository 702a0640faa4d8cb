import type { Ticks } from '../../common/units.ts';
import type { Player } from '../../protocol/players.ts';
import { findPattern, findTrack, type TickRange } from '../../song/song.ts';
import type { TakeMode } from '../../song/take/passes.ts';
import type { Arranger } from '../launching/arranger.ts';
import type { Routing } from '../score/score.ts';

/** How a recording is made. */
export interface RecordingMode {
  readonly mode: TakeMode;
  readonly punch?: TickRange;
  /** By track id, the pattern that its keys would go into. That loops for as long as they do. */
  readonly patterns: Readonly<Record<number, number | undefined>>;
  /** True in the launcher, where looping a pattern is launching it. */
  readonly jams: boolean;
}

/** The tracks that are being recorded on, and what that does to their playback. */
export class Recording {
  /** By track id, for each that is played now: the pattern that it began with, if any. */
  readonly tracks = new Map<number, number | undefined>();
  /** True until anything has been played, launched or muted. */
  untouched = true;

  /** With `repeats`, the song goes round for as long as it lasts. `from` is given if it started the song, and where. */
  constructor(
    public mode: RecordingMode,
    readonly repeats: boolean,
    readonly from: Ticks | undefined,
  ) {}

  /** Loops the patterns of the tracks that have come to be played, and lets go of those that no longer are. */
  follow(players: readonly Player[], { launcher, arranged, tick }: Arranger): void {
    const ids = players.flatMap(({ trackId }) => trackId ?? []);
    for (const id of this.tracks.keys())
      if (!ids.includes(id) && this.tracks.delete(id)) launcher.release(arranged, id, Math.ceil(tick));
    for (const id of ids.filter((own) => !this.tracks.has(own))) {
      const pattern = findPattern(findTrack(arranged, id), this.mode.patterns[id])?.id;
      this.tracks.set(id, pattern);
      launcher.recordedInto.delete(id);
      if (pattern !== undefined) launcher.hold(arranged, id, pattern, Math.ceil(tick), this.mode.jams);
    }
  }

  /** What is quiet, because the take replaces it. */
  get silences(): Omit<Routing, 'settings' | 'known'> {
    const tracks = this.mode.mode === 'replace' ? [...this.tracks] : [];
    return {
      silenced: tracks.flatMap(([id, pattern]) => (pattern === undefined ? id : [])),
      silencedPatterns: tracks.flatMap(([id, pattern]) => (pattern === undefined ? [] : id)),
      punch: this.mode.punch,
    };
  }
}
