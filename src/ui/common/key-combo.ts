/** Keys that go by a name, or by that of the key whose job they share. */
const NAMES: Record<string, string | undefined> = { ' ': 'Space', Backspace: 'Delete', '=': '+' };

/** Spells a key press, such as `Ctrl+Shift+Z`. Command counts as Ctrl, and Shift is not named for a symbol. */
export function comboOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  const shifted = shiftKey && /^[A-Z]/.test(name);
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shifted ? 'Shift+' : ''}${name}`;
}

/** What each key does, by its combination. */
export type KeyTable = Readonly<Record<string, (() => unknown) | undefined>>;

/** Takes a key that is in the table and is not taken already, and returns whether it did. */
export function runKey(event: KeyboardEvent, keys: KeyTable): boolean {
  // Many keyboards need Alt or AltGr for a bracket.
  const run = keys['[]'.includes(event.key) ? event.key : comboOf(event)];
  if (!run || event.defaultPrevented) return false;
  event.preventDefault();
  run();
  return true;
}

/** A combination as this computer's keyboard labels it. */
export const keyText = (combo: string): string =>
  /Mac|iPad|iPhone/.test(navigator.userAgent) ? combo.replace('Ctrl+', '⌘') : combo;
