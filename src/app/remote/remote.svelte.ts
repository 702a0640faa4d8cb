import { Control, Status } from '../../midi/messages.ts';
import { ANY_NUMBER, type Binding, parseAction, sameControl, takesKnob } from '../../protocol/remote.ts';
import type { SchedulerSettings } from '../../scheduler/settings.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Devices } from '../engine/devices.svelte.ts';
import type { Notices } from '../notices.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { Trash } from '../trash.svelte.ts';
import { actionName } from './names.ts';

interface CueSource {
  /** Empty for none. */
  readonly device: string;
  /** Absent, every channel. */
  readonly channel?: number;
}

/** What the cue source sends to choose a song, none of which is meant for a synth or a take. */
const cueControlsOf = ({ device, channel }: CueSource): Binding[] =>
  (channel === undefined ? [...Array(16).keys()] : [channel]).flatMap((own) => [
    { device, status: Status.program | own, data1: ANY_NUMBER, action: 'cue' },
    ...[Control.bankMsb, Control.bankLsb].map((data1) => ({
      device,
      status: Status.control | own,
      data1,
      action: 'cue',
    })),
  ]);

/** In the names of controllers that have lights, and no sound of their own. */
const PAD_CONTROLLER =
  /pad|[ck]ontrol|launch|apc|mp[dk]|lpd|push|maschine|(key|mini)lab|beatstep|x-touch|faderport|mackie|mcu|fighter/i;

/** Tracks and scenes are laid out on pads, whereas the transport is often on a keyboard's spare keys. */
const suggestsPads = ({ action }: Binding): boolean => parseAction(action).first >= 0 && !takesKnob(action);

/** The controls that work Tickwire and are not played. An action has one control, and a control one action. */
export class Remote {
  /** True while a click on the screen chooses what to learn. */
  choosing = $state(false);
  /** The last control learnt. */
  learnt = $state.raw<Binding>();
  /** The serial tells the worker a new request from one that it has answered. */
  learnRequest = $state.raw<SchedulerSettings['learning']>();
  /** Whether to take the system's media keys, so that they work while another window is in front. */
  readonly holdMediaKeys;
  readonly bindings;
  /** The input whose program changes choose a setlist's songs. */
  readonly cueSource;
  readonly controls: readonly Binding[] = $derived.by(() => [
    ...this.bindings.value,
    ...(this.cueSource.value.device ? cueControlsOf(this.cueSource.value) : []),
  ]);
  /** As text, so that an edit of the song does not configure the worker again. */
  private readonly lights = $derived.by(() => {
    const inputs = [...new Set(this.bindings.value.map(({ device }) => device))];
    return JSON.stringify(
      inputs.map((input) => [input, this.lightsFor(input)]).filter(([, output]) => output),
    );
  });
  readonly padLights: ReadonlyMap<string, string> = $derived(new Map(JSON.parse(this.lights)));
  private readonly keepCleared;
  private asked = 0;

  constructor(
    preferences: Preferences,
    private readonly current: Current,
    private readonly devices: Devices,
    private readonly notices: Notices,
    trash: Trash,
  ) {
    this.holdMediaKeys = preferences.define('holdMediaKeys', false);
    this.bindings = preferences.define<readonly Binding[]>('remote', []);
    this.cueSource = preferences.define<CueSource>('cueInput', { device: '' });
    this.keepCleared = trash.define<Binding>('Learnt control', {
      bringBack: (binding) => {
        // What has been learnt in its place goes to the trash in turn.
        for (const other of this.bindings.value)
          if (sameControl(other, binding) !== (other.action === binding.action)) this.forget(other.action);
        this.bind(binding);
      },
    });
  }

  /** The action that takes the next control. */
  get learning(): string | undefined {
    return this.learnRequest?.action;
  }

  set learning(action: string | undefined) {
    this.learnRequest = action === undefined ? undefined : { action, serial: ++this.asked };
  }

  controlFor(action: string): Binding | undefined {
    return this.bindings.value.find((binding) => binding.action === action);
  }

  bind(binding: Binding): void {
    const { value } = this.bindings;
    const was = value.find((other) => sameControl(other, binding) && other.action !== binding.action)?.action;
    const kept = value.filter((other) => other.action === binding.action || !sameControl(other, binding));
    const place = kept.findIndex(({ action }) => action === binding.action);
    this.bindings.value = place < 0 ? [...kept, binding] : kept.with(place, binding);
    this.learnt = binding;
    const { current, notices } = this;
    if (was)
      notices.info(
        `That control was moved from “${actionName(current, was)}” to “${actionName(current, binding.action)}”.`,
      );
    if (this.learning === binding.action) this.learning = undefined;
  }

  forget(action: string): void {
    const [control, name] = [this.controlFor(action), actionName(this.current, action)];
    if (control) this.keepCleared(name, control, `Cleared the control for “${name}”.`);
    this.bindings.value = this.bindings.value.filter((binding) => binding.action !== action);
  }

  /** The output that lights an input's pads. Unless the user says so, none that may sound the lights as notes. */
  lightsFor(input: string): string | undefined {
    const { current, devices } = this;
    const output = devices.pairs.get(input);
    const isSynth =
      output === devices.output ||
      devices.byChannel.includes(output) ||
      current.song.tracks.some((track) => devices.of(current.song, track) === output);
    const hasPads =
      PAD_CONTROLLER.test(input) ||
      this.bindings.value.some((own) => own.device === input && suggestsPads(own));
    return (devices.settings(input).padLights ?? (hasPads && !isSynth)) ? output : undefined;
  }
}
