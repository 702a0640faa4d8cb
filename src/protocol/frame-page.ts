// What the page and the port frame say to each other.
import type { Millis } from '../common/units.ts';

/** The window message that hands the frame its control port. */
export const HANDSHAKE = 'tickwire-port-frame';

/** Another tab has the devices, or is about to hand them to this one. Only the page knows of that. */
export type StandingBy = 'elsewhere' | 'handing-over';

export type MidiAccess =
  StandingBy | 'unasked' | 'asking' | 'granted' | 'no-sysex' | 'refused' | 'failed' | 'unsupported';

export type SynthState = 'unloaded' | 'loading' | 'ready' | 'failed';

/** From a source in the app, such as the microphone. `null` closes the input. */
export type VirtualInputMessage = {
  readonly bytes: Uint8Array;
  /** How long ago it was played, in milliseconds. */
  readonly age: number;
} | null;

export type FrameCommand =
  /** Carries the port to a new scheduler worker. `lastSerial` is that of the last input that the page has had. */
  | { readonly type: 'link'; readonly lastSerial: number }
  | { readonly type: 'virtual-input'; readonly name: string }
  | { readonly type: 'request-midi' }
  | { readonly type: 'release-thru' }
  /** Gives an input that was cut off for feedback another chance. */
  | { readonly type: 'resume-thru' }
  /** By input, the output of the same device. */
  | { readonly type: 'pairs'; readonly pairs: ReadonlyMap<string, string> }
  /** Tests the loop from an output back to any input. Without an output, cancels the test. */
  | { readonly type: 'check-loop'; readonly output?: string }
  /** Opens the audio output for the click. `audio-awake` answers it. */
  | { readonly type: 'wake-audio' }
  | { readonly type: 'load-synth' }
  /** Has the built-in synth read the stored banks again. `songBank` is the id of the song's own. */
  | { readonly type: 'banks'; readonly songBank?: string }
  | { readonly type: 'ping' };

export interface DeviceList {
  readonly access: MidiAccess;
  readonly outputs: readonly string[];
  readonly inputs: readonly string[];
  /** Ports that another program holds. */
  readonly busy: readonly string[];
}

/** What came back from an output that is looped to an input. */
export interface LoopResult {
  readonly input: string;
  /** The median, and the spread between the 5th and 95th percentiles. */
  readonly roundTrip: Millis;
  readonly jitter: Millis;
  readonly sent: number;
  readonly lost: number;
  readonly reordered: number;
  /** The longest sysex that arrived whole, and whether a longer one failed. Absent without the sysex permission. */
  readonly sysex?: { readonly bytes: number; readonly limited: boolean };
}

export type FrameReport =
  | { readonly type: 'hello'; readonly isolated: boolean }
  | { readonly type: 'devices'; readonly devices: DeviceList }
  | { readonly type: 'synth'; readonly state: SynthState }
  | { readonly type: 'audio-awake' }
  | { readonly type: 'feedback'; readonly input: string }
  | { readonly type: 'echo'; readonly input: string; readonly output: string }
  /** Without a result, nothing came back. */
  | { readonly type: 'loop-checked'; readonly result?: LoopResult }
  | { readonly type: 'sysex-refused'; readonly device: string }
  | { readonly type: 'pong' };
