import { messageOf } from '../../common/text.ts';
import { checkFileSize, MAX_EVENTS, SmfError } from '../../smf/errors.ts';
import { UNTITLED } from '../../store/song-document.ts';
import type { Deps } from '../core.ts';
import type { Environment } from '../environment.ts';
import { documentOf } from '../library/draft.ts';
import type { OpenedSong } from './current.svelte.ts';
import { type ExportOptions, songFile, tempoMapFile } from './export-song.ts';
import { fitsMidi } from './fits-midi.ts';
import { type NeedsDeps, wholeSongFile } from './song-needs.ts';

const key = 'export';

const MIDI_NAME = /\.(midi?|kar)$/i;

interface Target {
  readonly handle: FileSystemFileHandle;
  readonly isMidi: boolean;
}

/** Writes songs to files: whole, or exported as MIDI. */
export class Exporter {
  readonly options;
  /** The file that each song was last saved to, by song id, for as long as the page lives. */
  private readonly targets = new Map<string, Target>();

  constructor(
    private readonly deps: Deps<'download' | 'notices'> & NeedsDeps,
    private readonly browser: Environment['browser'],
  ) {
    this.options = deps.preferences.define<ExportOptions>(key, { format: 'tracks' });
  }

  exportMidi(opened: OpenedSong): void {
    this.offer(opened.name, () => fileOf(opened, this.options.value));
  }

  /** All of the song, as a Tickwire file. */
  async download(opened: OpenedSong): Promise<void> {
    const { notices, download } = this.deps;
    try {
      download(opened.name, 'tickwire', await wholeSongFile(this.deps, documentOf(opened)));
    } catch (error) {
      notices.error(`“${opened.name}” could not be downloaded. ${messageOf(error)}`, { key });
    }
  }

  /** A take is a MIDI file, unless that would lose some of it, such as a loop's other passes. */
  async downloadTake(opened: OpenedSong): Promise<void> {
    const midi = wholeMidi(opened);
    if (midi) this.deps.download(opened.name, 'mid', midi);
    else await this.download(opened);
  }

  downloadTempoMap({ song, name }: OpenedSong): void {
    this.offer(`${name} tempo map`, () => tempoMapFile(song));
  }

  /** Asks for a file the first time, when told to, or when the song outgrows its MIDI file. Otherwise writes over it. */
  async saveInPlace(id: string, opened: OpenedSong, ask: boolean): Promise<void> {
    const { notices } = this.deps;
    const { name } = opened;
    const last = ask ? undefined : this.targets.get(id);
    try {
      const midi = opened.imported && last?.isMidi !== false ? await this.midiAgain(opened) : undefined;
      const outgrown = last?.isMidi && !midi;
      const target = last && !outgrown ? last : await this.pick(name, midi !== undefined);
      if (!target) return await this.download(opened);
      const contents = target.isMidi && midi ? midi : await wholeSongFile(this.deps, documentOf(opened));
      const file = await target.handle.createWritable();
      await file.write(contents);
      await file.close();
      this.targets.set(id, target);
      const why = outgrown ? ` ${last.handle.name} cannot hold all of the song.` : '';
      notices.info(`Saved to ${target.handle.name}.${why}`, { key });
    } catch (error) {
      if (error instanceof DOMException && error.name === 'AbortError') return;
      this.targets.delete(id);
      notices.error(`“${name}” could not be saved to its file. ${messageOf(error)}`, {
        key,
        action: { label: 'Download', run: () => this.download(opened) },
      });
    }
  }

  /** A MIDI file cannot say how its text is encoded, so it holds a song only if it would be read the same way. */
  private async midiAgain(opened: OpenedSong): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const midi = wholeMidi(opened);
    if (!midi || opened.encoding === 'utf-8') return midi;
    const { encoding } = await this.browser.readSong(new File([midi], opened.name));
    return encoding === 'utf-8' || encoding === opened.encoding ? midi : undefined;
  }

  private async pick(name: string, mayBeMidi: boolean): Promise<Target | undefined> {
    const handle = await this.browser.pickFile?.(name, mayBeMidi ? ['mid', 'tickwire'] : ['tickwire']);
    return handle && { handle, isMidi: mayBeMidi && MIDI_NAME.test(handle.name) };
  }

  private offer(name: string, write: () => Uint8Array): void {
    try {
      this.deps.download(name, 'mid', write());
    } catch (error) {
      this.deps.notices.error(`“${name}” could not be exported. ${messageOf(error)}`, { key });
    }
  }
}

const fileOf = ({ song, name, imported }: OpenedSong, options: ExportOptions): Uint8Array<ArrayBuffer> =>
  songFile({ song, imported, name: name === UNTITLED ? undefined : name }, options);

/** The song as a MIDI file, if one can hold all of it. */
function wholeMidi(opened: OpenedSong): Uint8Array<ArrayBuffer> | undefined {
  if (!fitsMidi(opened)) return undefined;
  const { format, tracks } = opened.song;
  if (tracks.reduce((sum, { events }) => sum + events.length, 0) > MAX_EVENTS) return undefined;
  try {
    const file = fileOf(opened, {
      format: format === 0 && tracks.length === 1 ? 0 : 'tracks',
      keepMuted: true,
    });
    checkFileSize(file.length);
    return file;
  } catch (error) {
    // It is past a limit of the format, or of what can be opened again.
    if (error instanceof SmfError) return undefined;
    throw error;
  }
}
