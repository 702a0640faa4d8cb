<script lang="ts">
  import Music from '@lucide/svelte/icons/music-4';
  import { SCALES } from '../../song/scale.ts';
  import { ROOTS } from '../common/choices.ts';
  import Popover from '../common/Popover.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';

  const { current, view } = useApp();
  const { root = 0, name } = $derived({ ...current.song.scale });

  const set = (root: number, name?: string): boolean =>
    current.edit('Set scale', (song) => ({ ...song, scale: name ? { root, name } : undefined }));
</script>

<Popover label="Scale" icon={Music}>
  <div class="settings">
    <span class="legend">Scale</span>
    <div class="row">
      <Select
        label="Root of the scale"
        options={ROOTS}
        value={root}
        onchange={(to) => set(to, name ?? 'Major')}
      />
      <Select
        label="Kind of scale"
        none="None"
        options={Object.keys(SCALES)}
        value={name}
        onchange={(to) => set(root, to)}
      />
    </div>
    <span class="legend">Rows</span>
    <label class="check" title="Keys outside the scale still show if they have notes">
      <input type="checkbox" disabled={!name} bind:checked={view.foldToScale.value} /> Fold to the scale
    </label>
  </div>
</Popover>
