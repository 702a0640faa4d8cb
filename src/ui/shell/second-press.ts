// After a command such as Delete, something else lies under the pointer or has the focus. So the second half of a
// double press is dropped here, before any control sees it.
import { comboOf } from '../common/key-combo.ts';
import { TEXT_BOX } from './keyboard.svelte.ts';

/** Every button acts once, but for switches, openers, and steppers such as Undo. `data-once` overrules that. */
const REPEATS =
  ':is([data-repeats], [aria-pressed], [aria-expanded], [aria-haspopup], [popovertarget], [role=tab]):not([data-once])';
/** The usual limits of a double click. */
const DOUBLE = { millis: 500, pixels: 4 };

function commandAt(target: EventTarget | null): Element | undefined {
  const control = target instanceof Element ? target.closest('button, [role^=menuitem]') : null;
  return control && !control.matches(REPEATS) ? control : undefined;
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export class SecondPress {
  /** The first of this run of clicks, if it was on such a command. */
  private clicked: { command: Element; event: MouseEvent } | undefined;
  /** The last key, and when it ran one. Any other key or press, such as one that selects, forgets it. */
  private key: { combo: string; ranAt?: number } | undefined;

  onclick(event: MouseEvent): void {
    const command = commandAt(event.target);
    // A key clicks with a count of 0.
    if (event.detail === 0) {
      if (command && this.key) this.key.ranAt = event.timeStamp;
    } else if (event.detail === 1 || this.isBeside(event)) this.clicked = command && { command, event };
    else if (this.clicked) drop(event);
  }

  /** Taps on two buttons side by side count as a double tap, but the first button is still where it was. */
  private isBeside({ target }: MouseEvent): boolean {
    if (!this.clicked || !(target instanceof Element) || !target.closest('button')) return false;
    const { command, event } = this.clicked;
    return (
      !command.contains(target) && command.contains(document.elementFromPoint(event.clientX, event.clientY))
    );
  }

  /** An editor under a menu that has closed draws on the press, which has no count. */
  onpointerdown(press: PointerEvent): void {
    this.key = undefined;
    const first = this.clicked?.event;
    if (!first || press.timeStamp - first.timeStamp > DOUBLE.millis) return;
    const near = Math.hypot(press.clientX - first.clientX, press.clientY - first.clientY) <= DOUBLE.pixels;
    if (near && press.button === 0 && !commandAt(press.target)) press.stopPropagation();
  }

  /** After new text or another file, a press is a new command. */
  oninput(): void {
    this.key = this.clicked = undefined;
  }

  ondblclick(event: MouseEvent): void {
    if (this.clicked && this.clicked.command !== commandAt(event.target)) drop(event);
  }

  /** Returns whether it dropped the key. */
  onkeydown(event: KeyboardEvent): boolean {
    const [combo, { target, timeStamp }] = [comboOf(event), event];
    const ranAt = this.key?.combo === combo ? this.key.ranAt : undefined;
    const again = ranAt !== undefined && (event.repeat || timeStamp - ranAt < DOUBLE.millis);
    const deletes = combo === 'Delete' && !(target instanceof Element && target.matches(TEXT_BOX));
    if (again) drop(event);
    else this.key = { combo, ranAt: deletes ? timeStamp : undefined };
    return again;
  }
}
