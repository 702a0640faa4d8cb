// Makes the song that is in effect: the page's, with its laps, the mixer's moves and the launched clips in it. A take
// is kept by the same functions, so it plays back as it was heard.
import { recipeCache } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { editTracks } from '../../song/edit/patch.ts';
import { emptySong, ENDLESS, type Song, type TickRange } from '../../song/song.ts';
import { afterLaps, repeatedUntil } from '../../song/take/laps.ts';
import { controlOf, type Knob, type KnobMove, withKnobMoves } from '../../song/take/moves.ts';
import { Launcher } from './launcher.ts';
import { aroundTurns, tiedTracks } from './turns.ts';

export interface Laps {
  readonly loop: TickRange;
  /** The ticks that its turns have taken back. */
  readonly elapsed: Ticks;
  /** True for the loop that a song of patterns has by itself. */
  readonly automatic: boolean;
}

interface Moves {
  readonly all: KnobMove[];
  /** How many came before the last jump. Of the others, only each knob's latest can still be heard. */
  earlier: number;
  readonly latest: Map<string, KnobMove>;
}

const noMoves = (): Moves => ({ all: [], earlier: 0, latest: new Map() });
const withEarlierMoves = recipeCache<Song, Song>();

export class Arranger {
  readonly launcher = new Launcher();
  /** The song before anything is launched. */
  arranged = emptySong();
  /** Where the walk is, or the song stands. */
  tick: Ticks = 0;
  /** The loop that playback will turn at. */
  loop: TickRange | undefined;
  laps: Laps | undefined;
  /** Given while the song goes round lap after lap: those that are laid out. */
  repeated: TickRange | undefined;
  /** The knobs' moves in the take, until the page has it. */
  private moves = noMoves();
  /** The tracks that played on through the last jump, and where that went to. */
  tied: { readonly tracks: readonly number[]; readonly tick: Ticks } = { tracks: [], tick: 0 };
  /** Until the next song in effect has been made: what the last one had where it jumped from. */
  private left: { readonly song: Song; readonly from: Ticks } | undefined;
  private inEffect = emptySong();

  /** For a start, and for a stop. */
  reset(tick: Ticks): void {
    [this.tick, this.loop, this.laps, this.tied] = [tick, undefined, undefined, { tracks: [], tick }];
  }

  jump(from: Ticks, to: Ticks, laps: Laps | undefined): void {
    this.launcher.jump(from, to);
    [this.left, this.tick, this.laps, this.repeated] = [{ song: this.inEffect, from }, to, laps, undefined];
    this.moves.earlier = this.moves.all.length;
    this.moves.latest.clear();
  }

  addMove(move: KnobMove): void {
    this.moves.all.push(move);
    this.moves.latest.set(controlOf(move), move);
  }

  hasMoved(knob: Knob): boolean {
    return this.moves.all.some((move) => controlOf(move) === controlOf(knob));
  }

  clearMoves(): void {
    this.moves = noMoves();
  }

  /** Comes first, so that the launcher can be asked about it. */
  arrange(song: Song): void {
    const { laps, moves, repeated } = this;
    const { all, earlier, latest } = moves;
    const moved = withEarlierMoves(song, [all[0], earlier], () => withKnobMoves(song, all.slice(0, earlier)));
    const laid = repeated ? repeatedUntil(moved, repeated.end, repeated.start) : moved;
    this.arranged = withKnobMoves(laps ? afterLaps(laid, laps.loop, laps.elapsed, laps.automatic) : laid, [
      ...latest.values(),
    ]);
    this.launcher.dropDeleted(song);
  }

  /** While it is `endless`, or anything is launched, it has no end. */
  songInEffect(endless: boolean): Song {
    const { launcher, arranged, tick, left } = this;
    const song = launcher.inEffect(arranged, tick);
    if (left)
      [this.tied, this.left] = [{ tracks: tiedTracks(left.song, left.from, song, tick), tick }, undefined];
    this.inEffect = song;
    const turning = aroundTurns(song, arranged, this.loop, this.tied, (id) => launcher.endsLaunched(id));
    return endless || launcher.active
      ? editTracks(turning, (track, index) => (index === 0 ? { ...track, end: ENDLESS } : track))
      : turning;
  }
}
