// A backup is JSON Lines under gzip, whose checksum shows any damage. A heading comes first, then one line
// for each thing, such as `["dump", {…}]`. A sound bank's line is followed by its bytes, in parts.
import * as v from 'valibot';
import {
  type Contents,
  FORMAT_VERSION,
  type PackedSong,
  type StoredDump,
  type StoredSetlist,
  type StoredSetting,
} from './format.ts';
import { fromJson } from './json.ts';
import { shapeOfSetting } from './setting-shapes.ts';
import { bank, bankPart, dump, packedSong, REPEATED, setlist, setting } from './shapes.ts';
import { unpackSong } from './song-document.ts';

const HEADING = /^\["tickwire-backup",(\d+)\][ \t\r]*(?:\n|$)/;
const MAX_HEADING = 40;
const GZIP = [0x1f, 0x8b];

/** Thrown for a file of another kind. */
export class NotBackup extends Error {}

/** The lines after the heading. Another kind of file is refused at its first bytes. */
async function* linesOf(file: Blob): AsyncGenerator<string> {
  const notBackup = new NotBackup('It is not a Tickwire backup.');
  const start = new Uint8Array(await file.slice(0, GZIP.length).arrayBuffer());
  if (!GZIP.every((byte, index) => start[index] === byte)) throw notBackup;
  const reader = file
    .stream()
    .pipeThrough(new DecompressionStream('gzip'))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  async function read(): Promise<string | undefined> {
    try {
      return (await reader.read()).value;
    } catch {
      throw new Error('It is damaged or cut short.');
    }
  }

  let opening = '';
  for (let part; opening.length < MAX_HEADING && (part = await read()) !== undefined;) opening += part;
  const heading = HEADING.exec(opening);
  if (!heading) throw notBackup;
  if (Number(heading[1]) > FORMAT_VERSION)
    throw new Error('It was made by a newer version of Tickwire. Update Tickwire to restore it.');

  let line = '';
  for (
    let part: string | undefined = opening.slice(heading[0].length);
    part !== undefined;
    part = await read()
  ) {
    const [first, ...others] = part.split('\n');
    line += first;
    for (const next of others) {
      yield line;
      line = next;
    }
  }
  yield line;
}

/** Throws, naming the first field that does not fit. */
function checked<Value>(schema: v.GenericSchema<Value>, value: unknown): Value {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const fault =
    issue.message === REPEATED ? REPEATED : issue.input === undefined ? 'is missing' : 'has a wrong value';
  throw new Error(`The field “${v.getDotPath(issue) ?? 'value'}” ${fault}.`);
}

function checkedSetting(line: unknown): StoredSetting {
  const row = checked(setting, line);
  // Under its key, so that a refusal names it.
  checked(v.object({ [row.key]: shapeOfSetting(row.key) }), { [row.key]: row.value });
  return row;
}

/** Reads and checks all of a backup. Throws, with the cause, unless every part of it is sound. */
export async function readBackup(file: Blob): Promise<Contents> {
  const songs: PackedSong[] = [];
  const setlists: StoredSetlist[] = [];
  const dumps: StoredDump[] = [];
  const settings: StoredSetting[] = [];
  const banks: (v.InferOutput<typeof bank> & { parts: Blob[] })[] = [];
  let number = 1;
  for await (const line of linesOf(file)) {
    number++;
    if (!line.trim()) continue;
    try {
      const [kind, value] = fromJson(line) as unknown[];
      if (kind === 'song') {
        const packed = checked(packedSong, value);
        // Unpacking checks the events.
        unpackSong(packed);
        songs.push(packed);
      } else if (kind === 'setlist') setlists.push(checked(setlist, value));
      else if (kind === 'dump') dumps.push(checked(dump, value));
      else if (kind === 'setting') settings.push(checkedSetting(value));
      else if (kind === 'bank') banks.push({ ...checked(bank, value), parts: [] });
      else if (kind === 'part' && banks.length > 0)
        // A browser moves blobs to the disk as they mount up.
        banks[banks.length - 1].parts.push(new Blob([checked(bankPart, value) as BlobPart]));
      else throw new Error('The line holds no song, setlist, dump, setting or sound bank.');
    } catch (cause) {
      // The parser's own errors are not for users.
      const why = cause instanceof Error && cause.name === 'Error' ? ` ${cause.message}` : '';
      throw new Error(`It is damaged at line ${number}.${why}`, { cause });
    }
  }
  const files = banks.map(({ size, parts, ...rest }) => {
    const file = new Blob(parts);
    if (file.size !== size) throw new Error(`It is damaged: the sound bank “${rest.name}” is not whole.`);
    return { ...rest, file };
  });
  return { songs, setlists, dumps, settings, ...(files.length > 0 && { banks: files }) };
}
