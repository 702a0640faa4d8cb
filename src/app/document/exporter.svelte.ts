import { messageOf } from '../../common/text.ts';
import type { Deps } from '../core.ts';
import type { Environment } from '../environment.ts';
import { type OpenedSong, UNTITLED } from './current.svelte.ts';
import { type ExportOptions, songFile, tempoMapFile } from './export-song.ts';

const key = 'export';

/** Writes songs to MIDI files. */
export class Exporter {
  readonly options;
  /** The file that each song was last saved to, by song id, for as long as the page lives. */
  private readonly handles = new Map<string, FileSystemFileHandle>();

  constructor(
    private readonly deps: Deps<'download' | 'notices' | 'preferences'>,
    private readonly browser: Environment['browser'],
  ) {
    this.options = deps.preferences.define<ExportOptions>(key, { format: 'tracks' });
  }

  /** Without options, exports all of the song, as a rescue should. */
  download(opened: OpenedSong, options?: ExportOptions): void {
    this.offer(opened.name, () => fileOf(opened, options));
  }

  downloadTempoMap({ song, name }: OpenedSong): void {
    this.offer(`${name} tempo map`, () => tempoMapFile(song));
  }

  /** Asks for a file the first time, or when told to, and after that writes over it. */
  async saveInPlace(id: string, opened: OpenedSong, ask: boolean): Promise<void> {
    const { notices, download } = this.deps;
    const { name } = opened;
    // Saving must lose nothing, whatever is muted just now.
    const options = { ...this.options.value, keepMuted: true };
    try {
      // Made first, because picking a file empties it.
      const bytes = fileOf(opened, options);
      const handle = (ask ? undefined : this.handles.get(id)) ?? (await this.browser.pickFile?.(name));
      if (!handle) return download(name, 'mid', bytes);
      const file = await handle.createWritable();
      await file.write(bytes);
      await file.close();
      this.handles.set(id, handle);
      notices.info(`Saved to ${handle.name}.`, { key });
    } catch (error) {
      if (error instanceof DOMException && error.name === 'AbortError') return;
      this.handles.delete(id);
      notices.error(`“${name}” could not be saved to its file. ${messageOf(error)}`, {
        key,
        action: { label: 'Download', run: () => this.download(opened, options) },
      });
    }
  }

  private offer(name: string, write: () => Uint8Array): void {
    try {
      this.deps.download(name, 'mid', write());
    } catch (error) {
      this.deps.notices.error(`“${name}” could not be exported. ${messageOf(error)}`, { key });
    }
  }
}

const fileOf = ({ song, name, imported }: OpenedSong, options?: ExportOptions): Uint8Array<ArrayBuffer> =>
  songFile({ song, imported, name: name === UNTITLED ? undefined : name }, options);
