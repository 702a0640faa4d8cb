import { tick } from 'svelte';
import { useApp } from '../context.ts';
import type { EditorKeys } from './keyboard.svelte.ts';

/** Makes a component the editor that gets the keys and the focus. Call it while the component is being set up. */
export function useEditorKeys(keys: EditorKeys): void {
  const { keyboard } = useApp();
  $effect(() => {
    keyboard.editor = keys;
    if (document.activeElement === keyboard.frame) void tick().then(keys.focus);
    return () => void (keyboard.editor === keys && (keyboard.editor = undefined));
  });
}
