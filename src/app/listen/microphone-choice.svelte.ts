import { untrack } from 'svelte';
import type { Deps } from '../core.ts';
import type { Devices } from '../engine/devices.svelte.ts';
import type { Microphone } from './microphone.svelte.ts';

/** Its name among the inputs. */
export const MICROPHONE = 'Microphone';

/** The inputs that can send clock and sysex: all but the microphone. */
export const midiInputs = ({ inputs }: Devices): string[] => inputs.filter((name) => name !== MICROPHONE);

async function isAllowed(): Promise<boolean> {
  try {
    return (await navigator.permissions.query({ name: 'microphone' })).state === 'granted';
  } catch {
    return false;
  }
}

/** The microphone is open exactly while it is the chosen input. */
export class MicrophoneChoice {
  constructor(
    private readonly deps: Deps<'devices' | 'notices' | 'preferences'> & { microphone: Microphone },
  ) {
    deps.preferences.changed.on(({ key }) => (this.byUser ||= key === 'input'));
    $effect(() => {
      if (!this.chosen) this.before = deps.devices.input.value;
    });
    $effect(() => {
      if (!this.chosen) return;
      const ended = new AbortController();
      untrack(() => void this.open(ended.signal));
      return () => ended.abort();
    });
  }

  private readonly chosen = $derived.by(() => this.deps.devices.input.value === MICROPHONE);
  /** The input to go back to. */
  private before = '';
  /** False while the choice is only a remembered one. */
  private byUser = false;

  get on(): boolean {
    return this.chosen;
  }

  set on(on: boolean) {
    if (on !== this.chosen) this.deps.devices.input.value = on ? MICROPHONE : this.before;
  }

  /** Says why the microphone cannot go on, and goes back to the previous input. */
  private fail(cause: string): void {
    this.deps.notices.error(cause, { key: MICROPHONE });
    this.on = false;
  }

  /** Opens the microphone, unless that would raise a prompt that the user did not call for. */
  private async open(signal: AbortSignal): Promise<void> {
    this.deps.notices.dismiss(MICROPHONE);
    const allowed = this.byUser || (await isAllowed());
    if (signal.aborted) return;
    if (allowed) return this.deps.microphone.open(MICROPHONE, signal, (cause) => this.fail(cause));
    this.on = false;
    this.deps.notices.info('The microphone is off until you allow it again.', {
      key: MICROPHONE,
      action: { label: 'Turn it on', run: () => (this.on = true) },
    });
  }
}
