import type { DeviceList, MidiAccess, SynthState } from '../../protocol/frame-page.ts';
import { BUILT_IN_CLICK, BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import { COMPUTER_KEYS } from '../../protocol/players.ts';
import {
  DEFAULT_SETTINGS,
  devicesByChannel,
  type DeviceSettings,
  deviceSettings,
  type SchedulerSettings,
  type SyncSource,
} from '../../scheduler/settings.ts';
import { deviceFor, soleChannel } from '../../song/gear/ports.ts';
import type { Song, Track } from '../../song/song.ts';
import type { Notices } from '../notices.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { Trash } from '../trash.svelte.ts';
import { ownControllersOf } from './own-controllers.ts';
import { guessPairs } from './pairing.ts';

export type { DeviceSettings, MidiAccess, SyncSource };

/** Software loopbacks, which make no sound. */
const LOOPBACK = /^(midi through|iac driver)/i;

/** The gear: what is plugged in, and how each device is to be treated. Devices are known by name. */
export class Devices {
  access = $state<MidiAccess>('unasked');
  /** False while a new frame is connecting by itself, or may yet. Until then, no device counts as missing. */
  settled = $state(false);
  /** Whether the port frame has a process of its own. Undefined until it has loaded. */
  isolated = $state<boolean>();
  synth = $state<SynthState>('unloaded');
  /** Plugged in now. The outputs end with the built-in synth. */
  outputs = $state.raw<readonly string[]>([BUILT_IN_SYNTH]);
  inputs = $state.raw<readonly string[]>([]);
  /** Ports that another program holds. */
  busy = $state.raw<readonly string[]>([]);
  /** The outputs that have been heard coming back on an input. */
  echoes = $state.raw<readonly { readonly input: string; readonly output: string }[]>([]);
  /** Every output that has been plugged in since the app started. */
  known = $state.raw<ReadonlySet<string>>(new Set([BUILT_IN_SYNTH]));

  /** The input that is played through and recorded; every input when empty. */
  readonly input;
  readonly sync;
  readonly frameRate;
  readonly obeyMachineControl;
  readonly restartHeldNotes;
  readonly click;
  readonly metronome;
  readonly launchTiming;
  readonly chosenOutput;
  private readonly settingsByName;
  private readonly keepForgotten;

  /** By input, the output that seems to be the same device. */
  readonly guessedPairs = $derived(guessPairs(this.inputs, [...this.known]));
  /** The same, with the user's corrections. */
  readonly pairs: ReadonlyMap<string, string> = $derived(
    new Map(
      this.inputs.flatMap((input) => {
        const output = this.settings(input).pairedOutput ?? this.guessedPairs.get(input);
        return output ? [[input, output] as const] : [];
      }),
    ),
  );

  readonly byChannel = $derived.by(() =>
    devicesByChannel({ devices: this.settingsByName.value }, this.known),
  );

  /** As text, so that other preferences do not configure the scheduler again. */
  private readonly ownControllers = $derived.by(() =>
    JSON.stringify(
      Object.entries(this.settingsByName.value).map(([name, own]) => [
        name,
        ownControllersOf(own, this.preferences.values),
      ]),
    ),
  );

  readonly schedulerSettings = $derived.by(() => ({
    output: this.output,
    input: this.input.value,
    pairs: this.pairs,
    launchTiming: this.launchTiming.value,
    devices: this.settingsByName.value,
    returnPaths: new Map(this.inputs.map((input) => [input, this.returnPaths(input)])),
    ownControllers: new Map(JSON.parse(this.ownControllers) as [string, number[]][]),
    sync: this.sync.value,
    frameRate: this.frameRate.value,
    obeyMachineControl: this.obeyMachineControl.value,
    restartHeldNotes: this.restartHeldNotes.value,
    click: this.click.value,
    metronome: this.metronome.value,
  }));

  constructor(
    private readonly preferences: Preferences,
    private readonly notices: Notices,
    trash: Trash,
  ) {
    this.input = preferences.define('input', '');
    this.sync = preferences.define('sync', DEFAULT_SETTINGS.sync);
    this.frameRate = preferences.define('frameRate', DEFAULT_SETTINGS.frameRate);
    this.obeyMachineControl = preferences.define('obeyMachineControl', DEFAULT_SETTINGS.obeyMachineControl);
    this.restartHeldNotes = preferences.define('restartHeldNotes', DEFAULT_SETTINGS.restartHeldNotes);
    this.click = preferences.define('click', { ...DEFAULT_SETTINGS.click, device: BUILT_IN_CLICK });
    this.metronome = preferences.define('metronome', false);
    this.launchTiming = preferences.define('launchTiming', DEFAULT_SETTINGS.launchTiming);
    this.chosenOutput = preferences.define<string | undefined>('output', undefined);
    this.settingsByName = preferences.define<SchedulerSettings['devices']>('devices', {});
    this.keepForgotten = trash.define<[string, Partial<DeviceSettings> | undefined]>('Device settings', {
      bringBack: ([name, old]) => this.configure(name, { ...old, ...this.settingsByName.value[name] }),
    });
  }

  /** An output that is unplugged in mid-show stays chosen. One that is missing at the start gives way to the built-in synth. */
  get output(): string {
    const chosen = this.chosenOutput.value;
    if (chosen !== undefined) return this.known.has(chosen) ? chosen : BUILT_IN_SYNTH;
    return [...this.known].find((name) => name !== BUILT_IN_SYNTH && !LOOPBACK.test(name)) ?? BUILT_IN_SYNTH;
  }

  set output(name: string) {
    this.chosenOutput.value = name;
  }

  get inAnotherTab(): boolean {
    return this.access === 'elsewhere' || this.access === 'handing-over';
  }

  settings(name: string): DeviceSettings {
    return deviceSettings({ devices: this.settingsByName.value }, name);
  }

  configure(name: string, change: Partial<DeviceSettings>): void {
    const all = this.settingsByName.value;
    this.settingsByName.value = {
      ...all,
      [name]: { ...(Object.hasOwn(all, name) ? all[name] : {}), ...change },
    };
  }

  /** The devices that have settings, plugged in or not. */
  get remembered(): string[] {
    return Object.keys(this.settingsByName.value);
  }

  forget(name: string): void {
    this.keepForgotten(name, [name, this.settingsByName.value[name]], `Forgot ${name}.`);
    const others = Object.entries(this.settingsByName.value).filter(([other]) => other !== name);
    this.settingsByName.value = Object.fromEntries(others);
  }

  /** The device on which a track plays. */
  of(song: Song, track: Track, port?: string, channel = soleChannel(track)): string {
    return deviceFor(song, track, this, port, channel);
  }

  /** The outputs that lead back to an input's device. */
  returnPaths(input: string): string[] {
    const echoed = this.echoes.filter((echo) => echo.input === input).map(({ output }) => output);
    return [this.pairs.get(input) ?? [], echoed].flat();
  }

  /** The inputs of the device that has this output. */
  inputsOf(output: string): string[] {
    return this.inputs.filter((input) => this.pairs.get(input) === output);
  }

  update({ access, outputs, inputs: all, busy }: DeviceList): void {
    // They always play the selected track, so they are not an input to choose.
    const inputs = all.filter((name) => name !== COMPUTER_KEYS);
    const connected = access === 'granted' || access === 'no-sysex';
    for (const name of connected ? this.outputs : []) {
      if (outputs.includes(name) || busy.includes(name)) continue;
      this.notices.warn(`${name} was unplugged. Its tracks are silent until it is back.`, {
        key: `plug ${name}`,
      });
    }
    for (const name of access === this.access ? outputs : []) {
      if (!this.outputs.includes(name) && this.known.has(name))
        this.notices.info(`${name} is back.`, { key: `plug ${name}` });
    }
    this.access = access;
    this.settled ||= access !== 'unasked' && access !== 'asking';
    this.outputs = outputs;
    if (JSON.stringify(inputs) !== JSON.stringify(this.inputs)) this.inputs = inputs;
    this.busy = busy;
    if (outputs.some((name) => !this.known.has(name))) this.known = new Set([...this.known, ...outputs]);
  }
}
