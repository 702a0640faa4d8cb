import { isBankSelect, isParameterControl, registerOf, SELECTORS } from '../../midi/controllers.ts';
import { channelOf, Control, Status } from '../../midi/messages.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import type { Ticks } from '../../common/units.ts';
import { payloadOf } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { ChannelState, Register, RESET_REGISTERS, withModesPaired } from '../chase/channel-state.ts';
import { sysexEffect } from '../../midi/sysex-effect.ts';
import { firstNoteTicks, type WireEvents } from './wire-events.ts';

/** Names something that a message sets: a channel's register or parameter, or a sysex address. */
type Setting = number | string;

const FIRST_PARAMETER = 256;
const RESET = 'reset';

const settingOn = (channel: number, register: number): number => (register << 4) | channel;

/** What a track sets, and when. */
interface Settings {
  /** For each of its `controls`. */
  readonly byControl: readonly Setting[];
  readonly firstTick: ReadonlyMap<Setting, Ticks>;
  /** By channel. */
  readonly firstNote: readonly Ticks[];
  readonly lastDataEntry: readonly Ticks[];
}

const settingsOf = memoize(({ events, controls }: WireEvents): Settings => {
  const { status, data1, data2, tick } = events;
  const firstTick = new Map<Setting, Ticks>();
  const lastDataEntry = Array<Ticks>(16).fill(-Infinity);
  const selections: ChannelState[] = [];

  const settingAt = (row: number): Setting => {
    if (status[row] === Status.sysex) {
      const message = payloadOf(events, row);
      const { key, group, undo } = sysexEffect(message);
      return isResetSysex(message) ? RESET : undo ? group : key;
    }
    const channel = channelOf(status[row]);
    const register = withModesPaired(registerOf(status[row], data1[row]));
    if (!isParameterControl(register)) return settingOn(channel, register);
    const selection = (selections[channel] ??= new ChannelState());
    if (SELECTORS.includes(register)) {
      selection.apply(status[row], register, data2[row], 0);
      return settingOn(channel, Register.nrpnSelected);
    }
    lastDataEntry[channel] = tick[row];
    return settingOn(channel, FIRST_PARAMETER + selection.selected);
  };
  const byControl = Array.from(controls.row, (row) => {
    const setting = settingAt(row);
    if (!firstTick.has(setting)) firstTick.set(setting, tick[row]);
    return setting;
  });
  return { byControl, firstTick, firstNote: firstNoteTicks(events), lastDataEntry };
});

/** The registers that setting one may change, itself included. */
function changedBy(register: number, choosesProgram: boolean): readonly number[] {
  if (register === Control.resetControllers) return RESET_REGISTERS;
  if (isBankSelect(register)) return choosesProgram ? [register, Register.program] : [register];
  return register < 64 ? [register, register ^ 32] : [register];
}

/**
 * The rows of a muted track that would override what the audible tracks on its device have set. The first
 * `countBefore` of those come before it in the song.
 */
export function overridingRows(
  muted: WireEvents,
  audibleTracks: readonly WireEvents[],
  countBefore: number,
): Set<number> {
  const audible = audibleTracks.map(settingsOf);
  const own = settingsOf(muted);
  /** Half a tick is added for the tracks that, within a tick, come after the muted one. */
  const ticks = (tickOf: (settings: Settings) => Ticks | undefined): Ticks[] =>
    audible.map((settings, index) => (tickOf(settings) ?? Infinity) + (index < countBefore ? 0 : 0.5));
  const earliest = (tickOf: (settings: Settings) => Ticks | undefined): Ticks => Math.min(...ticks(tickOf));
  const firstSet = (setting: Setting): Ticks => earliest(({ firstTick }) => firstTick.get(setting));

  /** The tick from which a setting belongs to the audible tracks. */
  const ownedFrom = (setting: Setting): Ticks => {
    if (setting === RESET) {
      return earliest(({ firstTick }) => [...firstTick].find(([other]) => other !== RESET)?.[1]);
    }
    if (typeof setting === 'string') return firstSet(setting);
    const [channel, register] = [setting & 15, setting >> 4];
    const choosesProgram = own.firstTick.has(settingOn(channel, Register.program));
    const first = Math.min(
      ...changedBy(register, choosesProgram).map((changed) => firstSet(settingOn(channel, changed))),
    );
    // What they set before their first note is theirs from the start: the muted value would never be heard.
    const isSetUp = first < Infinity && first <= earliest(({ firstNote }) => firstNote[channel]);
    return isSetUp && register !== Control.resetControllers ? 0 : first;
  };
  const owned = new Map([...own.firstTick.keys()].map((setting) => [setting, ownedFrom(setting)]));

  const dataEntryEnds = own.lastDataEntry.map((_, channel) =>
    Math.max(...ticks(({ lastDataEntry }) => lastDataEntry[channel])),
  );

  const rows = new Set<number>();
  const selectedAt = Array<Ticks>(16).fill(-Infinity);
  own.byControl.forEach((setting, index) => {
    const tick = muted.controls.tick[index];
    let overrides = tick >= (owned.get(setting) ?? Infinity);
    if (typeof setting === 'number') {
      const [channel, register] = [setting & 15, setting >> 4];
      const selects = register === Register.nrpnSelected;
      if (selects) selectedAt[channel] = tick;
      if (selects || register >= FIRST_PARAMETER) {
        // A channel has one selection, which is the audible tracks' until their last data entry.
        const contested =
          selectedAt[channel] < dataEntryEnds[channel] &&
          tick >= firstSet(settingOn(channel, Register.nrpnSelected));
        overrides = contested || (overrides && !selects);
      }
    }
    if (overrides) rows.add(muted.controls.row[index]);
  });
  return rows;
}
