import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { clipsIn } from '../../song/edit/clips.ts';
import { deleteClip, placeClip, splitClips } from '../../song/edit/place-clips.ts';
import { duplicatePattern, forTrack, makeUnique } from '../../song/edit/patterns.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import {
  type Clip,
  clipEnd,
  findPattern,
  findTrack,
  type Pattern,
  type Song,
  type TickRange,
  type Track,
} from '../../song/song.ts';
import { same } from '../../store/same.ts';
import type { Deps } from '../core.ts';
import { makePattern } from './patterns.ts';
import { sectionsOfSong } from './song-sections.ts';
import type { Tracks } from './tracks.svelte.ts';

/** Whole bars, counted from 1. */
export interface Bars {
  readonly first: number;
  readonly count: number;
}

/** A run of arrow keys: the song and the selection before the first, and the song after the last. */
interface Steps {
  readonly before: Song;
  readonly clip?: Clip;
  readonly bars?: Bars;
  readonly after?: Song;
}

/** Places a clip on a track that lacks its pattern. It brings a copy, unless the track has been given one already. */
function withForeignClip(song: Song, track: Track, clip: Clip, pattern: Pattern): { song: Song; id: number } {
  const own = forTrack(pattern, track);
  const sound = (of: Pattern): object => ({ ...of, id: 0, name: '', follow: undefined });
  const twin = track.patterns?.find((other) => same(sound(other), sound(own)));
  const made = twin ? { song, id: twin.id } : duplicatePattern(song, track.id, own);
  return { ...made, song: placeClip(made.song, track.id, { ...clip, pattern: made.id }) };
}

/** What is selected in the arrangement, a clip or a range of bars across all tracks, and what can be done with it. */
export class Clips {
  constructor(private readonly deps: Deps<'current' | 'notices' | 'transport'> & { tracks: Tracks }) {}

  private picked = $state.raw<{
    opened: number;
    clip?: { trackId: number; start: Ticks; picks: number };
    bars?: Bars;
    /** The count of the tracks' picks when bars or a marker were deleted. */
    deletedAt?: number;
    steps?: Steps;
  }>();
  private readonly selection = $derived.by(() =>
    this.picked?.opened === this.deps.current.opened ? this.picked : undefined,
  );
  private readonly meter = $derived.by(() => meterMap(this.deps.current.song));
  private clipboard: { opened: number; trackId: number; clip: Clip; pattern: Pattern } | undefined;

  readonly bars = $derived(this.selection?.bars);
  readonly range = $derived(this.bars && this.ticksOf(this.bars));
  /** Whether a clip of the selected track was picked after the track itself, though an edit may have taken it away since. */
  readonly onClip = $derived.by(() => {
    const { trackId, picks } = this.selection?.clip ?? {};
    return trackId === this.deps.current.selectedTrackId && picks === this.deps.tracks.picks;
  });
  /** Whether Delete was last meant for a clip, bars or a marker, and so must not fall through to the tracks. */
  readonly sparesTracks = $derived.by(
    () => this.onClip || this.selection?.deletedAt === this.deps.tracks.picks,
  );
  readonly clip = $derived.by(() =>
    this.onClip
      ? this.deps.current.selectedTrack?.clips?.find(({ start }) => start === this.selection?.clip?.start)
      : undefined,
  );

  ticksOf({ first, count }: Bars): TickRange {
    return { start: Math.round(this.meter.tickAt(first)), end: Math.round(this.meter.tickAt(first + count)) };
  }

  /** The bars that a range touches. */
  barsOf({ start, end }: TickRange): Bars {
    const [first, last] = [start, Math.max(start, end - 1)].map(
      (tick) => this.meter.positionAt(Math.max(0, tick)).bar,
    );
    return { first, count: last - first + 1 };
  }

  /** The selected bars if the tick is in them, or else its section. */
  rangeAt(tick: Ticks): TickRange | undefined {
    const { song, info, end } = this.deps.current;
    return [...(this.range ? [this.range] : []), ...sectionsOfSong(song, info.markers, end)].find(
      ({ start, end }) => start <= tick && tick < end,
    );
  }

  select(trackId: number, clip: Clip): void {
    const { current } = this.deps;
    this.picked = {
      opened: current.opened,
      clip: { trackId, start: clip.start, picks: this.deps.tracks.picks },
    };
    current.choosePattern(trackId, clip.pattern);
  }

  /** Without any, selects nothing. */
  selectBars(bars?: Bars): void {
    this.picked = { opened: this.deps.current.opened, bars };
  }

  /** Selects nothing, and keeps Delete from the tracks until one is picked. */
  spareTracks(): void {
    this.picked = { opened: this.deps.current.opened, deletedAt: this.deps.tracks.picks };
  }

  /** Puts a clip down and selects it. It takes the place of `replaced`, and of whatever it covers. */
  place(label: string, trackId: number, clip: Clip, replaced?: Clip): void {
    if (this.deps.current.edit(label, (song) => placeClip(song, trackId, clip, replaced)))
      this.select(trackId, clip);
  }

  /** The same on another track than its own. With `replaced`, it leaves its own. */
  placeOn(label: string, from: Track, to: Track, clip: Clip, replaced?: Clip): void {
    const pattern = findPattern(from, clip.pattern);
    if (from.id === to.id || !pattern) return this.place(label, from.id, clip, replaced);
    const move = (song: Song): Song => (replaced ? deleteClip(song, from.id, replaced) : song);
    if (makePattern(this.deps, to, label, (song) => withForeignClip(move(song), to, clip, pattern)))
      this.selectAt(to, clip.start);
  }

  /** Moves or resizes the selected clip by key. */
  nudge(label: string, { id }: Track, moved: Clip): void {
    this.step(
      label,
      ({ before, clip }) => placeClip(before, id, moved, clip),
      () => this.select(id, moved),
    );
  }

  remove(track: Track, clip: Clip): void {
    this.deps.current.edit('Delete clip', (song) => deleteClip(song, track.id, clip));
  }

  duplicate(track: Track, clip: Clip): void {
    this.place('Copy clip', track.id, { ...clip, start: clipEnd(clip) });
  }

  split(track: Track, clip: Clip, tick: Ticks): void {
    const at = Math.round(tick);
    if (at <= clip.start || at >= clipEnd(clip))
      return this.deps.notices.info('A clip is split at the playhead. Move it into the clip first.');
    this.deps.current.edit('Split clip', (song) => splitClips(song, track.id, at));
    this.select(track.id, { ...clip, start: at });
  }

  /** Gives a clip, or what it has of a range, a pattern of its own. */
  makeUnique(track: Track, clip: Clip, range: TickRange = { start: 0, end: Infinity }): void {
    const [part] = clipsIn({ clips: [clip] }, range);
    if (part && makePattern(this.deps, track, 'Make unique', (song) => makeUnique(song, track.id, part)))
      this.selectAt(track, part.start);
  }

  copy(track: Track, clip: Clip): void {
    const pattern = findPattern(track, clip.pattern);
    this.clipboard = pattern && { opened: this.deps.current.opened, trackId: track.id, clip, pattern };
  }

  /** On another track, or if its pattern is gone, the clip brings a copy of that. */
  paste(track: Track, start: Ticks): void {
    const { deps, clipboard } = this;
    if (clipboard?.opened !== deps.current.opened)
      return deps.notices.info('Copy a clip of this song first.');
    const { clip, pattern, trackId } = clipboard;
    if (trackId === track.id && findPattern(track, pattern.id)?.name === pattern.name)
      return this.place('Paste clip', track.id, { ...clip, start });
    makePattern(deps, track, 'Paste clip', (song) =>
      withForeignClip(song, track, { ...clip, start }, pattern),
    );
  }

  /** Each press starts again from the song as it was before the first, so all that the selection passes comes back. */
  step(label: string, change: (from: Steps) => Song, select: () => void): void {
    const { current } = this.deps;
    const last = this.selection?.steps;
    const steps =
      last?.after === current.song ? last : { before: current.song, clip: this.clip, bars: this.bars };
    if (!current.edit(label, () => change(steps))) return;
    select();
    this.picked &&= { ...this.picked, steps: { ...steps, after: current.song } };
  }

  private selectAt({ id }: Track, tick: Ticks): void {
    const clip = clipAt(findTrack(this.deps.current.song, id)?.clips, tick);
    if (clip) this.select(id, clip);
  }
}
