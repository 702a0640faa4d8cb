// What the app does with the patches in a dump.
import { countOf } from '../../common/text.ts';
import { emptyInstrument } from '../../instrument/instrument.ts';
import { type DumpContents, type ModelPatch, readDump } from '../../patches/read.ts';
import { memoize } from '../../common/memo.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';

export const contentsOf = memoize((messages: readonly Uint8Array[]) => readDump(messages));

/** Whether all of a dump is known to go to the edit buffer. */
export const sparesMemory = ({ patches, onlyPatches }: DumpContents): boolean =>
  onlyPatches && !patches.some(({ slot }) => slot);

/** What sending a dump does to the synth, where that is known. */
export function effectOf({ patches, onlyPatches }: DumpContents): string | undefined {
  const stored = patches.filter(({ slot }) => slot).length;
  if (stored > 0)
    return `Sending it overwrites ${stored === 1 ? '1 patch' : `${stored.toLocaleString('en')} patches`} in the synth’s memory${onlyPatches ? '' : ', and the rest of it may overwrite more'}.`;
  if (patches.length === 0) return undefined;
  return onlyPatches
    ? 'Its patch goes to the edit buffer, not to the synth’s memory.'
    : 'Its patch goes to the edit buffer, but the rest of it may overwrite the synth’s memory.';
}

/** As the patch is numbered in the synth, from 1. */
export const slotName = (patch: ModelPatch): string =>
  !patch.slot ? '' : `${patch.model.banked ? `${patch.slot.bank + 1}–` : ''}${patch.slot.program + 1}`;

/** Makes the stored patches of a dump a device's patch names. */
export function useAsPatchNames(
  deps: Deps<'notices'> & { instruments: Instruments },
  patches: readonly ModelPatch[],
  device: string,
): void {
  const { instruments } = deps;
  const named = patches.flatMap(({ name, slot, model }) => {
    if (!slot) return [];
    const bank = model.banked ? `Bank ${slot.bank + 1}` : undefined;
    return { name, program: slot.program, bank, ...model.bankSelect?.(slot.bank) };
  });
  const chosen = instruments.idOn({ device, channel: -1 }) ?? '';
  const id = instruments.all.has(chosen) ? chosen : instruments.add(emptyInstrument(patches[0].model.name));
  instruments.namePatches(id, named);
  instruments.assign(device, id);
  const done = `${device} now has ${countOf(named.length, 'patch name')} from this dump.`;
  if (named.some(({ bank, bankMsb, bankLsb }) => bank && (bankMsb ?? bankLsb) === undefined))
    deps.notices.warn(
      `${done} Tickwire does not know which bank select this synth takes, so it sends none until you enter it under Devices, Instruments.`,
      { key: 'patch names' },
    );
  else deps.notices.info(done, { key: 'patch names' });
}
