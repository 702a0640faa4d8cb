import type { Millis, Ticks } from '../../common/units.ts';
import { setTempo } from '../../song/edit/conductor.ts';
import type { Song } from '../../song/song.ts';
import { MAX_BPM, MIN_BPM, tempoMap } from '../../song/time/tempo-map.ts';
import type { Report } from '../engine/engine.svelte.ts';

/** How far a followed clock has moved the song, in how long. That cancels the jitter. */
export class FollowedTempo {
  private ticks: Ticks = 0;
  private time: Millis = 0;
  private last: { tick: Ticks; pass: number; time: Millis } | undefined;

  add({ status, time }: Report): void {
    const now = status.state === 'playing' && status.lock === 'locked' ? { ...status, time } : undefined;
    if (now && now.pass === this.last?.pass) {
      this.ticks += now.tick - this.last.tick;
      this.time += now.time - this.last.time;
    }
    this.last = now;
  }

  applyTo(song: Song): Song {
    const bpm = Math.round((600_000 * this.ticks) / tempoMap(song).tickAtQuarters(1) / this.time) / 10;
    return bpm >= MIN_BPM && bpm <= MAX_BPM ? setTempo(song, 0, bpm) : song;
  }
}
