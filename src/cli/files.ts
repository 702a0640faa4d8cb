import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../common/text.ts';
import { checkFileSize } from '../smf/errors.ts';
import { detectEncoding, readingsOf } from '../smf/detect-encoding.ts';
import { type Encoding, ENCODINGS } from '../smf/text.ts';
import { describeWarning, type SmfWarning } from '../smf/warnings.ts';
import type { Song } from '../song/song.ts';
import { complain, fail, printLines } from './terminal.ts';

/** An error that names the file and gives the cause in plain words, such as "no such file or directory". */
export class FileError extends Error {
  readonly reason: string;

  constructor(path: string, cause: unknown) {
    const { code, errno } = cause as NodeJS.ErrnoException;
    const known =
      code === 'EISDIR' ? 'this is a folder, not a file' : getSystemErrorMap().get(errno ?? 0)?.[1];
    const reason = known ?? messageOf(cause);
    super(`${path}: ${reason}`, { cause });
    this.reason = reason;
  }
}

/** Does some work on a file, and turns any failure, at once or of its promise, into a `FileError`. */
export function withFile<Result>(path: string, work: () => Result): Result {
  const rethrow = (error: unknown): never => {
    throw new FileError(path, error);
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as Result) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** Prints each file's lines. One that fails is reported, in JSON too if that is wanted, and does not stop the rest. */
export async function reportOnEach(
  files: readonly string[],
  json: boolean | undefined,
  linesOf: (file: string) => string[] | Promise<string[]>,
): Promise<void> {
  for (const file of files) {
    try {
      await printLines(await linesOf(file));
    } catch (cause) {
      const error = cause instanceof FileError ? cause : new FileError(file, cause);
      fail(error);
      if (json) await printLines([JSON.stringify({ file, error: error.reason })]);
    }
  }
}

const BLOCK_BYTES = 1 << 20;

/** Reads in blocks, because a pipe or a device has no size to check beforehand. */
export function readLimited(path: string, checkSize = checkFileSize): Uint8Array {
  const file = openSync(path, 'r');
  try {
    checkSize(fstatSync(file).size);
    const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    const blocks: Buffer[] = [];
    for (let total = 0, count; (count = readSync(file, buffer)) > 0;) {
      checkSize((total += count));
      blocks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(blocks);
  } finally {
    closeSync(file);
  }
}

/** Lists a file's repairs on stderr. They do not make the command fail. */
export function reportRepairs(path: string, warnings: readonly SmfWarning[]): void {
  for (const warning of warnings) complain(`${path}: ${describeWarning(warning)}`);
}

export function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => withFile(path, () => statSync(path, { throwIfNoEntry: false })));
  return a !== undefined && a.isFile() && a.dev === b?.dev && a.ino === b.ino;
}

/** Where the built app is. */
export const appFolder = (): string =>
  join(dirname(createRequire(import.meta.url).resolve('tickwire/package.json')), 'dist', 'app');

function replaceFile(path: string, bytes: Uint8Array, mode?: number): void {
  const temporary = join(dirname(path), `.tickwire-${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, bytes, { flag: 'wx', flush: true });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes the whole file or leaves the old one as it was. An old file keeps its permissions and links to it. */
export const writeWhole = (path: string, bytes: Uint8Array): void =>
  withFile(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (!old) replaceFile(path, bytes);
    else if (old.isFile()) replaceFile(realpathSync(path), bytes, old.mode);
    // A pipe or a device such as /dev/stdout must be written to, not replaced.
    else writeFileSync(path, bytes);
  });

/** Accepts any standard label of a supported encoding, such as Shift-JIS, sjis or cp1251. */
function parseEncoding(label: string): Encoding {
  let standard: string | undefined;
  try {
    standard = new TextDecoder(label).encoding;
  } catch {
    // An unknown label gets the same advice as an unsupported one.
  }
  const encoding = ENCODINGS.find((name) => name === standard);
  if (!encoding) throw new InvalidArgumentError(`Use one of ${ENCODINGS.join(', ')}.`);
  return encoding;
}

export const encodingOption = (): Option =>
  new Option('--encoding <name>', `read text as ${ENCODINGS.join(', ')} (default: detected)`).argParser(
    parseEncoding,
  );

/** Detects a song's encoding, and lists the readings if that is a guess. */
export async function encodingOf(path: string, song: Song): Promise<Encoding> {
  const { encoding, encodingGuessed } = await detectEncoding(song);
  if (!encodingGuessed) return encoding;
  const readings = readingsOf(song, encoding).map((own) => `${own.encoding} “${own.text}”`);
  complain(`${path}: The text's encoding is a guess. Choose with --encoding: ${readings.join(', ')}`);
  return encoding;
}
