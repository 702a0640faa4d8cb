<script lang="ts">
  import Music from '@lucide/svelte/icons/music-4';
  import { noteName } from '../../midi/general-midi.ts';
  import { SCALES } from '../../song/scale.ts';
  import type { Song } from '../../song/song.ts';
  import Popover from '../common/Popover.svelte';
  import { useApp } from '../context.ts';

  const { current, view } = useApp();
  const { scale } = $derived(current.song);

  const set = (chosen: Song['scale']): boolean =>
    current.edit('Set scale', (song) => ({ ...song, scale: chosen }));
</script>

<Popover label="Scale" icon={Music}>
  <div class="settings">
    <span class="legend">Scale</span>
    <div class="row">
      <select
        aria-label="Root of the scale"
        bind:value={() => scale?.root ?? 0, (root) => set({ root, name: scale?.name ?? 'Major' })}
      >
        {#each { length: 12 }, root (root)}<option value={root}>
            {noteName(60 + root).slice(0, -1)}
          </option>{/each}
      </select>
      <select
        aria-label="Kind of scale"
        bind:value={
          () => scale?.name ?? '', (name) => set(name ? { root: scale?.root ?? 0, name } : undefined)
        }
      >
        <option value="">None</option>
        {#each Object.keys(SCALES) as name (name)}<option>{name}</option>{/each}
      </select>
    </div>
    <span class="legend">Rows</span>
    <label class="check" title="Keys outside the scale still show if they have notes">
      <input type="checkbox" disabled={!scale} bind:checked={view.foldToScale.value} /> Fold to the scale
    </label>
  </div>
</Popover>
