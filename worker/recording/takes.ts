import type { Millis } from '../../src/common/units.ts';
import type { Journal } from '../../src/store/journal.ts';
import type { Studio } from '../../src/scheduler/studio.ts';
import type { Position } from '../../src/scheduler/time/timebase.ts';
import { JournalWriter, type TakeSetup } from './journal-writer.ts';
import { partOf } from './parts.ts';
import { TakeCutter, type TakeUpdate } from './take-cutter.ts';

export interface Takes {
  readonly cutter: TakeCutter;
  /** One for each part that any recording has had. */
  readonly writers: readonly JournalWriter[];
  /** There is a set-up for each part. */
  record(setups: readonly TakeSetup[]): void;
  /** Brings the takes and the journal up to a position, and returns what is new. */
  advance(reached: Position | undefined, time: Millis): TakeUpdate[];
  failing(): boolean;
}

/** Cuts a recording's parts into takes, and writes each to the journal. */
export function keepTakes(studio: Studio, journal: Pick<Journal, 'append'>): Takes {
  const writers: JournalWriter[] = [];
  /** The last recording's. */
  let parts: JournalWriter[] = [];
  const cutter = new TakeCutter(() => parts.map(({ setup }) => partOf(studio, setup)));
  return {
    cutter,
    writers,
    record(setups) {
      parts = setups.map((setup, part) =>
        Object.assign((writers[part] ??= new JournalWriter(journal)), { setup }),
      );
    },
    advance(reached, time) {
      cutter.reach(reached);
      cutter.follow(reached);
      const takes = cutter.updates();
      for (const take of takes) writers[take.part].add(take, cutter.keysDown, time);
      return takes;
    },
    failing: () => parts.some(({ failing }) => failing),
  };
}
