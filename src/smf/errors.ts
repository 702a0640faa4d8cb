/** A file that cannot be read, or a song that cannot be written or converted. */
export class SmfError extends Error {
  override readonly name = 'SmfError';

  /** `offset` is where in the file the trouble is, when it has a place. The message includes it. */
  constructor(
    cause: string,
    readonly offset?: number,
  ) {
    super(offset ? `${cause} (at byte ${offset})` : cause);
  }
}

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export { MAX_EVENTS } from '../song/limits.ts';

/** The header's count is one word. Chunks of other types have the same limit. */
export const MAX_TRACKS = 0xffff;

/** The largest variable-length quantity: four bytes of seven bits. */
export const MAX_QUANTITY = 0x0fffffff;

/** Call this with a file's size before loading it, to refuse a huge one at once. */
export function checkFileSize(size: number): void {
  if (size > MAX_FILE_BYTES) throw new SmfError('This file is larger than the limit of 64 MB');
}
