<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Binary from '@lucide/svelte/icons/binary';
  import Cable from '@lucide/svelte/icons/cable';
  import Ear from '@lucide/svelte/icons/ear';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Layers from '@lucide/svelte/icons/layers';
  import Learn from '@lucide/svelte/icons/link';
  import Piano from '@lucide/svelte/icons/piano';
  import Library from '@lucide/svelte/icons/library';
  import ListMusic from '@lucide/svelte/icons/list-music';
  import Mic from '@lucide/svelte/icons/mic-vocal';
  import Music from '@lucide/svelte/icons/music';
  import Sliders from '@lucide/svelte/icons/sliders-horizontal';
  import X from '@lucide/svelte/icons/x';
  import type { Component } from 'svelte';
  import { PANELS, type Tab } from '../../app/view.svelte.ts';
  import Divider from '../common/Divider.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Lazy from '../common/Lazy.svelte';
  import Tabs from '../common/Tabs.svelte';
  import { useApp } from '../context.ts';
  import ThemeButton from './ThemeButton.svelte';

  const { layout, remote, thru, view } = useApp();

  const CONTENTS: Record<Tab, [icon: Component, load: () => Promise<{ default: Component }>]> = {
    Track: [Sliders, () => import('../tracks/TrackTab.svelte')],
    Song: [Music, () => import('../song/SongTab.svelte')],
    Takes: [Layers, () => import('../recording/TakesTab.svelte')],
    Listen: [Ear, () => import('../listen/ListenTab.svelte')],
    Library: [Library, () => import('../library/LibraryTab.svelte')],
    Setlist: [ListMusic, () => import('../setlist/SetlistTab.svelte')],
    Lyrics: [Mic, () => import('../lyrics/LyricsTab.svelte')],
    Devices: [Cable, () => import('../devices/DevicesTab.svelte')],
    Sysex: [Binary, () => import('../sysex/SysexTab.svelte')],
    Monitor: [Activity, () => import('../monitor/MonitorTab.svelte')],
  };

  const side = $derived(layout.dock === 'side');
  const pane = $derived(side ? layout.sidePanel : layout.lowerPanel);
  let section: HTMLElement;

  function close(): void {
    section.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
    view.tab = undefined;
  }
</script>

<section class={layout.dock} class:spacer={layout.covered} aria-label="Panels" bind:this={section}>
  <div class="rail">
    <Tabs
      label="Panel"
      names={Object.values(PANELS).flat()}
      selected={view.tab}
      vertical={side}
      onselect={(name) => (view.tab = name)}
    >
      {#snippet heading(name)}
        {@const [group] = Object.entries(PANELS).find(([, [first]]) => first === name) ?? []}
        {#if group}<span class="group legend centred" aria-hidden="true">{side ? group : ''}</span>{/if}
      {/snippet}
      {#snippet icon(name)}
        {@const [Icon] = CONTENTS[name]}<Icon />
      {/snippet}
    </Tabs>
    <IconButton
      icon={Learn}
      label="Learn"
      title="Learn: give a pad, pedal or knob to any outlined control"
      bind:pressed={remote.choosing}
    />
    {#if !layout.small || !layout.touch}
      <IconButton
        icon={Piano}
        label="Computer keys"
        title="Play notes on the computer’s keys (Shift+C)"
        bind:pressed={thru.computerKeys}
      />
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onclick={() => (view.showShortcuts = true)} />
    {/if}
    {#if !layout.small}<ThemeButton />{/if}
  </div>
  {#if view.tab}
    <div class="panel stack" style:--size="{layout.covered ? 0 : pane.size}px">
      <div class="toolbar single title">
        <h2 class="spacer">{view.tab}</h2>
        <IconButton icon={X} label="Fold the panel away" title="Close the panel" onclick={close} />
      </div>
      <div class="content stack spacer" role="tabpanel" aria-label={view.tab} tabindex="0">
        <Lazy load={CONTENTS[view.tab][1]} />
      </div>
    </div>
    {#if !layout.covered}<Divider label="Size of the panel" {pane} side={side ? 'right' : 'below'} />{/if}
  {/if}
</section>

<style>
  section,
  .rail {
    display: flex;
    min-height: 0;
  }
  section:not(.spacer),
  .rail {
    flex: none;
  }
  .side {
    flex-direction: row-reverse;
  }
  .below {
    flex-direction: column-reverse;
  }
  .rail {
    align-items: center;
  }
  .side > .rail {
    flex-direction: column;
    padding-bottom: 6px;
    border-left: 1px solid var(--line-strong);
  }
  .below > .rail {
    padding-right: 4px;
    border-top: 1px solid var(--line-strong);
  }
  .rail :global([role='tab']) {
    flex-direction: column;
    gap: 2px;
    width: 56px;
    height: 44px;
    padding: 0;
    font-size: var(--text-small);
  }
  .rail :global(button[role='tab'][aria-selected='true']) {
    background: var(--raised);
  }
  .side > .rail :global(button[role='tab'][aria-selected='true']) {
    box-shadow: inset 2px 0 var(--accent-text);
  }
  @media (width < 720px) {
    .rail :global([role='tab']) {
      flex-grow: 1;
      width: 46px;
    }
  }
  .group {
    font-size: 9px;
  }
  .side .group {
    padding: 7px 0 1px;
  }
  .side .group:not(:first-child) {
    margin-top: 4px;
    border-top: 1px solid var(--line);
  }
  /* A small laptop's window has room for every tab only without the groups' names. */
  @media (height < 740px) {
    .side .group {
      padding: 2px 0;
      font-size: 0;
    }
    .side > .rail :global([role='tab']) {
      height: 40px;
    }
  }
  .below .group:not(:first-child) {
    margin: 8px 3px;
    border-left: 1px solid var(--line);
  }
  .side > .panel {
    width: var(--size);
  }
  .below > .panel {
    flex: 1 0 auto;
    height: var(--size);
  }
  .title {
    padding: 0 4px 0 12px;
  }
  h2 {
    font-size: var(--text-size);
    font-weight: 600;
  }
  .content {
    position: relative;
    container: panel / size;
    overflow: auto;
    outline-offset: -2px;
  }
</style>
