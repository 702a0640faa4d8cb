import { ClockIn } from './clock-in.ts';
import type { MakeFollower } from './follower.ts';
import { TimecodeIn } from './timecode-in.ts';

export const makeFollower: MakeFollower = (kind, transport) =>
  kind === 'clock' ? new ClockIn(transport) : new TimecodeIn(transport);
