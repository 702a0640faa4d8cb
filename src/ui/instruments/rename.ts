// Renaming a key or a controller where it is shown.
import type { Instruments } from '../../app/instruments/instruments.svelte.ts';
import type { NamedControl } from '../../instrument/instrument.ts';
import { addressOf } from '../../midi/parameters.ts';
import type { Track } from '../../song/song.ts';
import type { Overlays } from '../common/overlays.svelte.ts';
import { below, type Point } from '../common/pointer.ts';
import type { StepEditor } from '../steps/step-editor.svelte.ts';

function ask(
  deps: { overlays: Overlays },
  at: Point,
  label: string,
  text: string,
  rename: (name: string) => void,
): void {
  const take = (name: string): void => {
    if (name === '') throw new RangeError('Type a name.');
    rename(name);
  };
  deps.overlays.prompt = { at, label, text, take };
}

/** `channel` is one of the track's own. */
export function askForKeyName(
  deps: { instruments: Instruments; overlays: Overlays },
  track: Track,
  channel: number,
  key: number,
  shown: string,
  at: Point,
): void {
  const { instruments } = deps;
  ask(deps, at, `Name of key ${key}`, shown, (name) =>
    instruments.nameKey(instruments.channelOf(track, channel), instruments.of(track, channel), key, name),
  );
}

export const renameRow = (editor: StepEditor, key: number, button: Element): void =>
  askForKeyName(editor.deps, editor.subject.owner, editor.channel, key, editor.nameOf(key), below(button));

export function askForControlName(
  deps: { instruments: Instruments; overlays: Overlays },
  track: Track,
  channel: number,
  control: NamedControl,
  at: Point,
): void {
  const { instruments } = deps;
  ask(deps, at, `Name of ${addressOf(control)}`, control.name, (name) =>
    instruments.nameControl(instruments.channelOf(track, channel), { ...control, name }),
  );
}
