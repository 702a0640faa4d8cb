import type { Millis } from '../common/units.ts';
import { failsChecksum } from './checksums.ts';
import type { Found, Model, Patch } from './model.ts';
import { MODELS } from './models.ts';

export interface ModelPatch extends Patch {
  readonly model: Model;
}

export interface DumpContents {
  /** In the dump's order. */
  readonly patches: readonly ModelPatch[];
  /** The names of their models. */
  readonly models: readonly string[];
  /** False if any message does something besides carrying these patches. */
  readonly onlyPatches: boolean;
  /** Says which messages fail their checksums, if any do. */
  readonly damage: string | undefined;
}

export const patchesOf = (model: Model, messages: readonly Uint8Array[]): Found[] =>
  model.layouts.flatMap((layout) => layout(messages));

export function damageOf(messages: readonly Uint8Array[]): string | undefined {
  const failed = messages.flatMap((message, index) => (failsChecksum(message) ? index + 1 : []));
  const more = failed.length > 1 ? ` So do ${failed.length - 1} more.` : '';
  return failed.length > 0
    ? `Message ${failed[0]} fails its checksum, so it may be damaged.${more}`
    : undefined;
}

/** The longest gap that a model asks for, of those that these messages are for, or else 0. They need hold no patch. */
export const gapFor = (messages: readonly Uint8Array[]): Millis =>
  Math.max(...MODELS.map(({ pace }) => (pace && messages.some(pace.isFor) ? pace.gap : 0)));

const endOf = ({ from }: Found): number => from[from.length - 1];

/** What is in a dump. That of an unknown synth has no patches. */
export function readDump(messages: readonly Uint8Array[]): DumpContents {
  const found = MODELS.flatMap((model) => patchesOf(model, messages).map((own) => ({ ...own, model })));
  const patches = found.sort((a, b) => endOf(a) - endOf(b)).map(({ patch, model }) => ({ ...patch, model }));
  const accountedFor = new Set(found.flatMap(({ from, spills }) => (spills ? [] : from)));
  return {
    patches,
    models: [...new Set(patches.map(({ model }) => model.name))],
    onlyPatches: accountedFor.size === messages.length,
    damage: damageOf(messages),
  };
}

/** The synth that made a dump, if it is of a model that has a device number. */
export function senderOf(messages: readonly Uint8Array[]): { model: Model; unit: number } | undefined {
  for (const model of MODELS) {
    if (!model.unit) continue;
    const [[at, base], found] = [model.unit.byte, patchesOf(model, messages).at(0)];
    const unit = found ? messages[endOf(found)][at] - base : -1;
    if (unit >= 0 && unit < 16) return { model, unit };
  }
  return undefined;
}

/** A patch's audition, for the synth with this device number. Without one, it keeps its dump's. */
export function auditionFor(patch: ModelPatch, unit: number | undefined): Uint8Array[] {
  const messages = patch.audition?.() ?? [];
  if (!patch.model.unit || unit === undefined) return messages;
  const [at, base] = patch.model.unit.byte;
  return messages.map((message) => message.with(at, base + unit));
}
