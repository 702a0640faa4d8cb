import { tick } from 'svelte';
import type { Deps } from '../../app/core.ts';
import type { Editor } from '../../app/view.svelte.ts';
import type { Song } from '../../song/song.ts';
import { comboOf } from '../common/key-combo.ts';
import type { Layout } from './layout.svelte.ts';

export interface EditorKeys {
  /** Takes a key by calling `preventDefault`. */
  onkeydown?(event: KeyboardEvent): void;
  focus(): void;
}

export const TEXT_BOX = 'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])';

const HISTORY_KEYS = ['Ctrl+Z', 'Ctrl+Shift+Z', 'Ctrl+Y'];

/** Says who gets a key. The editor on show gets its own wherever the focus is, unless a control there needs them. */
export class Keyboard {
  constructor(private readonly deps: Deps<'current'> & { layout: Layout }) {}

  editor: EditorKeys | undefined;
  /** Sees each key before all else, and returns true to keep it. */
  first: ((event: KeyboardEvent) => boolean) | undefined;
  /** The editor's frame, which holds the focus while the editor is loading. */
  frame: HTMLElement | undefined;
  /** What the pointer last pressed, until Tab moves the focus. */
  private pressed: Element | undefined;
  private tabbed = false;
  /** The text box that has been typed in, until it loses the focus, and the song at its last key. */
  private typed: { box: HTMLElement; song: Song; entered?: boolean } | undefined;

  oninput({ target }: Event): void {
    if (target instanceof HTMLElement && target.matches(TEXT_BOX))
      this.typed = { box: target, song: this.deps.current.song };
  }

  onchange(): void {
    if (this.typed) this.typed.entered = true;
  }

  onfocusout(): void {
    this.typed = undefined;
  }

  onpointerdown({ target }: Event): void {
    // The browser would commit the box only after this press had selected something else for it to change.
    // A search has nothing to commit, and its list may want the keys to stay in it.
    if (this.typed?.box !== target && !this.typed?.box.matches('[type=search]')) this.typed?.box.blur();
    [this.pressed, this.tabbed] = [target as Element, false];
  }

  async enter(editor: Editor): Promise<void> {
    this.deps.layout.show(editor);
    await tick();
    this.frame?.focus();
  }

  /** Whether the control that has the focus needs this key. One that was merely clicked needs few. */
  isTaken(event: KeyboardEvent): boolean {
    const [target, combo] = [event.target as Element, comboOf(event)];
    if (combo.endsWith('Tab')) [this.pressed, this.tabbed] = [undefined, true];
    if (event.defaultPrevented || target.closest('[role=menu]')) return true;
    if (target.matches(TEXT_BOX))
      return HISTORY_KEYS.includes(combo) ? this.undoesText(target) : combo !== 'Ctrl+S';
    if (combo === 'Space') return this.tabbed && target.matches('button, input, select');
    if (combo === 'Enter') return target.matches('button, input, select');
    return (
      !combo.startsWith('Ctrl') && !this.wasClicked(target) && target.matches('select, input[type=range]')
    );
  }

  /** Whether the editor comes before the focused control's own handler, as after a click on a tab or on Mute. */
  editorComesFirst({ target }: Event): boolean {
    return (
      target instanceof Element &&
      this.wasClicked(target) &&
      !target.closest('[role=tabpanel], [role=separator]')
    );
  }

  toEditor(event: KeyboardEvent): void {
    const copiesText = comboOf(event) === 'Ctrl+C' && getSelection()?.type === 'Range';
    const overlaid = document.querySelector('dialog[open], [popover]:popover-open');
    if (!copiesText && !overlaid && this.frame?.offsetParent) this.editor?.onkeydown?.(event);
  }

  /** A box has its own undo only for typing that has not gone into the song. */
  private undoesText(box: Element): boolean {
    if (this.typed?.entered && this.typed.song !== this.deps.current.song) this.typed = undefined;
    return this.typed?.box === box || box.matches('textarea, [type=search], dialog *, [data-form]');
  }

  private wasClicked(target: Element): boolean {
    return target !== document.body && target.contains(this.pressed ?? null);
  }
}
