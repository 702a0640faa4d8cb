import type { Deps } from '../core.ts';
import type { Section } from './song-sections.ts';

/** The sections on the ruler, and what a click on one does. */
export class Sections {
  constructor(private readonly deps: Deps<'current' | 'engine' | 'preferences' | 'transport'>) {
    this.click = deps.preferences.define<'jump' | 'queue' | 'loop'>('markerClick', 'queue');
  }

  /** Shown instead of the song's markers until they are accepted or dropped. */
  proposed = $state.raw<readonly Section[]>();
  readonly click;
  private listeners: (() => void)[] = [];

  choose({ start, end }: Section, action = this.click.value): void {
    this.clearEnd();
    if (action === 'jump') return this.deps.transport.seek(start);
    this.deps.transport.queue(start);
    if (action === 'loop') this.deps.transport.setLoop({ start, end });
  }

  /** Plays a section from its start at once, and stops at its end. */
  playOnce({ start, end }: Section): void {
    const { current, engine, transport } = this.deps;
    if (transport.recording) return transport.seek(start);
    this.clearEnd();
    transport.setLoop(undefined);
    transport.seek(start);
    transport.endAt(end);
    let started = false;
    this.listeners = [
      current.replaced.on(() => this.clearEnd()),
      transport.ended.on(() => this.clearEnd()),
      engine.reports.on(({ status }) => {
        if (status.state !== 'stopped') started = true;
        else if (started) this.clearEnd();
      }),
    ];
    void transport.play();
  }

  /** Lets the song run to its own end again. */
  private clearEnd(): void {
    if (this.listeners.length === 0) return;
    for (const stopListening of this.listeners.splice(0)) stopListening();
    this.deps.transport.endAt(undefined);
  }
}
