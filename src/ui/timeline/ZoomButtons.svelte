<script lang="ts">
  import Shorter from '@lucide/svelte/icons/fold-vertical';
  import Scan from '@lucide/svelte/icons/scan';
  import Taller from '@lucide/svelte/icons/unfold-vertical';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import IconButton from '../common/IconButton.svelte';
  import { type Viewport, ZOOM } from './viewport.svelte.ts';

  /** `rows` is what the rows are called. `onrows` gets 1 to make them taller, and -1 shorter. */
  type Props = { viewport: Viewport; rows: string; onrows: (by: number) => void; onfit: () => void };

  const { viewport, rows, onrows, onfit }: Props = $props();
</script>

<IconButton icon={Shorter} label="Shorter {rows}" data-repeats onclick={() => onrows(-1)} />
<IconButton icon={Taller} label="Taller {rows}" data-repeats onclick={() => onrows(1)} />
<div>
  <IconButton icon={ZoomOut} label="Zoom out" data-repeats onclick={() => viewport.zoom(1 / ZOOM)} />
  <IconButton icon={ZoomIn} label="Zoom in" data-repeats onclick={() => viewport.zoom(ZOOM)} />
  <IconButton icon={Scan} label="Zoom to fit" onclick={onfit} />
</div>

<style>
  div {
    display: flex;
  }
</style>
