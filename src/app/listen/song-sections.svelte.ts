import { untrack } from 'svelte';
import { countOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import { type SectionMethod, SILENCE } from '../../listen/sections/options.ts';
import { addMarkers } from '../../song/edit/conductor.ts';
import type { Song } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Sections } from '../editors/sections.svelte.ts';
import { sectionsOfSong } from '../editors/song-sections.ts';
import { Job } from './job.svelte.ts';

interface Marker {
  readonly tick: Ticks;
  readonly text: string;
}

/** Silence before the music needs no marker. Later it has one, which ends the section before it. */
export const markersOf = (sections: readonly { tick: Ticks; label: string }[]): Marker[] =>
  sections
    .filter(({ label }, index) => index > 0 || label !== SILENCE)
    .map(({ tick, label }) => ({ tick, text: label }));

/** One undoable step. A tick that has a marker keeps it, since a second would hide it on the ruler. */
export function addSectionMarkers(
  { current, notices }: Deps<'current' | 'notices'>,
  markers: readonly Marker[],
): void {
  const taken = new Set(current.info.markers.map(({ tick }) => tick));
  const fresh = markers.filter(({ tick }) => !taken.has(tick));
  if (fresh.length === 0) notices.info('The song has a marker at each of these places already.');
  else if (current.edit('Add section markers', (song) => addMarkers(song, fresh)))
    notices.info(`Added ${countOf(fresh.length, 'marker')}. A click on one queues or loops its section.`);
}

const sameEvents = (a: Song, b: Song): boolean =>
  a.tracks.length === b.tracks.length &&
  a.tracks.every((track, i) =>
    (['events', 'patterns', 'clips'] as const).every((key) => track[key] === b.tracks[i][key]),
  );

/** Proposes markers for the open song. The ruler shows them until they are accepted or discarded. */
export class SectionFinder {
  constructor(private readonly deps: Deps<'current' | 'notices'> & { sections: Sections }) {
    this.job = new Job(deps);
    deps.current.replaced.on(() => this.discard());
    $effect(() => {
      const { song } = deps.current;
      if (!this.subject || sameEvents(song, this.subject)) return;
      untrack(() => {
        this.discard();
        deps.notices.info('The song changed, so its proposed sections were discarded.');
      });
    });
  }

  readonly job;
  options = $state.raw<{ method: SectionMethod; detail: number }>({ method: 'fusion', detail: 0 });
  /** The song that the search or its proposal is about. */
  private subject: Song | undefined;

  async find(): Promise<void> {
    const song = (this.subject = this.deps.current.song);
    const found = await this.job.run('songSections', song, this.options);
    if (found?.length) {
      this.deps.sections.proposed = sectionsOfSong(song, markersOf(found));
    } else if (found) {
      this.discard();
      this.deps.notices.info('The song has no notes, so it has no sections.');
    } else if (this.job.progress === undefined) this.discard();
  }

  adjust(change: Partial<SectionFinder['options']>): void {
    this.options = { ...this.options, ...change };
    if (this.subject) void this.find();
  }

  accept(): void {
    const { proposed = [] } = this.deps.sections;
    this.discard();
    const markers = proposed.map(({ start, name }) => ({ tick: start, text: name }));
    addSectionMarkers(this.deps, markers);
  }

  discard(): void {
    this.job.cancel();
    this.subject = this.deps.sections.proposed = undefined;
  }
}
