// After a command such as Delete, something else lies under the pointer or has the focus. So the second half of a
// double press is dropped here, before any control sees it.
import { comboOf } from '../common/key-combo.ts';
import { TEXT_BOX } from './keyboard.svelte.ts';

/** Commands that act once, by the first word of their accessible name, or by their ×. */
const NAMES = /^(Delete|Remove|Capture|Send|Export|Cancel)\b/;
const CROSS = '.lucide-x';
/** The usual limit of a double click. */
const DOUBLE_MILLIS = 500;

function actsOnce(target: EventTarget | null): boolean {
  const control = target instanceof Element ? target.closest('button, [role=menuitem]') : null;
  if (!control) return false;
  return (
    NAMES.test((control.ariaLabel ?? control.textContent).trim()) || control.querySelector(CROSS) !== null
  );
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export class SecondPress {
  /** Whether the first of this run of clicks was on such a command. */
  private clicked = false;
  /** The last key, if it ran one. */
  private pressed: { combo: string; time: number } | undefined;

  onclick(event: MouseEvent): void {
    // A key clicks with a count of 0.
    if (event.detail === 0) return;
    this.pressed = undefined;
    if (event.detail === 1) this.clicked = actsOnce(event.target);
    else if (this.clicked) drop(event);
  }

  /** Returns whether it dropped the key. */
  onkeydown(event: KeyboardEvent): boolean {
    const [combo, { target, timeStamp: time }] = [comboOf(event), event];
    const again = this.pressed?.combo === combo && (event.repeat || time - this.pressed.time < DOUBLE_MILLIS);
    if (again) drop(event);
    else {
      const typing = target instanceof Element && target.matches(TEXT_BOX);
      const once = combo === 'Delete' ? !typing : combo === 'Enter' && actsOnce(target);
      this.pressed = once ? { combo, time } : undefined;
    }
    return again;
  }
}
