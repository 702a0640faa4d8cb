// The codes in which endless knobs say how far they have turned, and how to tell which one a knob uses.
import type { Binding, KnobMode } from '../../src/protocol/remote.ts';

type Code = Exclude<KnobMode, 'absolute'>;

/** In order of preference, where a knob's values fit several. */
const CODES: Record<Code, (value: number) => number> = {
  'twos-complement': (value) => (value < 64 ? value : value - 128),
  offset: (value) => value - 64,
  'sign-bit': (value) => (value < 64 ? value : 64 - value),
  'offset-16': (value) => value - 16,
};

/** The most that a slow click counts, and a fast spin. */
const MAX_CLICK = 4;
const MAX_SPIN = 31;
/** No hand moves a knob this far between two messages. */
const LEAP = 48;
/** No endless knob speeds up evenly through this many values. */
const TRAVEL = 6;

/** Arturia's knobs send 0 between clicks, in every code. */
const distance = (code: Code, value: number): number => (value === 0 ? 0 : CODES[code](value));

export function stepsOf(code: Code, value: number, unit = 1): number {
  const far = distance(code, value);
  return Math.sign(far) * Math.ceil(Math.abs(far) / unit);
}

/** Whether the last values pass through one position after another. */
function travels(values: readonly number[]): boolean {
  const last = values.filter((value, i) => value !== values[i - 1]).slice(-TRAVEL);
  return (
    last.length === TRAVEL && [1, -1].some((way) => last.every((value, i) => value === last[0] + way * i))
  );
}

/** Whether the same click comes again. A plain knob that is turned to and fro also comes back, but by way of others. */
function clicksAgain(code: Code, values: readonly number[]): boolean {
  const all = values.map((value) => distance(code, value));
  // Some send a neutral value between all clicks.
  const clicks = all.some((far, i) => far && all[i - 1]) ? all : all.filter(Boolean);
  return (
    clicks.some((far, i) => far && far === clicks[i - 1]) ||
    all.every((far) => Math.abs(far) === Math.abs(all[0]))
  );
}

/** Only an endless knob keeps sending the same few values, or leaps between those for left and right. */
export function guessMode(values: readonly number[], wasEndless = false): Pick<Binding, 'mode' | 'unit'> {
  const [{ mode, sizes }] = (Object.keys(CODES) as Code[])
    .map((mode) => ({ mode, sizes: values.map((value) => Math.abs(distance(mode, value))).filter(Boolean) }))
    .sort((a, b) => Math.max(0, ...a.sizes) - Math.max(0, ...b.sizes));
  const unit = Math.min(...sizes);
  const repeats = 2 * new Set(sizes).size < sizes.length && clicksAgain(mode, values);
  const leaps = sizes.length > 1 && values.some((value, i) => Math.abs(value - values[i - 1]) >= LEAP);
  const endless =
    unit <= MAX_CLICK &&
    Math.max(...sizes) <= MAX_SPIN &&
    (repeats || leaps || wasEndless) &&
    !travels(values);
  return { mode: endless ? mode : undefined, unit: endless && unit > 1 ? unit : undefined };
}

/** Clicks one way fit two codes, so the first click the other way may show that the guess was wrong. */
export function correctMode(code: Code, value: number, unit = 1): Pick<Binding, 'mode' | 'unit'> {
  const size = (other: Code): number => Math.abs(distance(other, value));
  const others = ['sign-bit', 'twos-complement', 'offset'] as const;
  const mode = [code, ...others].find((other) => size(other) < LEAP) ?? code;
  const least = Math.min(unit, size(mode) || unit);
  return { mode, unit: least > 1 ? least : undefined };
}
