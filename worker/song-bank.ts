import { messageOf } from '../src/common/text.ts';
import type { ReadResult } from '../src/smf/read.ts';
import type { EmbeddedBank } from '../src/smf/rmid.ts';
import { keepBanks } from '../src/sound/bank-store.ts';
import { readBank } from '../src/sound/bank.ts';

/** Stores the bank of an RMID file and names it in the song, which opens either way. A failure becomes its RMID warning. */
export async function withSongBank<Result extends ReadResult>(
  result: Result,
  bank: EmbeddedBank,
): Promise<Result> {
  const { bankOffset, start } = bank;
  const bytes = bank.bytes as Uint8Array<ArrayBuffer>;
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).subarray(0, 8);
  const soundBank = Array.from([...hash, bankOffset], (byte) => byte.toString(16).padStart(2, '0')).join('');
  const warnings = result.warnings.filter(({ kind }) => kind !== 'rmid');
  try {
    await readBank(bytes);
    await keepBanks({ [soundBank]: { name: soundBank, file: new Blob([bytes]), bankOffset } });
  } catch (error) {
    const message = `The sounds in this RMID file are not used. ${messageOf(error)}`;
    warnings.unshift({ kind: 'rmid', track: undefined, offset: start, message });
  }
  return { ...result, song: { ...result.song, soundBank }, warnings };
}
