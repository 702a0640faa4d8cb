// Writes the fixtures of the present format that do not exist yet. One that exists is never written again.
import { existsSync, writeFileSync } from 'node:fs';
import { writeSongFile } from '../../src/store/song-file.ts';
import { FORMAT_VERSION } from '../../src/store/format.ts';

const { DOCUMENTS } = await import(`./version-${FORMAT_VERSION}/expected.ts`);
for (const [name, document] of Object.entries(DOCUMENTS)) {
  const url = new URL(`version-${FORMAT_VERSION}/${name}.tickwire`, import.meta.url);
  if (!existsSync(url)) writeFileSync(url, Buffer.from(await (await writeSongFile(document)).arrayBuffer()));
}
