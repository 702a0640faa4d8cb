import { untrack } from 'svelte';
import { checkFileSize } from '../../smf/errors.ts';
import type { Deps } from '../core.ts';
import type { Environment } from '../environment.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';
import type { SoundBanks } from '../sound/sound-banks.svelte.ts';
import type { OpenedSong } from './current.svelte.ts';
import type { Exporter } from './exporter.svelte.ts';
import { cannotOpen, titleOf } from './file-text.ts';
import type { Opener } from './opener.ts';
import { sortFiles } from './sort-files.ts';

/** By gzip's first two bytes. */
const isBackup = async (file: File): Promise<boolean> =>
  `${new Uint8Array(await file.slice(0, 2).arrayBuffer())}` === '31,139';

/** The File commands. Until a file has been read whole, the open song stays as it is. */
export class Files {
  opening = $state.raw<{ name: string; fraction: number }>();
  /** Files that wait for the tab that handles their kind.   */
  forSysex = $state.raw<readonly File[]>([]);
  forListen = $state.raw<readonly File[]>([]);
  forSetlist = $state.raw<readonly File[]>([]);
  readonly exportOptions;
  readonly canSaveInPlace;
  private latest: File | undefined;

  constructor(
    private readonly deps: Deps<
      'current' | 'devices' | 'download' | 'notices' | 'preferences' | 'transport' | 'view'
    > & {
      instruments: Instruments;
      soundBanks: SoundBanks;
    },
    private readonly browser: Environment['browser'],
    private readonly opener: Opener,
    private readonly recorder: Recorder,
    private readonly exporter: Exporter,
  ) {
    this.exportOptions = exporter.options;
    this.canSaveInPlace = browser.pickFile !== undefined;
  }

  /** Hands a tab the files that wait for it, now and later. Call it while the tab is being set up. */
  takeWaiting(
    list: 'forSysex' | 'forListen' | 'forSetlist',
    take: (files: readonly File[]) => unknown,
  ): void {
    $effect(() => {
      const waiting = this[list];
      if (waiting.length === 0) return;
      this[list] = [];
      untrack(() => take(waiting));
    });
  }

  async open(list: readonly File[]): Promise<void> {
    const { notices, soundBanks, view } = this.deps;
    const { song: songs, instrument, sysex, audio, bank } = await sortFiles(list);
    if (instrument.length > 0) await this.openInstruments(instrument, songs);
    if (bank.length > 1)
      notices.info(`The built-in synth takes one SoundFont at a time, and took “${bank[0].name}”.`);
    if (bank.length > 0) await soundBanks.load(bank[0]);
    if (sysex.length > 0) [this.forSysex, view.tab] = [sysex, 'Sysex'];
    if (audio.length > 0) [this.forListen, view.tab] = [audio, 'Listen'];
    if (songs.length > 1) [this.forSetlist, view.tab] = [songs, 'Setlist'];
    if (songs.length === 1) await this.openSong(songs[0]);
  }

  /** Given `others`, the files of no known format are added to it. */
  async openInstruments(list: readonly File[], others?: File[]): Promise<void> {
    await import('../instruments/files.ts')
      .then(({ openInstrumentFiles }) => openInstrumentFiles(this.deps, list, others))
      .catch((error) => this.deps.notices.error(cannotOpen(list[0], error)));
  }

  /** Rejects with the cause. */
  async read(file: File, onProgress?: (fraction: number) => void): Promise<OpenedSong> {
    if (await isBackup(file)) return (await import('./open-song-file.ts')).openSongFile(this.deps, file);
    checkFileSize(file.size);
    return { ...(await this.browser.readSong(file, onProgress)), imported: true, name: titleOf(file) };
  }

  async newSong(): Promise<void> {
    await this.opener.openBlank();
  }

  async openDemo(): Promise<void> {
    const { DEMO_NAME, demoSong } = await import('../../song/demo.ts');
    await this.opener.open({ song: demoSong(), name: DEMO_NAME });
    this.deps.view.editor = 'Arrangement';
  }

  async exportMidi(): Promise<void> {
    const opened = await this.withTake();
    const { current, devices } = this.deps;
    this.exporter.exportMidi({ ...opened, song: current.asCued(opened.song, devices) });
  }

  /** In the backup format, which keeps patterns, clips, scenes and routing. */
  async downloadSong(): Promise<void> {
    await this.exporter.download(await this.withTake());
  }

  exportTempoMap(): void {
    const { song, name } = this.deps.current;
    this.exporter.downloadTempoMap({ song, name });
  }

  async saveInPlace({ ask = false } = {}): Promise<void> {
    await this.exporter.saveInPlace(this.deps.current.id, await this.withTake(), ask);
  }

  private async withTake(): Promise<OpenedSong> {
    const { name, encoding, encodingGuessed, imported, warnings } = this.deps.current;
    const { loop, looping, loopFollows } = this.deps.transport;
    const song = await this.recorder.songSoFar();
    return { song, name, encoding, encodingGuessed, imported, warnings, loop, looping, loopFollows };
  }

  private async openSong(file: File): Promise<void> {
    const { current, notices, view } = this.deps;
    const isLatest = (): boolean => this.latest === file;
    const progress = (fraction: number): void => {
      if (isLatest()) this.opening = { name: file.name, fraction };
    };
    this.latest = file;
    try {
      progress(0);
      if (!(await this.opener.open(await this.read(file, progress), isLatest))) return;
      notices.dismiss('open');
      if (current.encodingGuessed)
        notices.info(`The text of “${current.name}” may be misread: its encoding is a guess.`, {
          key: 'open',
          action: { label: 'Choose a reading', run: () => (view.tab = 'Song') },
        });
      view.editor = 'Arrangement';
    } catch (error) {
      notices.error(
        `${cannotOpen(file, error)} Tickwire opens MIDI files (.mid, .kar, .rmi), its own songs (.tickwire), instruments (.midnam, .csv, .txt, .ins), audio and SoundFonts. The open song is unchanged.`,
        { key: 'open' },
      );
    } finally {
      if (isLatest()) this.opening = undefined;
    }
  }
}
