import { countOf } from '../../common/text.ts';
import type { Step } from '../../song/edit/steps.ts';

const SHORT = { first: '1st', fill: 'F', 'not fill': 'no F' };
const LONG = { first: 'first pass', fill: 'on Fill', 'not fill': 'not on Fill' };

/** What varies in a step: in a few characters for its pad, and in words. */
export function marksOf({ options: { chance, condition, repeats, locks }, nudge, notes }: Step): {
  short: string[];
  words: string;
} {
  const pair = typeof condition === 'object' && condition.join(':');
  const nudged = Math.round(100 * nudge);
  const words = [
    notes.length > 1 && `${notes.length} notes`,
    chance < 100 && `${chance}% chance`,
    pair ? `pass ${pair}` : typeof condition === 'string' && LONG[condition],
    repeats > 1 && `${repeats} repeats`,
    nudged !== 0 && `${Math.abs(nudged)}% ${nudged < 0 ? 'early' : 'late'}`,
    locks.length > 0 && countOf(locks.length, 'lock'),
  ];
  const short = [
    notes.length > 1 && `×${notes.length}`,
    chance < 100 && `${chance}%`,
    pair || (typeof condition === 'string' && SHORT[condition]),
  ];
  return { short: short.filter((text) => text !== false), words: words.filter(Boolean).join(', ') };
}
