import { untrack } from 'svelte';
import type { App } from '../app.svelte.ts';
import { Part } from '../part.ts';
import { Microphone } from './microphone.svelte.ts';

/** Its name among the inputs. */
export const MICROPHONE = 'Microphone';

/** The inputs that can send clock and sysex: all but the microphone. */
export const midiInputs = ({ inputs }: App['devices']): string[] =>
  inputs.filter((name) => name !== MICROPHONE);

async function isAllowed(): Promise<boolean> {
  try {
    return (await navigator.permissions.query({ name: 'microphone' })).state === 'granted';
  } catch {
    return false;
  }
}

/** The microphone is open exactly while it is the chosen input. */
export class MicrophoneChoice extends Part {
  private readonly chosen = $derived(this.app.devices.input.value === MICROPHONE);
  /** The input to go back to. */
  private before = '';
  /** False while the choice is only a remembered one. */
  private byUser = false;

  constructor(app: App) {
    super(app);
    app.preferences.changed.on(({ key }) => (this.byUser ||= key === 'input'));
    $effect(() => {
      if (!this.chosen) this.before = app.devices.input.value;
    });
    $effect(() => {
      if (!this.chosen) return;
      const ended = new AbortController();
      untrack(() => void this.open(ended.signal));
      return () => ended.abort();
    });
  }

  get on(): boolean {
    return this.chosen;
  }

  set on(on: boolean) {
    if (on !== this.chosen) this.app.devices.input.value = on ? MICROPHONE : this.before;
  }

  /** Says why the microphone cannot go on, and goes back to the previous input. */
  private fail(cause: string): void {
    this.app.notices.error(cause, { key: MICROPHONE });
    this.on = false;
  }

  /** Opens the microphone, unless that would raise a prompt that the user did not call for. */
  private async open(signal: AbortSignal): Promise<void> {
    this.app.notices.dismiss(MICROPHONE);
    const allowed = this.byUser || (await isAllowed());
    if (signal.aborted) return;
    if (allowed) return this.app.part(Microphone).open(MICROPHONE, signal, (cause) => this.fail(cause));
    this.on = false;
    this.app.notices.info('The microphone is off until you allow it again.', {
      key: MICROPHONE,
      action: { label: 'Turn it on', run: () => (this.on = true) },
    });
  }
}
