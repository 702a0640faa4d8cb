import { countOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import type { AudioOrnament } from '../../listen/ornaments/from-audio.ts';
import type { OrnamentMethod } from '../../listen/ornaments/ornament.ts';
import type { Section } from '../../listen/sections/find.ts';
import type { SectionMethod } from '../../listen/sections/options.ts';
import type { Method } from '../../listen/singing/pitch.ts';
import { addTranscription } from '../../listen/singing/tracks.ts';
import type { Transcription } from '../../listen/singing/transcribe.ts';
import { nextTrackId } from '../../song/song.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { cannotOpen } from '../document/file-text.ts';
import type { Deps } from '../core.ts';
import { placeNewTracks } from '../editors/new-track-place.ts';
import { type DecodedAudio, decodeAudio } from './decode.ts';
import { Job } from './job.svelte.ts';
import { addSectionMarkers, markersOf } from './song-sections.svelte.ts';
import { Speaker } from './speaker.svelte.ts';

export const TASKS = ['Singing', 'Sections', 'Ornaments'] as const;
type Task = (typeof TASKS)[number];

interface Options {
  readonly Singing: { readonly voices: number; readonly method: Method };
  readonly Sections: { readonly detail: number; readonly method: SectionMethod };
  readonly Ornaments: { readonly method: OrnamentMethod };
}

/** Only the field of its task is set. */
interface Found {
  readonly singing?: Transcription;
  readonly sections?: readonly Section[];
  readonly ornaments?: readonly AudioOrnament[];
}

/** The audio file in the Listen tab, and what has been found in it. */
export class AudioFile {
  constructor(private readonly deps: Deps<'devices' | 'current' | 'engine' | 'notices'>) {
    this.job = new Job(deps);
  }

  readonly job;
  readonly speaker = new Speaker();
  decoded = $state.raw<DecodedAudio>();
  /** The file that is being decoded. Until it has been, the one before stays. */
  opening = $state.raw<{ readonly name: string; readonly abort: AbortController }>();
  task = $state<Task>('Singing');
  options = $state.raw<Options>({
    Singing: { voices: 1, method: 'joint' },
    Sections: { detail: 0, method: 'fusion' },
    Ornaments: { method: 'notes' },
  });
  bend = $state(false);
  /** Where in the song the audio's start belongs. */
  insertAt = $state<'start' | 'cursor'>('start');
  /** By task and options, so that going back to a setting costs nothing. */
  private results = $state.raw<Readonly<Record<string, Found>>>({});

  private readonly key = $derived(JSON.stringify([this.task, this.options[this.task]]));
  readonly found: Found | undefined = $derived(this.results[this.key]);

  async open([file, ...others]: readonly File[]): Promise<void> {
    this.opening?.abort.abort();
    const abort = new AbortController();
    this.opening = { name: file.name, abort };
    this.deps.notices.dismiss('audio');
    if (others.length > 0)
      this.deps.notices.info(`Listen takes one audio file at a time, and took “${file.name}”.`);
    try {
      const decoded = await decodeAudio(file, abort.signal);
      this.close();
      this.decoded = decoded;
      void this.analyse();
    } catch (error) {
      if (abort.signal.aborted) return;
      this.opening = undefined;
      this.deps.notices.error(cannotOpen(file, error), { key: 'audio' });
    }
  }

  /** Gives up the decoding if there is one, or else the analysis. */
  cancel(): void {
    if (this.opening) this.opening.abort.abort();
    else this.job.cancel();
    this.opening = undefined;
  }

  close(): void {
    this.opening?.abort.abort();
    this.job.cancel();
    this.speaker.silence();
    [this.decoded, this.opening, this.results] = [undefined, undefined, {}];
  }

  choose<Chosen extends Task>(task: Chosen, change?: Partial<Options[Chosen]>): void {
    if (task === this.task && !change) return;
    this.task = task;
    this.options = { ...this.options, [task]: { ...this.options[task], ...change } };
    void this.analyse();
  }

  async analyse(): Promise<void> {
    const { decoded, key, task, options, job } = this;
    job.cancel();
    if (!decoded || this.found) return;
    const audio = { samples: decoded.samples, sampleRate: decoded.sampleRate };
    const found: Found =
      task === 'Singing'
        ? { singing: await job.run('singing', audio, options.Singing) }
        : task === 'Sections'
          ? { sections: await job.run('audioSections', audio, options.Sections) }
          : { ornaments: await job.run('audioOrnaments', audio, options.Ornaments) };
    if (Object.values(found).some(Boolean)) this.results = { ...this.results, [key]: found };
  }

  addNotes(singing: Transcription): void {
    const { current, notices } = this.deps;
    const placement = { start: this.start, bend: this.bend };
    const count = singing.voices.filter(({ notes }) => notes.length).length;
    placeNewTracks(this.deps, { count }, (places) => {
      const first = nextTrackId(current.song);
      if (!current.edit('Add sung notes', (song) => addTranscription(song, singing, placement, places)))
        return;
      current.selectedTrackId = first;
      notices.info(`Added ${countOf(count, 'track')}.`);
    });
  }

  addMarkers(sections: readonly Section[]): void {
    const tempo = tempoMap(this.deps.current.song);
    const origin = tempo.millisAt(this.start);
    const tickAt = (seconds: number): Ticks => Math.round(tempo.tickAt(origin + 1000 * seconds));
    const markers = markersOf(sections.map(({ start, label }) => ({ tick: tickAt(start), label })));
    addSectionMarkers(this.deps, markers);
  }

  private get start(): Ticks {
    return this.insertAt === 'cursor' ? Math.max(0, Math.round(this.deps.engine.status.tick)) : 0;
  }
}
