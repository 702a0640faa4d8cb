// Apart from reading, so that a song can be saved to a file without the code that checks one.
import { type Contents, FORMAT_VERSION } from './format.ts';
import { toJson } from './json.ts';

/** A bank can be longer than a string can, so it goes in parts, of which only one is in memory. */
const PART_BYTES = 3 << 18;

async function* linesOf({ songs, setlists, dumps, settings, banks = [] }: Contents): AsyncGenerator<unknown> {
  yield ['tickwire-backup', FORMAT_VERSION];
  for (const [kind, rows] of Object.entries({
    song: songs,
    setlist: setlists,
    dump: dumps,
    setting: settings,
  }))
    for (const row of rows) yield [kind, row];
  for (const { key, name, bankOffset, complete, file } of banks) {
    yield ['bank', { key, name, bankOffset, complete, size: file.size }];
    for (let at = 0; at < file.size; at += PART_BYTES)
      yield ['part', new Uint8Array(await file.slice(at, at + PART_BYTES).arrayBuffer())];
  }
}

export function writeBackup(contents: Contents): Promise<Blob> {
  const lines = linesOf(contents);
  const text = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await lines.next();
      if (done) controller.close();
      else controller.enqueue(new TextEncoder().encode(`${toJson(value)}\n`));
    },
  });
  return new Response(text.pipeThrough(new CompressionStream('gzip'))).blob();
}
