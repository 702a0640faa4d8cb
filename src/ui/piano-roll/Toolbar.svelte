<script lang="ts">
  import Paste from '@lucide/svelte/icons/clipboard-paste';
  import Copy from '@lucide/svelte/icons/copy';
  import Duplicate from '@lucide/svelte/icons/copy-plus';
  import Eraser from '@lucide/svelte/icons/eraser';
  import Headphones from '@lucide/svelte/icons/headphones';
  import Keys from '@lucide/svelte/icons/keyboard-music';
  import Layers from '@lucide/svelte/icons/layers';
  import Magnet from '@lucide/svelte/icons/magnet';
  import Arrow from '@lucide/svelte/icons/mouse-pointer-2';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Scissors from '@lucide/svelte/icons/scissors';
  import Trash from '@lucide/svelte/icons/trash';
  import { copy, cut, duplicate, paste, remove } from '../../app/editors/piano-roll/commands.ts';
  import { GRIDS } from '../../app/editors/piano-roll/roll.svelte.ts';
  import IconButton from '../common/IconButton.svelte';
  import Scroller from '../common/Scroller.svelte';
  import ZoomButtons from '../timeline/ZoomButtons.svelte';
  import ScaleButton from '../variation/ScaleButton.svelte';
  import { followingCursor } from './keys.ts';
  import { useRollView } from './root.ts';

  const view = useRollView();
  const { roll, stepEntry } = view;
  const { settings } = roll;

  const TOOLS = [
    { tool: 'draw', label: 'Draw', icon: Pencil },
    { tool: 'select', label: 'Select', icon: Arrow },
    { tool: 'erase', label: 'Erase', icon: Eraser },
  ] as const;
  const COMMANDS = [
    { label: 'Cut', icon: Scissors, run: cut },
    { label: 'Copy', icon: Copy, run: copy },
    { label: 'Paste', icon: Paste, run: paste },
    { label: 'Duplicate', icon: Duplicate, run: duplicate },
    { label: 'Delete', icon: Trash, run: () => remove(roll) },
  ];
  const ROW_ZOOM = 1.25;
</script>

<!-- A click on a button leaves the focus, and so Enter, with the notes. -->
<div class="toolbar-frame">
  <Scroller label="note tools">
    <div
      class="toolbar"
      role="presentation"
      onmousedown={(event) =>
        event.target instanceof Element &&
        event.target.closest('button') &&
        !event.target.closest('[popover]') &&
        event.preventDefault()}
    >
      <div class="group">
        {#each TOOLS as { tool, label, icon } (tool)}
          <IconButton
            {icon}
            {label}
            title="{label} ({label[0]})"
            pressed={roll.tool === tool}
            onclick={() => (roll.tool = tool)}
          />
        {/each}
      </div>
      <div class="group">
        <IconButton class="soft" icon={Magnet} label="Snap" bind:pressed={settings.snap.value} />
        <select aria-label="Grid" title="Grid" bind:value={settings.grid.value}>
          {#each GRIDS.keys() as name (name)}<option>{name}</option>{/each}
        </select>
        {#if !roll.drums}<ScaleButton />{/if}
      </div>
      <div class="group">
        {#each COMMANDS as { label, icon, run } (label)}
          <IconButton
            {icon}
            label="{label} notes"
            disabled={run !== paste && roll.selection.length === 0}
            onclick={() => followingCursor(view, run)}
          />
        {/each}
      </div>
      <div class="group">
        <IconButton
          icon={Keys}
          label="Step entry"
          title="Step entry: play notes in one at a time"
          bind:pressed={stepEntry.on}
        />
        <IconButton
          class="soft"
          icon={Headphones}
          label="Hear notes"
          bind:pressed={settings.audition.value}
        />
        <IconButton
          class="soft"
          icon={Layers}
          label="Show other tracks"
          bind:pressed={settings.ghosts.value}
        />
      </div>
      <div class="group end">
        <ZoomButtons
          viewport={view.viewport}
          rows="rows"
          onrows={(by) => view.zoomRows(ROW_ZOOM ** by)}
          onfit={() => view.fit()}
        />
        <button
          aria-pressed={settings.showTools.value}
          onclick={() => (settings.showTools.value = !settings.showTools.value)}
        >
          Tools
        </button>
      </div>
    </div>
  </Scroller>
</div>

<style>
  .toolbar-frame {
    border-bottom: 1px solid var(--line);
  }
  .toolbar {
    column-gap: 6px;
  }
  .group {
    display: flex;
    gap: 1px;
  }
  .group + .group:not(.end) {
    padding-left: 6px;
    border-left: 1px solid var(--line);
  }
  .end {
    margin-left: auto;
  }
  select,
  button {
    margin-left: 3px;
  }
</style>
