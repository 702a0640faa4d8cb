import { channelOf, type Message } from '../../midi/messages.ts';
import { fingerprintOf } from '../../midi/sysex-effect.ts';
import { deviceSettings, type SchedulerSettings } from '../settings.ts';

/** A bank or program that a setlist's entry has chosen for a device. */
export interface EntryProgram {
  readonly device: string;
  readonly message: Message;
  /** Given for a patch that is chosen by commands, which may be sysex. */
  readonly channel?: number;
}

export const channelFor = ({ message, channel }: EntryProgram): number => channel ?? channelOf(message[0]);

/** What a song may not send to a device. */
export interface Barred {
  /** Equal for equal values. */
  readonly key: string;
  /** All of its sysex. */
  readonly sysex: boolean;
  /** The fingerprints of the sysex that the user has not agreed to. */
  readonly dumps: ReadonlySet<string>;
  /** A bit for each channel whose banks and programs give way to the entry's. */
  readonly sounds: number;
  /** The commands of a track's patches on those channels. */
  readonly commands?: readonly (readonly Message[])[];
}

export const NOTHING_BARRED: Barred = { key: '', sysex: false, dumps: new Set(), sounds: 0 };

export function barredOn(
  device: string,
  settings: SchedulerSettings,
  programs: readonly EntryProgram[],
): Barred {
  const sysex = deviceSettings(settings, device).blockSysex;
  const sounds = programs.reduce((bits, own) => bits | (own.device === device ? 1 << channelFor(own) : 0), 0);
  const agreed = settings.dumps.filter(({ allowed }) => allowed.includes(device));
  const dumps = new Set(settings.dumps.flatMap(({ fingerprints }) => fingerprints));
  for (const fingerprint of agreed.flatMap(({ fingerprints }) => fingerprints)) dumps.delete(fingerprint);
  return { key: [sysex, sounds, dumps.size, ...agreed.map(({ id }) => id)].join(), sysex, dumps, sounds };
}

/** The same for a track whose own patches are chosen by commands: their sysex and controllers give way too. */
export function withPatchesBarred(
  barred: Barred,
  patches: readonly { channel: number; messages: readonly Message[] }[],
): Barred {
  const commands = patches
    .filter(({ channel }) => barred.sounds & (1 << channel))
    .map(({ messages }) => messages);
  return commands.length > 0
    ? { ...barred, commands, dumps: new Set([...barred.dumps, ...commands.flat().map(fingerprintOf)]) }
    : barred;
}
