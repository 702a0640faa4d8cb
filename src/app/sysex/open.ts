import { checkFileSize } from '../../smf/errors.ts';
import { readSysexFile, type SysexFile } from '../../smf/sysex-file.ts';
import type { Deps } from '../core.ts';
import { cannotOpen, titleOf } from '../document/file-text.ts';
import type { Dumps } from '../library/collection.svelte.ts';

/** Adds a dump to the library, and says what had to be repaired in it. */
export function keepDump(
  { dumps, notices }: Deps<'notices'> & { dumps: Dumps },
  name: string,
  { messages, warnings }: SysexFile,
): void {
  dumps.keep(name, messages);
  if (warnings.length > 0) notices.warn(`“${name}”: ${warnings.join(' ')}`);
}

/** One bad file does not stop the rest. */
export async function openSysexFiles(
  deps: Deps<'notices'> & { dumps: Dumps },
  list: readonly File[],
): Promise<void> {
  for (const file of list) {
    try {
      checkFileSize(file.size);
      const read = readSysexFile(new Uint8Array(await file.arrayBuffer()));
      keepDump(deps, titleOf(file), read);
    } catch (error) {
      deps.notices.error(cannotOpen(file, error));
    }
  }
}
