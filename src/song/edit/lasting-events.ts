// What a cut or a join must carry over so that the music after it sounds as it did.
import { isParameterControl, registerOf, restOf, settingKey, WHEELS } from '../../midi/controllers.ts';
import { channelOf, Control, HOLD_PEDALS, isHoldPedal, kindOf, Status } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { eventAt, eventOf, type Events, FileStatus, type TrackEvent } from '../events.ts';
import { Meta } from '../meta.ts';

/** Meta events that describe the track rather than a moment in it. */
const TRACK_META = new Set<number>([
  Meta.sequenceNumber,
  Meta.copyright,
  Meta.trackName,
  Meta.instrumentName,
  Meta.programName,
  Meta.deviceName,
  Meta.channelPrefix,
  Meta.port,
  Meta.smpteOffset,
  Meta.sequencerSpecific,
]);

/** What a repeat puts back to General MIDI's default, if the song had not set it before. */
const RESET_ON_REPEAT = [...WHEELS, ...HOLD_PEDALS, Control.volume, Control.pan, Control.expression];

const keyAt = ({ status, data1 }: Events, row: number): number => settingKey(status[row], data1[row]);

/** The last row that sets each value, from `from` up to `to`. */
function lastRows(events: Events, from: number, to: number): Map<number, number> {
  const rows = new Map<number, number>();
  for (let row = from; row < to; row++) {
    const key = keyAt(events, row);
    if (key >= 0) rows.set(key, row);
  }
  return rows;
}

/** These rows in order, with the bank that each program change among them was made in. */
function withBanks(events: Events, rows: readonly number[], from: number): number[] {
  const all = new Set(rows);
  for (const program of rows.filter((row) => kindOf(events.status[row]) === Status.program)) {
    for (const bank of [Control.bankMsb, Control.bankLsb]) {
      const key = settingKey(Status.control | channelOf(events.status[program]), bank);
      let row = program;
      while (row >= from && keyAt(events, row) !== key) row--;
      if (row >= from) all.add(row);
    }
  }
  return [...all].sort((a, b) => a - b);
}

/** The rows from `from` up to `to` whose effect outlasts them, apart from tempo, meter and key. */
export function lastingRows(events: Events, from: number, to: number): Set<number> {
  const rows = new Set(withBanks(events, [...lastRows(events, from, to).values()], from));
  for (let row = from; row < to; row++) {
    const status = events.status[row];
    const type = events.data1[row];
    const lasts =
      status === FileStatus.meta
        ? TRACK_META.has(type) || (type === Meta.text && events.tick[row] === 0)
        : status >= FileStatus.sysex || isParameterControl(registerOf(status, type));
    if (lasts) rows.add(row);
  }
  return rows;
}

/** Events that put back what the rows from `from` up to `to` change, unless those set it again on tick `start`. */
export function rewindEvents(events: Events, from: number, to: number, start: Ticks): TrackEvent[] {
  let opening = from;
  while (opening < to && events.tick[opening] === start) opening++;
  const before = lastRows(events, 0, from);
  const setAgain = lastRows(events, from, opening);
  const resets: TrackEvent[] = [];
  const rows: number[] = [];
  for (const [key, row] of lastRows(events, from, to)) {
    if (setAgain.has(key)) continue;
    const earlier = before.get(key);
    const rest = restOf([events.status[row], events.data1[row]], RESET_ON_REPEAT);
    if (earlier !== undefined) rows.push(earlier);
    else if (rest) resets.push(eventOf(start, rest));
  }
  return [...resets, ...withBanks(events, rows, 0).map((row) => eventAt(events, row))];
}

/** The events that hold pedals down when row `to` is reached. */
export const heldPedals = (events: Events, to: number): TrackEvent[] =>
  [...lastRows(events, 0, to).values()]
    .map((row) => eventAt(events, row))
    .filter(({ status, data1, data2 }) => isHoldPedal(status, data1) && data2 >= 64);
