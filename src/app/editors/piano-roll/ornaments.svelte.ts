import { countOf } from '../../../common/text.ts';
import type { SongOrnament } from '../../../listen/ornaments/from-notes.ts';
import { drumChanges } from '../../../song/gear/drums.ts';
import type { Events } from '../../../song/events.ts';
import { memoize } from '../../../common/memo.ts';
import { findMeta, Meta } from '../../../song/meta.ts';
import { zoneOf } from '../../../song/gear/mpe.ts';
import type { Song, Track } from '../../../song/song.ts';
import { Job } from '../../listen/job.svelte.ts';
import type { Deps } from '../../core.ts';
import type { Roll } from './roll.svelte.ts';

export const ornamentName = ({ kind }: SongOrnament): string => kind[0].toUpperCase() + kind.slice(1);

/** Such as "Trill · 9 notes · 12.5/s · 640 ms". */
export const describeOrnament = (ornament: SongOrnament): string =>
  [
    ornamentName(ornament),
    countOf(ornament.noteCount, 'note'),
    `${ornament.rate.toFixed(1)}/s`,
    `${Math.round(ornament.spread * 1000)} ms`,
  ].join(' · ');

const tempi = memoize((song: Song): string =>
  findMeta(song, Meta.tempo)
    .map(({ tick, payload }) => `${tick}:${payload}`)
    .join(),
);

/** All that a track's ornaments depend on, besides its events. */
const conditionsOf = (song: Song, track: Track): string =>
  JSON.stringify([track.id, drumChanges(song, track), zoneOf(song, track), tempi(song)]);

/** Finds ornaments in a worker, and keeps them for as long as they hold. */
export class Ornaments {
  constructor(
    private readonly deps: Deps<'current' | 'notices'>,
    private readonly roll: Roll,
  ) {
    this.job = new Job(deps);
  }

  readonly job;
  /** The song, by `current.opened`, in which the user asked to see them. */
  private shownIn = $state<number>();
  private searches = $state(0);
  private readonly found = new WeakMap<Events, { conditions: string; list: readonly SongOrnament[] }>();

  readonly shown = $derived.by(() => this.shownIn === this.deps.current.opened);
  /** Those to mark in the selected track. Undefined when they are hidden, or have yet to be found. */
  readonly marks = $derived.by(() =>
    this.shown && this.searches > 0 ? this.known(this.roll.track) : undefined,
  );

  async show(): Promise<void> {
    this.shownIn = this.deps.current.opened;
    await this.search(this.roll.song.tracks);
  }

  hide(): void {
    this.shownIn = undefined;
  }

  cancel(): void {
    this.job.cancel();
    this.hide();
  }

  /** The selected track's. Undefined if the search was cancelled or failed, or the track changed under it. */
  async ofTrack(): Promise<readonly SongOrnament[] | undefined> {
    const { subject, events, track } = this.roll;
    if (!(await this.search([track]))) return undefined;
    const list =
      this.roll.subject === subject && this.roll.events === events ? this.known(this.roll.track) : undefined;
    if (!list) this.deps.notices.warn('The track changed while its ornaments were being found. Try again.');
    return list;
  }

  /** Searches those of the tracks that need it, replacing any search under way. */
  async search(tracks: readonly Track[]): Promise<boolean> {
    const { song } = this.roll;
    const wanted = tracks.filter((track) => !this.known(track));
    if (wanted.length === 0) return true;
    const ids = wanted.map(({ id }) => id);
    const lists = await this.job.run('songOrnaments', song, ids);
    // A search that failed must not be started again and again for the marks.
    if (!lists && this.job.progress === undefined) this.hide();
    if (!lists) return false;
    wanted.forEach((track, index) =>
      this.found.set(track.events, { conditions: conditionsOf(song, track), list: lists[index] }),
    );
    this.searches++;
    return true;
  }

  private known(track: Track): readonly SongOrnament[] | undefined {
    const found = this.found.get(track.events);
    return found && found.conditions === conditionsOf(this.roll.song, track) ? found.list : undefined;
  }
}
