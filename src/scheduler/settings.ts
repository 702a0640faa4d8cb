import type { Millis } from '../common/units.ts';
import type { ResetKind } from '../midi/system-exclusive.ts';
import type { FrameRate } from '../midi/timecode.ts';
import type { Binding } from '../protocol/remote.ts';

export interface DeviceSettings {
  /** Added to the time of everything sent: negative for a synth that answers late. */
  readonly latency: Millis;
  /** Taken from the time of everything received. */
  readonly inputLatency: Millis;
  /** For an input: the output of the same device, or '' for none. Absent, it is guessed. */
  readonly pairedOutput?: string;
  /** The least time from the end of one sysex to the start of the next. */
  readonly sysexPause: Millis;
  /** By fingerprint, the gap after each message of a song's dump. The outlets fill it in. */
  readonly dumpGaps?: ReadonlyMap<string, Millis>;
  /** Paces output to what a five-pin cable carries. */
  readonly dinSpeed: boolean;
  /** Sent before a song. */
  readonly reset: ResetKind | 'none';
  /** Whether General MIDI's defaults hold. `auto` leaves it to a guess. */
  readonly generalMidi: 'auto' | 'yes' | 'no';
  /** Keeps the sysex in songs away from this device. */
  readonly blockSysex: boolean;
  readonly sendClock: boolean;
  /** Multiplies the 24 pulses of a quarter note. */
  readonly clockRate: number;
  readonly clockWhileStopped: boolean;
  readonly clockAtLoop: 'reposition' | 'keep-counting';
  readonly songSelect: boolean;
  readonly sendTimecode: boolean;
  readonly sendMachineControl: boolean;
  /** The channels that it takes from the main output, in tracks that have no device of their own. */
  readonly channels?: readonly number[];
  /** The id of its instrument, and by channel those that differ. */
  readonly instrument?: string;
  readonly channelInstruments?: Readonly<Record<number, string | undefined>>;
  /** For an input: whether its learnt pads are sent their states. Absent, it is guessed. */
  readonly padLights?: boolean;
  readonly padVelocities: Readonly<Record<'off' | 'waiting' | 'playing', number>>;
}

const DEFAULT_DEVICE: DeviceSettings = {
  latency: 0,
  inputLatency: 0,
  sysexPause: 0,
  dinSpeed: false,
  reset: 'none',
  generalMidi: 'auto',
  blockSysex: false,
  sendClock: false,
  clockRate: 1,
  clockWhileStopped: false,
  clockAtLoop: 'reposition',
  songSelect: false,
  sendTimecode: false,
  sendMachineControl: false,
  padVelocities: { off: 0, waiting: 64, playing: 127 },
};

export type LaunchTiming = 'now' | 'beat' | 'bar' | 'pattern';

export type SyncSource =
  { readonly kind: 'internal' } | { readonly kind: 'clock' | 'timecode'; readonly device: string };

/** Where metronome clicks go, as notes. */
export interface Click {
  readonly device: string;
  readonly channel: number;
  readonly key: number;
  readonly accentKey: number;
}

export interface SchedulerSettings {
  /** The device for every track that is not routed elsewhere. */
  readonly output: string;
  /** The input that is recorded; every input when empty. */
  readonly input: string;
  readonly keys: {
    /** Whether playing is passed on, and whether the computer's keys play. */
    readonly thru: boolean;
    readonly computer: boolean;
    /** The id of the selected track, and whether the user, and not the app, selected it. */
    readonly selected?: number;
    readonly chosen?: boolean;
  };
  /** By input, the output of the same device. */
  readonly pairs: ReadonlyMap<string, string>;
  /** Keys and controllers that have been learnt, and so are not played or recorded. */
  readonly remoteControls: readonly Binding[];
  /** The action that takes the next control. Each asking has its own serial. */
  readonly learning?: { readonly action: string; readonly serial: number };
  /** By input, the output that lights its pads. */
  readonly padLights: ReadonlyMap<string, string>;
  readonly launchTiming: LaunchTiming;
  readonly devices: Readonly<Record<string, Partial<DeviceSettings>>>;
  /** By output: of volume, pan and expression, those that its instrument uses for something else. */
  readonly ownControllers: ReadonlyMap<string, readonly number[]>;
  /** Sysex in songs that may overwrite a synth's memory: its messages' fingerprints, and the only devices that get them. */
  readonly dumps: readonly {
    readonly id: string;
    readonly fingerprints: readonly string[];
    readonly allowed: readonly string[];
    /** What its synth needs between messages. */
    readonly gap: Millis;
  }[];
  /** By input, the outputs that lead back to its device. For an input that is not listed, the one with its name. */
  readonly returnPaths: ReadonlyMap<string, readonly string[]>;
  readonly sync: SyncSource;
  /** For time code sent. `file` takes the rate that the song names. */
  readonly frameRate: FrameRate | 'file';
  readonly obeyMachineControl: boolean;
  /** After a seek or a jump, strikes the notes that would be sounding there. */
  readonly restartHeldNotes: boolean;
  readonly click: Click;
  readonly metronome: boolean;
}

export const DEFAULT_SETTINGS: SchedulerSettings = {
  output: '',
  input: '',
  keys: { thru: true, computer: false },
  pairs: new Map(),
  remoteControls: [],
  padLights: new Map(),
  launchTiming: 'bar',
  devices: {},
  ownControllers: new Map(),
  dumps: [],
  returnPaths: new Map(),
  sync: { kind: 'internal' },
  frameRate: 'file',
  obeyMachineControl: true,
  restartHeldNotes: false,
  click: { device: '', channel: 9, key: 77, accentKey: 76 },
  metronome: false,
};

export const deviceSettings = (
  { devices }: Pick<SchedulerSettings, 'devices'>,
  name: string,
): DeviceSettings => ({
  ...DEFAULT_DEVICE,
  ...(Object.hasOwn(devices, name) ? devices[name] : undefined),
});

/** A device that has not been plugged in leaves its channels to the main output. */
export function devicesByChannel(
  settings: Pick<SchedulerSettings, 'devices'>,
  known: ReadonlySet<string>,
): (string | undefined)[] {
  const devices: (string | undefined)[] = [];
  for (const name of known)
    for (const channel of deviceSettings(settings, name).channels ?? []) devices[channel] ??= name;
  return devices;
}

export const TEMPO_SCALE = { min: 0.25, max: 4 } as const;
