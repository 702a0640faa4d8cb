// Positions as people read and type them.
import {
  formatTimecode,
  type FrameRate,
  type Timecode,
  timecodeMillis,
  timecodeOfMillis,
} from '../../midi/timecode.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { meterMap } from './meter-map.ts';
import { startTimecodeMillis, tempoMap } from './tempo-map.ts';
import type { Song } from '../song.ts';

export type PositionMode = 'bars' | 'time' | 'timecode';

export interface PositionContext {
  readonly song: Song;
  readonly mode: PositionMode;
  readonly rate: FrameRate;
  readonly markers?: readonly { readonly tick: Ticks; readonly text: string }[];
}

const pad = (value: number, digits: number): string => String(value).padStart(digits, '0');

/** `1:23` or, from an hour on, `1:01:23`; with `decimals` digits of the second. */
export function formatTime(time: Millis, decimals = 0): string {
  const millis = Math.floor(Math.max(0, time) + 1e-3);
  const [hours, minutes, seconds] = [3_600_000, 60_000, 1000].map((unit) => Math.floor(millis / unit));
  const whole = `${hours > 0 ? `${hours}:${pad(minutes % 60, 2)}` : minutes}:${pad(seconds % 60, 2)}`;
  return decimals > 0 ? `${whole}.${pad(millis % 1000, 3).slice(0, decimals)}` : whole;
}

export function formatPosition(tick: Ticks, { song, mode, rate }: PositionContext): string {
  const time = tempoMap(song).millisAt(tick);
  if (mode === 'time') return formatTime(time, 3);
  if (mode === 'timecode')
    return formatTimecode(timecodeOfMillis(time + startTimecodeMillis(song, rate) + 1e-3, rate));
  const position = meterMap(song).positionAt(tick);
  return `${position.bar}.${position.beat}.${pad(position.tick, 3)}`;
}

/** A tick, or a reason why the text cannot mean one, or nothing if the text has another form. */
type Parsed = Ticks | string | undefined;

function asBars(text: string, { song }: PositionContext): Parsed {
  const match = /^(\d{1,6})(?:([.:,| ])(\d{1,3})(?:\2(\d{1,5}))?)?$/.exec(text);
  if (!match) return undefined;
  const [bar, beat, ticks] = [match[1], match[3] ?? 1, match[4] ?? 0].map(Number);
  const meter = meterMap(song);
  if (bar < 1 || beat < 1) return 'Bars and beats count from 1.';
  const { numerator } = meter.meterAt(meter.tickAt(bar));
  if (beat > numerator) return `Bar ${bar} has only ${numerator} beats.`;
  const [start, end] = [meter.tickAt(bar, beat), meter.tickAt(bar, beat + 1)];
  return start + ticks < end ? start + ticks : `A beat has only ${Math.ceil(end - start)} ticks.`;
}

function asTime(text: string, { song }: PositionContext): Parsed {
  const match = /^(?:(?:(\d{1,3}):)?(\d{1,4}):)?(\d{1,6}(?:[.,]\d+)?) ?s?$/.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = [match[1] ?? 0, match[2] ?? 0, match[3].replace(',', '.')].map(Number);
  if ((match[2] && seconds >= 60) || (match[1] && minutes >= 60))
    return 'Minutes and seconds run from 0 to 59.';
  return tempoMap(song).tickAt(((hours * 60 + minutes) * 60 + seconds) * 1000);
}

/** A time code, or a reason why the text cannot mean one, or nothing if the text has another form. */
export function parseTimecode(text: string, shown: FrameRate): Timecode | string | undefined {
  const match = /^(\d\d?)[:;](\d\d?)[:;](\d\d?)[:;](\d\d?)$/.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds, frames] = match.slice(1).map(Number);
  const rate = text.includes(';') ? 29.97 : shown;
  if (hours > 23 || minutes > 59 || seconds > 59) return 'Time code runs from 00:00:00 to 23:59:59.';
  if (frames >= Math.round(rate))
    return `At ${rate} frames a second, frames run from 0 to ${Math.round(rate) - 1}.`;
  if (rate === 29.97 && seconds === 0 && frames < 2 && minutes % 10 !== 0)
    return 'Drop-frame time code skips that frame.';
  return { hours, minutes, seconds, frames, rate };
}

function asTimecode(text: string, { song, rate: shown }: PositionContext): Parsed {
  const code = parseTimecode(text, shown);
  if (typeof code !== 'object') return code;
  const { rate } = code;
  const start = startTimecodeMillis(song, rate);
  const time = timecodeMillis(code) - start;
  if (time <= -1000 / rate) return `The song starts at ${formatTimecode(timecodeOfMillis(start, rate))}.`;
  return tempoMap(song).tickAt(Math.max(0, time));
}

const normalised = (text: string): string => text.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase();

/** The tick that typed text means. The display mode settles forms that are both bars and time. Throws with the reason. */
export function parsePosition(typed: string, context: PositionContext): Ticks {
  const text = normalised(typed);
  const numeric = text.replace(/ ?([.:;,|]) ?/g, '$1');
  const forms = context.mode === 'bars' ? [asBars, asTime, asTimecode] : [asTime, asBars, asTimecode];
  // With bars on show, 3.9 in common time is a slip, not 3.9 seconds.
  const tried =
    context.mode === 'bars' && /^\d+([.,]\d+)?$/.test(numeric) && numeric !== '0' ? [asBars] : forms;
  const results = tried.map((read) => read(numeric, context));
  const { markers = [] } = context;
  const tick =
    results.find((result) => typeof result === 'number') ??
    markers.find((marker) => normalised(marker.text) === text)?.tick ??
    markers.find((marker) => text !== '' && normalised(marker.text).startsWith(text))?.tick;
  if (tick !== undefined) return tick;
  const reason = results.find((result) => typeof result === 'string');
  throw new Error(
    reason ?? `No marker is called “${typed.trim()}”. Type a bar (17.3), a time (1:23.5) or a time code.`,
  );
}
