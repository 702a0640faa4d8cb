import type { Deps } from '../core.ts';
import type { Section } from './song-sections.ts';

/** The sections on the ruler, and what a click on one does. */
export class Sections {
  constructor(private readonly deps: Deps<'preferences' | 'transport'>) {
    this.click = deps.preferences.define<'jump' | 'queue' | 'loop'>('markerClick', 'queue');
  }

  /** Shown instead of the song's markers until they are accepted or dropped. */
  proposed = $state.raw<readonly Section[]>();
  readonly click;

  choose({ start, end }: Section, forceLoop = false): void {
    const action = forceLoop ? 'loop' : this.click.value;
    if (action === 'jump') return this.deps.transport.seek(start);
    this.deps.transport.queue(start);
    if (action === 'loop') this.deps.transport.setLoop({ start, end });
  }
}
