import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { writeSmf } from '../../src/smf/write.ts';
import { openApp } from '../rig/app.ts';
import { bytesOf, run, songOf, wireOf } from '../rig/songs.ts';
import { leftOf, peakOf } from '../sound/banks.ts';
import { expect, test } from './fixtures.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SONG = songOf(run(4, 120));
/** `npm test` sets variables that would point a nested npm back at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
  ),
);
const runIn =
  (cwd) =>
  (program, ...args) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const SOURCES = {
  'the tarball': (folder) =>
    join(
      folder,
      runIn(ROOT)('npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder).trim(),
    ),
  'a git URL': () => `git+${pathToFileURL(ROOT)}#${runIn(ROOT)('git', 'rev-parse', 'HEAD').trim()}`,
};

const TYPED_USE = `import { readSmf, tempoMap, type Song } from 'tickwire';
const song: Song = readSmf(new Uint8Array(0)).song;
// @ts-expect-error The types are real, so a wrong argument is refused.
tempoMap(song).millisAt('one');
`;

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}, the app, the commands and the library work`, async ({ rig }) => {
    test.setTimeout(400_000);
    test.skip(name === 'a git URL' && !existsSync(join(ROOT, '.git')), 'This is not a git checkout.');
    const folder = mkdtempSync(join(tmpdir(), 'tickwire-install-'));
    const shell = runIn(folder);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(folder, 'song.mid'), writeSmf(SONG));
    writeFileSync(join(folder, 'use.ts'), TYPED_USE);
    shell('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source(folder));

    expect(JSON.parse(shell('npx', 'tickwire', 'info', '--json', 'song.mid'))).toMatchObject({ notes: 4 });
    expect(shell('npx', 'tickwire', 'sections', 'song.mid')).toMatch(/^0\.0+\t/);
    shell('node_modules/.bin/tickwire', 'render', 'song.mid', 'song.wav');
    expect(peakOf(leftOf(readFileSync(join(folder, 'song.wav'))))).toBeGreaterThan(0.01);
    shell(
      'node',
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
      'use.ts',
    );
    const example = /```js\n(.*?)```\s+It prints:\s+```text\n(.*?)```/s.exec(
      readFileSync(join(ROOT, 'docs/reference/command-and-library.md'), 'utf8'),
    );
    writeFileSync(join(folder, 'example.js'), example[1]);
    expect(shell('node', 'example.js')).toBe(example[2]);
    expect(existsSync(join(folder, 'node_modules/svelte'))).toBe(false);
    expect(
      readFileSync(join(folder, 'node_modules/tickwire/dist/app/third-party-notices.txt'), 'utf8'),
    ).toMatch(/Frank Wen[^]*Copyright Fedor Indutny[^]*jschardet[^]*webmidi/);

    const server = spawn('npx', ['tickwire', '--port', '0'], { cwd: folder, env, detached: true });
    try {
      const app = await openApp(rig, /http:\S+/.exec(String(await once(server.stdout, 'data')))[0]);
      await app.open(SONG);
      await app.press('Play');
      await expect.poll(() => bytesOf(rig.received('Synth A'))).toEqual(bytesOf(wireOf(SONG)));
    } finally {
      process.kill(-server.pid);
      rmSync(folder, { recursive: true });
    }
  });
}
