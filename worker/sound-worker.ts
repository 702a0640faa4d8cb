// The entry point of the worker that checks sound banks and renders songs. The page cancels by ending it.
import type { Song } from '../src/song/song.ts';
import type { NewBank } from '../src/sound/bank-store.ts';
import { checkBankSize, isComplete, readBank } from '../src/sound/bank.ts';
import { performanceOf, type PlayOptions } from '../src/sound/performance.ts';
import { checkPerformance, renderWav } from '../src/sound/render.ts';
import { synthBanks } from '../src/sound/synth-banks.ts';
import { push, serve } from './serve.ts';

const api = {
  /** Rejects, with the cause, if the synth could not play the file. */
  async checkBank(file: File): Promise<Pick<NewBank, 'complete'>> {
    checkBankSize(file.size);
    return { complete: isComplete(await readBank(new Uint8Array(await file.arrayBuffer()))) };
  },

  /** Pushes each whole percentage. */
  async render(song: Song, options: PlayOptions): Promise<Blob> {
    const performance = performanceOf(song, options);
    checkPerformance(performance);
    const files = await synthBanks(song.soundBank);
    const banks = await Promise.all(
      files.map(({ buffer, bankOffset }) => readBank(new Uint8Array(buffer), bankOffset)),
    );
    let told = 0;
    return new Blob(
      renderWav(performance, banks, (fraction) => {
        if (100 * fraction >= told + 1) push((told = Math.floor(100 * fraction)));
      }),
    );
  },
};

export type SoundApi = typeof api;

serve(api);
