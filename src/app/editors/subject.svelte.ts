import type { Ticks } from '../../common/units.ts';
import { clipAt, modulo, phaseAt } from '../../song/patterns/clips.ts';
import { editInPattern, patternView } from '../../song/edit/pattern-view.ts';
import { editPattern } from '../../song/edit/patterns.ts';
import { keepSelections } from '../../song/edit/selections.ts';
import type { PositionContext } from '../../song/time/position.ts';
import { findTrack, makeTrack, type Pattern, type Song } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import { editLoops } from './edit-loops.ts';

/** Stands in while no track is selected. Edits of it change nothing. */
const NO_TRACK = makeTrack(-1);

/** What the piano roll, the steps and the event list edit: the selected track's timeline, or one of its patterns. */
export class Subject {
  constructor(private readonly deps: Deps<'current' | 'engine' | 'playhead' | 'transport'>) {}

  /** The track as it is in the song. */
  readonly owner = $derived.by(() => this.deps.current.selectedTrack ?? NO_TRACK);
  readonly pattern = $derived.by(() => this.deps.current.patternOf(this.owner));
  /** The song, or the pattern's view. */
  readonly song: Song = $derived.by(() =>
    this.pattern ? patternView(this.deps.current.song, this.owner, this.pattern) : this.deps.current.song,
  );
  readonly track = $derived(findTrack(this.song, this.owner.id) ?? NO_TRACK);
  /** Changes with the song, the track or the pattern, but not with an edit. */
  readonly key = $derived.by(() => `${this.deps.current.opened} ${this.owner.id} ${this.pattern?.id}`);
  /** For writing and reading places in it. */
  readonly context: PositionContext = $derived.by(() => {
    const { context } = this.deps.playhead;
    return this.pattern ? { ...context, song: this.song, mode: 'bars', markers: [] } : context;
  });

  /** Makes one undoable step. Given a `base`, the pattern first goes back to that, as in a drag. */
  edit(label: string, change: (song: Song) => Song, mergeKey?: string, base?: Pattern): boolean {
    const { owner, pattern } = this;
    const rewound = (song: Song): Song =>
      editPattern(song, owner.id, base?.id, (now) =>
        now.events === base?.events && now.length === base.length
          ? now
          : { ...now, events: base?.events ?? now.events, length: base?.length ?? now.length },
      );
    const edit = pattern
      ? (song: Song) => editInPattern(rewound(song), owner.id, pattern.id, change)
      : change;
    return editLoops(this.deps, label, (song) => keepSelections(song, owner.id, edit), mergeKey);
  }

  /** Where in it the playhead is at a tick of the song. Undefined while the track plays something else. */
  placeOf(tick: Ticks): Ticks | undefined {
    const { owner, pattern } = this;
    if (!pattern) return tick;
    const { status } = this.deps.engine;
    const launched = status.launches?.playing.find(({ trackId }) => trackId === owner.id);
    // The readout is a little behind the status, and exactly on a beat.
    if (launched)
      return launched.pattern === pattern.id
        ? modulo(Math.round(launched.phase + tick - status.tick), pattern.length)
        : undefined;
    const clip = clipAt(owner.clips, tick);
    return clip?.pattern === pattern.id ? phaseAt(clip, tick, pattern.length) : undefined;
  }
}
