// Positions in the open song as bars and beats, whatever the position display shows.
import type { Ticks } from '../../common/units.ts';
import { formatPosition, parsePosition, type PositionContext } from '../../song/time/position.ts';

type Placing = { readonly context: PositionContext };

export const barText = ({ context }: Placing, tick: Ticks): string =>
  formatPosition(tick, { ...context, mode: 'bars' });

/** Also takes a time or a marker's name. Throws with the reason. */
export const parseBarText = ({ context }: Placing, text: string): Ticks =>
  parsePosition(text, { ...context, mode: 'bars' });
