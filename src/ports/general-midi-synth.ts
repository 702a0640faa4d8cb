import { WorkletSynthesizer } from 'spessasynth_lib';
import processorUrl from 'spessasynth_lib/dist/spessasynth_processor.min.js?url';
import { synthBanks } from '../sound/synth-banks.ts';
import workletUrl from './synth-worklet.ts?worker&url';

/** Loads the synth and its 15 MB of sounds, which is why this module is only imported on demand. */
export async function createSynth(
  context: AudioContext,
  songBank: string | undefined,
): Promise<WorkletSynthesizer> {
  const { audioWorklet } = context;
  const modules = audioWorklet.addModule(workletUrl).then(() => audioWorklet.addModule(processorUrl));
  const [banks] = await Promise.all([synthBanks(songBank), modules]);
  const synth = new WorkletSynthesizer(context);
  await synth.isReady;
  // A bank that the synth cannot read is never answered.
  const refused = new Promise((_, reject) =>
    synth.eventHandler.addEvent('soundBankError', 'loading', reject),
  );
  for (const [index, { buffer, bankOffset }] of banks.entries())
    await Promise.race([synth.soundBankManager.addSoundBank(buffer, `${index}`, bankOffset), refused]);
  // The first note is slow to decode and to play, so it is one too soft to hear. The snapshot's answer comes after it.
  synth.noteOn(0, 60, 1);
  synth.noteOff(0, 60);
  await synth.getSnapshot();
  synth.connect(context.destination);
  return synth;
}
