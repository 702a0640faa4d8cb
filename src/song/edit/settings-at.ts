// What a song's timelines have set on their synths by some tick. Tracks can share a channel, so it goes by them all.
import type { Ticks } from '../../common/units.ts';
import {
  AFTER_CONTROLLER_RESET,
  AT_REST,
  type Defaults,
  GENERAL_MIDI,
  isBankSelect,
  isMode,
  leavesState,
  LEVELS,
  messageFor,
  MOMENTARY,
  Register,
  registerOf,
  valueIn,
} from '../../midi/controllers.ts';
import { channelOf, Control, type Message, Status } from '../../midi/messages.ts';
import { isDataEntry, Selections } from '../../midi/selections.ts';
import { sysexEffect } from '../../midi/sysex-effect.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { payloadOf } from '../events.ts';
import { hasChannel, zoneOf } from '../gear/mpe.ts';
import { portChanges } from '../gear/ports.ts';
import { resetsIn } from '../gear/resets.ts';
import type { Song, Track } from '../song.ts';

/** One thing that a synth remembers: a register, a parameter, or an address of GS or XG. */
export interface Setting {
  /** The track that last set it. */
  readonly id: number;
  /** What would set it again there. */
  readonly messages: readonly Message[];
  /** What would give it the standard's value, if it has one. */
  readonly standard?: readonly Message[];
  /** For a parameter, the status of its messages. They leave it selected. */
  readonly selects?: number;
  /** For a program, the keys of the banks that its messages select too. */
  readonly banks?: readonly string[];
  /** The rows on the tick itself that set it, and nothing else. */
  readonly latest: readonly { id: number; row: number }[];
}

/** Bend range, fine tuning and coarse tuning. */
const STANDARD_RPNS: Defaults = { 0: 2, 1: 64, 2: 64 };

/** In order, the rows up to a tick that may set something. In MPE, each note has values of its own, which go with it. */
function settingRows(song: Song, at: Ticks): { track: Track; row: number }[] {
  const rows = song.tracks.flatMap((track) => {
    const [{ tick, status }, { members }] = [track.events, zoneOf(song, track)];
    const found = [];
    for (let row = 0; tick[row] <= at; row++) {
      const ofNote = status[row] !== Status.sysex && hasChannel(members, channelOf(status[row]));
      if (leavesState(status[row]) && !ofNote) found.push({ track, row });
    }
    return found;
  });
  return rows.sort((a, b) => a.track.events.tick[a.row] - b.track.events.tick[b.row]);
}

interface Settings {
  /** By output, channel and name, with the latest last. */
  readonly settings: Map<string, Setting>;
  /** By track id, the parameters that it has selected. */
  readonly selections: Map<number, Selections>;
  /** By how its keys start, the id of the track that resets an output on the tick itself. */
  readonly resets: Map<string, number>;
}

export function settingsAt(song: Song, at: Ticks): Settings {
  const isGeneralMidi = song.tracks.some(({ events }) => resetsIn(events).length > 0);
  const standards = isGeneralMidi ? GENERAL_MIDI : { ...AT_REST, ...LEVELS };
  const settings = new Map<string, Setting>();
  const resets = new Map<string, number>();
  const selections = new Map(song.tracks.map(({ id }) => [id, new Selections()]));

  for (const { track, row } of settingRows(song, at)) {
    const { id, events } = track;
    const [status, data1, data2] = [events.status[row], events.data1[row], events.data2[row]];
    const [channel, register] = [channelOf(status), registerOf(status, data1)];
    const output = `${track.settings.device ?? portChanges(events)[0]?.port}\n`;
    const part = `${output}${track.settings.channel ?? channel} `;
    const set = (key: string, setting: Omit<Setting, 'id' | 'latest'>, alone = true): void => {
      const latest = [
        ...(settings.get(key)?.latest ?? []),
        ...(alone && events.tick[row] === at ? [{ id, row }] : []),
      ];
      settings.delete(key);
      settings.set(key, { ...setting, id, latest });
    };
    const selected = selections.get(id);

    if (status === Status.sysex) {
      const message = [status, ...payloadOf(events, row)];
      const { key, opaque, undo } = sysexEffect(message);
      if (isResetSysex(message))
        for (const own of settings.keys()) if (own.startsWith(output)) settings.delete(own);
      if (isResetSysex(message) && events.tick[row] === at) resets.set(output, id);
      // What may be a dump is never sent more often than the song sends it.
      if (!opaque && !isResetSysex(message))
        set(output + key, { messages: [message], standard: undo && [undo] });
    } else if (selected?.apply(status, data1, data2) || MOMENTARY.includes(register)) continue;
    else if (register === Control.resetControllers) {
      for (const [own, value = 0] of Object.entries(AFTER_CONTROLLER_RESET)) {
        const rest = [messageFor(channel, Number(own), value)];
        set(part + own, { messages: rest, standard: rest }, false);
      }
    } else if (isDataEntry(status, data1)) {
      const selection = selected?.of(status) ?? [];
      const [[, selector, msb] = [], [, , lsb] = []] = selection;
      if (lsb === undefined || msb + lsb === 254 || data1 > Control.dataLsb) continue;
      const key = `${part}${selector} ${msb} ${lsb}`;
      const coarse = data1 === Control.dataLsb ? (settings.get(key)?.messages.slice(2, 3) ?? []) : [];
      const value = selector === Control.rpnMsb && msb === 0 ? STANDARD_RPNS[lsb] : undefined;
      set(key, {
        messages: [...selection, ...coarse, [status, data1, data2]],
        standard: value === undefined ? undefined : [...selection, [status, Control.dataMsb, value]],
        selects: status,
      });
    } else if (!isMode(register)) {
      // A program is of the bank that was selected when it was chosen.
      const banks = register === Register.program ? [part + Control.bankMsb, part + Control.bankLsb] : [];
      const [bank, standard] = [
        banks.flatMap((own) => settings.get(own)?.messages ?? []),
        standards[register],
      ];
      set(
        part + register,
        {
          messages: [...bank, messageFor(channel, register, valueIn(status, data1, data2))],
          standard:
            standard === undefined
              ? undefined
              : [...bank.map((own) => [own[0], own[1], 0]), messageFor(channel, register, standard)],
          banks,
        },
        !isBankSelect(register),
      );
    }
  }
  return { settings, selections, resets };
}
