import type { Millis } from '../../src/common/units.ts';
import type { SongRange } from '../../src/scheduler/range.ts';
import type { EntryProgram } from '../../src/scheduler/score/barred.ts';

/** What the devices are told when a song is cued. */
export interface Announcement {
  /** For Song Select: the place in the setlist. Absent when only the programs have changed. */
  readonly place?: number;
  readonly programs: readonly EntryProgram[];
}

/** The song that starts by itself when the open one ends. */
export interface NextSong extends Announcement {
  /** Tells the page which offer was taken up. */
  readonly serial: number;
  readonly songId: string;
  readonly range: SongRange;
  /** Absent, the tempo scale stays. */
  readonly scale?: number;
  readonly gap: Millis;
}
