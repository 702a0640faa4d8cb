import { untrack } from 'svelte';
import type { Millis } from '../../common/units.ts';
import { openingBarLine } from '../../song/time/bar-bounds.ts';
import { formatTime } from '../../song/time/position.ts';
import { songEnd } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { Deps } from '../core.ts';

/** Most files open with a bar of set-up, which is not worth a notice. */
const LONG_LEAD_IN: Millis = 4000;

/** Tells of the silence at either end of the open song, and lets the user choose whether it is played. */
export class Silences {
  constructor(private readonly deps: Deps<'current' | 'engine' | 'notices' | 'transport'>) {
    $effect(() => {
      void deps.current.opened;
      untrack(() => this.tell());
    });
  }

  private readonly opening = $derived.by(() => openingBarLine(this.deps.current.song));
  private readonly tempo = $derived.by(() => tempoMap(this.deps.current.song));
  readonly leadIn: Millis = $derived(this.tempo.millisAt(this.opening));
  /** What is not played. */
  readonly tail: Millis = $derived.by(
    () => this.tempo.millisAt(songEnd(this.deps.current.song)) - this.tempo.millisAt(this.deps.current.end),
  );

  /** Chase still sends the set-up that is passed over. */
  skipLeadIn(skip: boolean): void {
    const { current, engine, transport } = this.deps;
    const start = skip ? this.opening : 0;
    const moves = skip
      ? engine.status.tick < start
      : !transport.running && engine.status.tick === transport.top;
    current.cue = { ...current.cue, start };
    if (moves) transport.seek(start);
  }

  playTail(): void {
    this.deps.current.edit('Set song length', (song) => ({ ...song, lengthSet: true }));
  }

  private tell(): void {
    const { current, notices } = this.deps;
    for (const key of ['tail', 'lead-in']) notices.dismiss(key);
    if (this.tail > 0)
      notices.info(
        `“${current.name}” ends with its music, at ${formatTime(this.tempo.millisAt(current.end))}. The file runs on in silence for ${formatTime(this.tail)}.`,
        { key: 'tail', action: { label: 'Play it all', run: () => this.playTail() } },
      );
    // An entry of a setlist has made its own choice.
    if (current.imported && this.leadIn >= LONG_LEAD_IN && current.cue.start === undefined)
      notices.info(`“${current.name}” is silent for its first ${formatTime(this.leadIn)}.`, {
        key: 'lead-in',
        action: { label: 'Skip the lead-in', run: () => this.skipLeadIn(true) },
      });
  }
}
