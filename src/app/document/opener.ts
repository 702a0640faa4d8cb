import { newId } from '../../store/id.ts';
import { UNTITLED } from '../../store/song-document.ts';
import { emptySong } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Autosave } from '../library/autosave.svelte.ts';
import { documentOf, Draft } from '../library/draft.ts';
import type { Recorder } from '../recording/recorder.svelte.ts';
import type { Cue, OpenedSong } from './current.svelte.ts';

/** The one way in which another song takes the open one's place. */
export class Opener {
  constructor(
    private readonly deps: Deps<'current' | 'portFrame' | 'transport'>,
    private readonly recorder: Recorder,
    private readonly autosave: Autosave,
  ) {}

  /** Drains input, commits the take, saves and replaces. Resolves to false if the song was no longer `wanted` by then. */
  async open(song: OpenedSong | Draft, wanted = (): boolean => true, cue?: Cue): Promise<boolean> {
    const { current, transport, portFrame } = this.deps;
    const draft = song instanceof Draft ? song : new Draft(newId(), documentOf(song));
    if (draft.id === current.id) return true;
    while (transport.recording && wanted()) await this.recorder.finish();
    if (!wanted()) return false;
    this.autosave.changeTo(draft);
    current.replace(draft.id, draft.document, cue);
    transport.reset(draft.document);
    portFrame.useBanks(current.song.soundBank);
    return true;
  }

  openBlank(): Promise<boolean> {
    return this.open({ song: emptySong(), name: UNTITLED });
  }
}
