<script lang="ts">
  import { onDestroy } from 'svelte';
  import { actionName, controlName } from '../../app/remote/names.ts';
  import { takesKnob } from '../../protocol/remote.ts';
  import { useApp } from '../context.ts';

  const { current, remote } = useApp();
  const before = remote.learnt;

  const text = $derived.by(() => {
    const { learning, learnt } = remote;
    if (learning)
      return `${takesKnob(learning) ? 'Turn a knob' : 'Press a key, pedal or pad'} for “${actionName(current, learning)}”.`;
    const done =
      learnt && learnt !== before
        ? `“${actionName(current, learnt.action)}” is on ${controlName(learnt)}. `
        : '';
    return `${done}Click an outlined control, then move one on your gear.`;
  });

  // One rule outlines all that has been learnt, whichever view is on show.
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  $effect(() => {
    const rule = (actions: string[], outline: string): string =>
      actions
        .map((action) => `[data-learn=${CSS.escape(action)}] { outline: ${outline} !important }`)
        .join('');
    sheet.replaceSync(
      '[data-learn] { outline: 2px dotted var(--focus) !important; outline-offset: -2px !important } [data-learn] input { pointer-events: none }' +
        rule(
          remote.bindings.value.map(({ action }) => action),
          '2px solid var(--good)',
        ) +
        rule(remote.learning ? [remote.learning] : [], '3px solid var(--danger)'),
    );
  });

  /** Takes the event from a control that can be learnt, so that it does not act as well. */
  function choose(event: Event): void {
    const key = event instanceof KeyboardEvent ? event.key : undefined;
    if (key === 'Escape')
      return void (remote.learning ? (remote.learning = undefined) : (remote.choosing = false));
    const action = (event.target as Element).closest<HTMLElement>('[data-learn]')?.dataset.learn;
    if (!action || (key !== undefined && key !== 'Enter' && key !== ' ')) return;
    event.stopPropagation();
    if (event.type !== 'pointerdown') event.preventDefault();
    if (event.type === 'click' || key) remote.learning = action;
  }

  onDestroy(() => {
    remote.learning = undefined;
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
  });
</script>

<svelte:window
  onpointerdowncapture={choose}
  onmousedowncapture={choose}
  onclickcapture={choose}
  onkeydowncapture={choose}
/>

<div class="toolbar banner">
  <span class="spacer" role="status">{text}</span>
  <button class="primary" onclick={() => (remote.choosing = false)}>Done</button>
</div>
