import type { Ticks } from '../../common/units.ts';
import type { Song, TickRange } from '../../song/song.ts';
import type { Target } from '../../song/take/commit.ts';
import { type LiveNote, LiveNotes } from '../../song/take/live-notes.ts';
import type { Played } from '../../song/take/played.ts';

/**
 * The pass that is being played, before it is in the song. It is drawn only as often as the position's digits:
 * on a computer with few cores, painting makes the browser stamp input late.
 */
export class LiveTake {
  /** The track that it is drawn on. Undefined until a new track has a note. */
  trackId = $state<number>();
  /** Given, the take goes into this pattern of the track, and its ticks are the pattern's. */
  readonly pattern: number | undefined;
  /** From 0. */
  pass = $state(0);
  /** True from when the song moves on. */
  rolling = $state(false);
  private readonly notes = new LiveNotes();
  private reached: TickRange = { start: 0, end: 0 };

  constructor(
    private readonly playhead: { readonly readout: Ticks },
    { id, pattern }: Pick<Target, 'id' | 'pattern'>,
  ) {
    [this.trackId, this.pattern] = [id, pattern];
  }

  /** What the pass has recorded over so far. Reactive. */
  get range(): TickRange {
    void this.playhead.readout;
    return this.reached;
  }

  /** In song ticks. Reactive. */
  notesIn(from: Ticks, to: Ticks): LiveNote[] {
    return this.rolling ? this.notes.notesIn(from, to, this.range.end) : [];
  }

  reach(range: TickRange): void {
    [this.reached, this.rolling] = [range, true];
  }

  /** Goes on to a later pass, which begins at `tick`. */
  turn(pass: number, tick: Ticks): void {
    if (pass <= this.pass) return;
    this.pass = pass;
    this.notes.turn(tick);
  }

  add(played: Played): void {
    this.notes.add(played);
  }
}

export class LiveTakes {
  /** While recording, one for each track that is being played. */
  list = $state.raw<readonly LiveTake[]>([]);
  recording = $state(false);
  /** True while a take runs on over more laps, and so does not turn at the loop's end. */
  repeats = $state(false);
  /** The song with the laps and launches of the recording so far, if it has any. */
  song = $state.raw<Song>();
}
