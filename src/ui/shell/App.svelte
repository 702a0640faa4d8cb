<script lang="ts">
  import { comboOf } from '../common/key-combo.ts';
  import Lazy from '../common/Lazy.svelte';
  import { useApp } from '../context.ts';
  import Dock from './Dock.svelte';
  import DropZone from './DropZone.svelte';
  import Header from './Header.svelte';
  import { SHORTCUTS } from './keys.ts';
  import { SecondPress } from './second-press.ts';
  import Workspace from './Workspace.svelte';
  import StageScreen from '../stage/StageScreen.svelte';
  import AccessBanner from './AccessBanner.svelte';
  import LearnMode from '../remote/LearnMode.svelte';
  import ComputerKeysMode from '../remote/ComputerKeysMode.svelte';
  import PromptOverlay from '../common/PromptOverlay.svelte';

  const app = useApp();
  const { current, devices, keyboard, layout, overlays, remote, thru, view } = app;

  // Before any canvas reads the theme's colours.
  $effect.pre(() => void (document.documentElement.dataset.theme = view.theme.value));

  view.stage = location.hash === '#stage';

  const finger = matchMedia('(pointer: coarse)');
  finger.onchange = () => (layout.touch = finger.matches);
  layout.touch = finger.matches;

  const secondPress = new SecondPress();
  let held: { code: string; shortcut: (typeof SHORTCUTS)[number] } | undefined;

  /** A view takes a key for itself by calling `preventDefault`. */
  function onkeydown(event: KeyboardEvent): void {
    const combo = comboOf(event);
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(combo));
    if (keyboard.isTaken(event)) return;
    if (!shortcut) return keyboard.toEditor(event);
    event.preventDefault();
    if (!event.repeat || shortcut.repeats) shortcut.run(app);
    if (shortcut.release) held = { code: event.code, shortcut };
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    if (secondPress.onkeydown(event)) return;
    if (keyboard.first?.(event)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (keyboard.editorComesFirst(event)) onkeydown(event);
  }

  /** Without a `code`, the window has lost the keyboard. */
  function release(code = held?.code): void {
    if (code !== held?.code) return;
    held?.shortcut.release?.(app);
    held = undefined;
  }
</script>

<svelte:head><title>{current.name} · Tickwire</title></svelte:head>
<svelte:window
  {onkeydown}
  {onkeydowncapture}
  onclickcapture={(event) => secondPress.onclick(event)}
  ondblclickcapture={(event) => secondPress.ondblclick(event)}
  onkeyup={({ code }) => release(code)}
  onblur={() => release()}
  onpointerdowncapture={(event) => (secondPress.onpointerdown(event), keyboard.onpointerdown(event))}
  oninputcapture={(event) => (secondPress.oninput(), keyboard.oninput(event))}
  onchangecapture={() => keyboard.onchange()}
  onfocusoutcapture={() => keyboard.onfocusout()}
  bind:innerWidth={layout.width}
  bind:innerHeight={layout.height}
/>

{#if view.stage}
  <StageScreen />
{:else}
  <div class="app stack" class:small-window={layout.small}>
    <Header />
    <main class="stack spacer">
      <div role="status">
        {#if devices.settled && devices.access !== 'granted' && devices.access !== 'asking'}<AccessBanner
          />{/if}
      </div>
      {#if remote.choosing}<LearnMode />{/if}
      {#if thru.computerKeys}<ComputerKeysMode />{/if}
      <div class="body spacer {layout.dock}" bind:clientHeight={layout.bodyHeight}>
        <Workspace />
        <Dock />
      </div>
      <DropZone />
      {#if view.showShortcuts}<Lazy load={() => import('../shortcuts/Shortcuts.svelte')} />{/if}
      {#key overlays.menu}
        {#if overlays.menu}<Lazy load={() => import('../common/MenuOverlay.svelte')} />{/if}
      {/key}
      {#key overlays.prompt}
        {#if overlays.prompt}<PromptOverlay />{/if}
      {/key}
    </main>
  </div>
{/if}

<style>
  /* A window that is lower than this scrolls, so that the editor keeps its room. */
  .app {
    height: 100dvh;
    min-height: 480px;
  }
  .small-window {
    min-height: 560px;
  }
  .body {
    position: relative;
    display: flex;
    min-height: 0;
  }
  .below {
    flex-direction: column;
  }
</style>
