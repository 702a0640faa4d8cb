import type { Attachment } from 'svelte/attachments';

const CONTROL = ':is(button, input, select):enabled';

/** For a button that removes its own row: first moves the focus to the next row, or failing that to the panel. */
export function keepingFocus(remove: () => unknown): (event: { currentTarget: HTMLElement }) => void {
  return ({ currentTarget }) => {
    const row = currentTarget.closest('tr');
    const neighbour = (row?.nextElementSibling ?? row?.previousElementSibling)?.querySelector('button');
    (neighbour ?? currentTarget.closest<HTMLElement>('[role=tabpanel]'))?.focus();
    remove();
  };
}

function controlsIn(list: Element, element = list): HTMLElement[] {
  const found = element.matches(CONTROL) ? [element] : [...element.querySelectorAll(CONTROL)];
  return found.filter((control): control is HTMLElement => !list.contains(control.closest('[data-form]')));
}

/** Whether a text box needs this arrow for its caret. */
function movesCaret(control: HTMLElement, across: number): boolean {
  if (!(control instanceof HTMLInputElement) || control.type !== 'text') return false;
  return across < 0
    ? control.selectionEnd !== 0
    : across > 0 && control.selectionStart !== control.value.length;
}

/**
 * Makes a list one tab stop. Up and down go through its rows, which are its children, and left and right through a
 * row's controls. What is inside a `data-form` element keeps its own tab stops.
 */
export const oneTabStop: Attachment<HTMLElement> = (list) => {
  function assign(): void {
    const all = controlsIn(list);
    const stop =
      all.find((control) => control === document.activeElement) ??
      all.find(({ ariaCurrent }) => ariaCurrent === 'true') ??
      all[0];
    for (const control of all) control.tabIndex = control === stop ? 0 : -1;
  }

  function onkeydown(event: KeyboardEvent): void {
    const [across, down] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
    const control = event.target as HTMLElement;
    const plain = !event.altKey && !event.ctrlKey && !event.metaKey && !event.shiftKey;
    if (across === undefined || !plain || event.defaultPrevented || !list.contains(control)) return;
    const rows = [...list.children].map((row) => controlsIn(list, row)).filter(({ length }) => length > 0);
    const row = rows.findIndex((controls) => controls.includes(control));
    if (row < 0 || movesCaret(control, across)) return;
    event.preventDefault();
    const column = rows[row].indexOf(control);
    const next = rows[row + (rows[row].length === 1 ? across + down : down)];
    next?.[Math.max(0, Math.min(next.length - 1, column + (next === rows[row] ? across : 0)))].focus();
  }

  const observer = new MutationObserver(assign);
  observer.observe(list, { subtree: true, childList: true, attributeFilter: ['disabled', 'aria-current'] });
  assign();
  list.addEventListener('focusin', assign);
  // On the document, so that a control's own handler, which Svelte runs at the root, comes first.
  document.addEventListener('keydown', onkeydown);
  return () => {
    observer.disconnect();
    document.removeEventListener('keydown', onkeydown);
  };
};
