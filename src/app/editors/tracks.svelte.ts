import { isAllMeta } from '../../song/meta.ts';
import { isConductor } from '../../song/notes.ts';
import { type Track, type TrackSettings, withSettings } from '../../song/song.ts';
import type { Deps } from '../core.ts';

/** `toggle` adds a track to the selection or takes it out, and `range` selects all from the last one picked. */
export type Picking = 'only' | 'toggle' | 'range';

/** The tracks that are listed, those that are selected, and how they are mixed and routed together. */
export class Tracks {
  constructor(private readonly deps: Deps<'current'>) {}

  /** It lapses when anything else selects a track. */
  private several = $state.raw<{ key: string; ids: ReadonlySet<number>; anchor: number }>();
  private readonly key = $derived.by(
    () => `${this.deps.current.opened} ${this.deps.current.selectedTrackId}`,
  );
  private readonly group = $derived(this.several?.key === this.key ? this.several : undefined);

  /** A conductor that sends nothing is listed only while it is selected. */
  readonly listed = $derived.by(() => {
    const { song, selectedTrackId } = this.deps.current;
    const [first] = song.tracks;
    const hidden =
      first && first.id !== selectedTrackId && isConductor(song, first) && isAllMeta(first.events);
    return hidden ? song.tracks.slice(1) : song.tracks;
  });
  /** In the list's order. The editors show one of them, `current.selectedTrack`. */
  readonly selected = $derived.by(() =>
    this.listed.filter(({ id }) => id === this.deps.current.selectedTrackId || this.group?.ids.has(id)),
  );

  /** Counts the times that the user has picked tracks. */
  picks = $state(0);

  pick(id: number, how: Picking = 'only'): void {
    this.picks++;
    const { current } = this.deps;
    const all = this.listed.map((track) => track.id);
    const anchor = how === 'range' ? (this.group?.anchor ?? current.selectedTrackId ?? id) : id;
    const [from, to] = [all.indexOf(anchor), all.indexOf(id)].sort((a, b) => a - b);
    const ids = new Set(how === 'toggle' ? this.selected.map((track) => track.id) : all.slice(from, to + 1));
    if (how === 'toggle' && !(ids.size > 1 && ids.delete(id))) ids.add(id);
    current.chooseTrack(ids.has(id) ? id : ([...ids].at(-1) ?? id));
    this.several = { key: this.key, ids, anchor };
  }

  pickNone(): void {
    this.several = this.deps.current.selectedTrackId = undefined;
  }

  pickAll(): void {
    const ids = this.listed.map(({ id }) => id);
    if (ids.length === 0) return;
    if (this.selected.length === 0) this.pick(ids[0]);
    this.several = { key: this.key, ids: new Set(ids), anchor: ids[0] };
  }

  /** The tracks on which a control of this one acts: the selection, if it is part of that. */
  with(track: Track): readonly Track[] {
    return this.selected.some(({ id }) => id === track.id) ? this.selected : [track];
  }

  toggle(track: Track, setting: 'muted' | 'solo'): void {
    const tracks = setting === 'solo' ? this.playable(track) : this.with(track);
    for (const { id } of tracks) this.deps.current.mix(id, { [setting]: !track.settings[setting] });
  }

  /** An undefined setting leaves the choice to the track's events. */
  route(track: Track, change: Pick<TrackSettings, 'device' | 'channel'>): void {
    const tracks = 'channel' in change ? this.playable(track) : this.with(track);
    this.deps.current.edit(tracks.length > 1 ? 'Route tracks' : 'Route track', (song) =>
      tracks.reduce((routed, { id }) => withSettings(routed, id, change), song),
    );
  }

  /** The same without the conductor. */
  playable(track: Track): Track[] {
    return this.with(track).filter((other) => !isConductor(this.deps.current.song, other));
  }
}
