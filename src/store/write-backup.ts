// Apart from reading, so that a song can be saved to a file without the code that checks one.
import { type Contents, FORMAT_VERSION } from './format.ts';
import { toJson } from './json.ts';

export function writeBackup({ songs, setlists, dumps, settings }: Contents): Promise<Blob> {
  const lines = [
    ['tickwire-backup', FORMAT_VERSION],
    ...songs.map((song) => ['song', song]),
    ...setlists.map((row) => ['setlist', row]),
    ...dumps.map((row) => ['dump', row]),
    ...settings.map((row) => ['setting', row]),
  ].values();
  const text = new ReadableStream<BufferSource>({
    pull(controller) {
      const { done, value } = lines.next();
      if (done) controller.close();
      else controller.enqueue(new TextEncoder().encode(`${toJson(value)}\n`));
    },
  });
  return new Response(text.pipeThrough(new CompressionStream('gzip'))).blob();
}
