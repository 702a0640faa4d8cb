import { messageOf } from '../../common/text.ts';

/** A file's name without its extension. */
export const titleOf = (file: File): string => file.name.replace(/(?<=.)\.\w{1,5}$/, '');

export const cannotOpen = (file: File, error: unknown): string =>
  `“${file.name}” could not be opened. ${messageOf(error).replace(/\.?$/, '.')}`;
