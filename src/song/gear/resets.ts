import type { Ticks } from '../../common/units.ts';
import { Status } from '../../midi/messages.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { type Events, FileStatus, payloadOf, rowsWith } from '../events.ts';
import { memoize } from '../../common/memo.ts';

/** No reset is longer, and a dump need not be copied. */
const MAX_BYTES = 12;

export const resetsIn = memoize((events: Events): { tick: Ticks; message: number[] }[] =>
  rowsWith(events, FileStatus.sysex)
    .map((row) => ({
      tick: events.tick[row],
      message: [Status.sysex, ...payloadOf(events, row).subarray(0, MAX_BYTES)],
    }))
    .filter(({ message }) => isResetSysex(message)),
);
