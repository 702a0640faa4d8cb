import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { createAppServer } from './app-server.ts';
import { appFolder } from './files.ts';

/** The browser keeps songs and the MIDI permission by address, so the default never wanders. */
const DEFAULT_PORT = 8425;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

async function run({ port }: { port: number }): Promise<void> {
  const folder = appFolder();
  if (!existsSync(join(folder, 'index.html')))
    throw new Error('The app has not been built. Run `npm run build` first.');
  const server = await createAppServer(folder);
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = { EADDRINUSE: 'is already in use, perhaps by another Tickwire', EACCES: 'is not allowed' }[
      error.code ?? ''
    ];
    throw cause ? new Error(`Port ${port} ${cause}. Pick another with --port.`) : error;
  });
  console.log(`Tickwire is at http://localhost:${(server.address() as AddressInfo).port}/`);
}

export const serveCommand = new Command('serve')
  .description('serve the app on this computer, and print its address (the default)')
  .option('--port <number>', 'the port to listen on; 0 picks a free one', parsePort, DEFAULT_PORT)
  .action(run);
