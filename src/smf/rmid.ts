// The sound bank that an RMID file may carry after its MIDI data.
import { Control, kindOf, Status } from '../midi/messages.ts';
import type { Song } from '../song/song.ts';
import { findTag, hasTag } from './chunks.ts';

export interface EmbeddedBank {
  /** A whole SoundFont or DLS file, unless the RMID file is cut short. */
  readonly bytes: Uint8Array;
  /** Added to the bank number of each of its sounds. */
  readonly bankOffset: number;
  /** Where it starts in the file. */
  readonly start: number;
}

const BANK_TYPES = ['sfbk', 'sfen', 'sfpk', 'DLS '];
const MAX_BANK = 127;
/** GM2 and XG choose their usual sounds and their drums with the banks from here up. */
const FIRST_RESERVED_BANK = 120;

const choosesBank = ({ tracks }: Pick<Song, 'tracks'>): boolean =>
  tracks.some(({ events: { status, data1, data2 } }) =>
    status.some(
      (byte, row) =>
        kindOf(byte) === Status.control &&
        data1[row] === Control.bankMsb &&
        data2[row] > 0 &&
        data2[row] < FIRST_RESERVED_BANK,
    ),
  );

/** Looks for the chunks by name, since the lengths and padding in RMID files are often wrong. */
export function embeddedBank(file: Uint8Array, song: Pick<Song, 'tracks'>): EmbeddedBank | undefined {
  if (!hasTag(file, 0, 'RIFF') || !hasTag(file, 8, 'RMID')) return undefined;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  let start = 0;
  do start = findTag(file, 'RIFF', start + 4);
  while (start >= 0 && !BANK_TYPES.some((type) => hasTag(file, start + 8, type)));
  if (start < 0) return undefined;
  const end = Math.min(file.length, start + 8 + view.getUint32(start + 4, true));
  const tag = 'DBNK\x02\0\0\0';
  const stated = Math.max(findTag(file, tag, 0, start), findTag(file, tag, end, file.length - 2));
  // Without a stated offset a SoundFont is on bank 1, where sound cards loaded it, unless the song would never reach
  // it there. A DLS file numbers its own banks.
  const usual = hasTag(file, start + 8, 'DLS ') || !choosesBank(song) ? 0 : 1;
  const bankOffset = stated < 0 ? usual : Math.min(MAX_BANK, view.getUint16(stated + tag.length, true));
  return { bytes: file.subarray(start, end), bankOffset, start };
}
