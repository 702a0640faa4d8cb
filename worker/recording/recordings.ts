import type { Millis } from '../../src/common/units.ts';
import type { Player } from '../../src/protocol/players.ts';
import type { MomentEvent, Run, StreamEvent } from '../../src/scheduler/live/event-stream.ts';
import type { RecordingMode } from '../../src/scheduler/live/recording.ts';
import type { Studio } from '../../src/scheduler/studio.ts';
import type { Position } from '../../src/scheduler/time/timebase.ts';
import { arpeggiatorOf } from '../../src/song/effects/arpeggiator.ts';
import { swingOf } from '../../src/song/effects/swing.ts';
import { findPattern, findTrack } from '../../src/song/song.ts';
import { JamLog } from '../../src/song/take/jam.ts';
import type { Move } from '../../src/song/take/moves.ts';
import type { RecordingUpdate } from '../../src/song/take/recording-log.ts';
import type { Sent } from '../../src/song/take/sent.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import type { JournalHeader } from '../../src/store/journal-format.ts';
import type { Journal } from '../../src/store/journal.ts';
import { JournalWriter } from './journal-writer.ts';
import { type Part, type Parts, TakeCutter } from './take-cutter.ts';

/** What only the page knows of a recording. */
export interface RecordingSetup extends RecordingMode {
  readonly header: JournalHeader;
  readonly cueTranspose?: number;
  /** Whether notes go to the nearest step. */
  readonly quantise: boolean;
  /** By track id; and for a track that a take makes. */
  readonly names: Readonly<Record<number, string | undefined>>;
  readonly newName: string;
  /** By take id, the track that the page has made for it. */
  readonly made: Readonly<Record<number, number | undefined>>;
}

/** Turns the event stream into a recording's updates, and writes those to the journal. */
export class Recordings implements Parts {
  readonly cutter = new TakeCutter(this);
  readonly writer: JournalWriter;
  /** The page's latest word. A take that begins without the page goes by that. */
  setup: RecordingSetup | undefined;
  /** From Record until its end has been reported. */
  private jam:
    | {
        log: JamLog;
        moves: Move[];
        repeats: boolean;
        joined: boolean;
        skips: number;
        firstPass?: number;
        over?: boolean;
        readSent?: () => Sent | undefined;
      }
    | undefined;
  private moment: MomentEvent | undefined;

  constructor(
    private readonly studio: Studio,
    journal: Pick<Journal, 'append'>,
  ) {
    this.writer = new JournalWriter(journal);
  }

  players(): readonly Player[] {
    return this.studio.routings.playersOf();
  }

  /** The page chose the pattern, but the launcher may have moved the track on to another. */
  partOf(trackId: number | undefined): Part {
    const { song, arranger } = this.studio;
    const track = findTrack(song, trackId);
    const { pattern: id, origin = 0 } = arranger.launcher.recordedInto.get(trackId ?? -1) ?? {};
    const pattern = findPattern(track, id);
    const quarter = tempoMap(song).tickAtQuarters(1);
    const { swing, stepLength = quarter / 4 } = pattern ?? track?.settings ?? {};
    return {
      swing: swingOf(song, pattern ?? track?.settings),
      cycle: pattern && { pattern: pattern.id, origin, length: pattern.length, stepLength },
      describe: (takeId, channel) => {
        const { mode = 'overdub', punch, quantise, names = {}, newName = '', made = {} } = this.setup ?? {};
        const own = trackId ?? made[takeId];
        return {
          target: { id: own, name: names[own ?? -1] ?? newName, pattern: pattern?.id },
          plan: {
            mode,
            quarter,
            channel,
            feel: { swing, stepLength },
            ...(pattern ? { ties: true } : { punch, keys: punch && !!arpeggiatorOf(track?.settings ?? {}) }),
            quantise: quantise ? stepLength : undefined,
          },
        };
      },
    };
  }

  apply(event: StreamEvent, run: Run | undefined): void {
    const begun = this.cutter.apply(event, run);
    if (event.kind === 'moment') this.moment = event;
    if (event.kind === 'record') {
      const skips = (begun?.pass ?? 0) - this.cutter.turns;
      this.jam = { log: new JamLog(), moves: [], repeats: event.repeats, joined: run !== undefined, skips };
      // Record can have been pressed before a turn that has been reported.
      if (begun && this.moment && skips <= 0)
        this.jam.log.change(skips < 0 ? this.moment.tick : begun.tick, this.moment.moment);
    }
    const { jam } = this;
    if (event.kind === 'start') this.moment = undefined;
    if (!jam || jam.over) return;
    if (event.kind === 'moment' && run && jam.skips <= 0) jam.log.change(event.tick, event.moment);
    else if (event.kind === 'false-start') jam.firstPass = jam.log.pass + 1;
    else if (event.kind === 'move') jam.moves.push(event.move);
    else if (event.kind === 'turn' && jam.skips > 0) jam.skips--;
    else if (event.kind === 'turn') jam.log.leave(event.loop.end);
    else if (event.kind === 'jump') jam.log.leave(event.from);
    else if (event.kind === 'stop') jam.log.leave(event.tick);
    else if (event.kind === 'record-end') {
      jam.log.leave(event.position?.tick ?? 0);
      jam.over = true;
    }
  }

  /** Brings the takes and the journal up to a position, and returns what is new. */
  advance(reached: Position | undefined, time: Millis): RecordingUpdate | undefined {
    const { jam, cutter, setup } = this;
    if (!jam || !setup) return undefined;
    cutter.reach(reached);
    if (reached) jam.log.reach(reached.tick);
    const { log, moves, repeats, joined, firstPass, over } = jam;
    const { start = 0, zero } = log.spans.at(0) ?? log.open ?? {};
    if (zero !== undefined) jam.readSent ??= this.studio.sent.reader(start - zero);
    const update = {
      takes: cutter.updates(),
      spans: log.spans.splice(0),
      open: log.open,
      moves: moves.splice(0),
      sent: jam.readSent?.(),
      repeats,
      joined,
      firstPass,
      punch: setup.punch,
      cueTranspose: setup.cueTranspose,
    };
    this.writer.add(setup.header, update, { keysDown: cutter.keysDown, over }, time);
    if (over) this.jam = undefined;
    return update;
  }
}
