// Tells a song's set-up from the sysex that may replace what a synth has stored.
import { opensWith } from './bytes.ts';
import { MODELS } from './models.ts';
import { patchesOf } from './read.ts';

/** A longer message of unknown meaning is taken for a dump. Parameter changes are far shorter. */
const MAX_PARAMETER_BYTES = 64;

/** However short: writes to the user memory of the D-50, JV-1080, SC-88 and MT-32 family, and Korg's write requests. */
const STORING = [
  ...[
    '14 12 02',
    '14 12 03',
    '14 12 04',
    '6A 12 1.',
    '42 12 2.',
    '16 12 05',
    '16 12 06',
    '16 12 07',
    '16 12 08',
  ].map((rest) => `41 .. ${rest}`),
  '42 3. .. 11',
  '42 3. .. 1A',
].map(opensWith);

/** However long: the other addresses of those Rolands, the Sound Canvas's display, XG, and realtime universal messages. */
const PASSING = [
  ...['14 12 00', '6A 12', '42 12', '16 12', '45 12'].map((rest) => `41 .. ${rest}`),
  '43 .. 4C',
  '7F',
].map(opensWith);

/** The messages that write to a synth's memory, or that may. */
export function memoryWrites(messages: readonly Uint8Array[]): Uint8Array[] {
  const found = MODELS.flatMap((model) => patchesOf(model, messages));
  const stored = new Set(found.flatMap(({ patch, from }) => (patch.slot ? from : [])));
  const edited = new Set(found.flatMap(({ spills, from }) => (spills ? [] : from)));
  return messages.filter((message, at) => {
    if (stored.has(at) || STORING.some((matches) => matches(message))) return true;
    return (
      message.length > MAX_PARAMETER_BYTES && !edited.has(at) && !PASSING.some((matches) => matches(message))
    );
  });
}
