<script lang="ts">
  import Shorter from '@lucide/svelte/icons/fold-vertical';
  import Taller from '@lucide/svelte/icons/unfold-vertical';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';
  import ZoomButtons from '../timeline/ZoomButtons.svelte';

  const { arrangementViewport: viewport, current, rows } = useApp();

  const ROW_ZOOM = 1.4;

  function fit(): void {
    viewport.fit(current);
    rows.fit();
  }
</script>

<IconButton class="quiet" icon={Shorter} label="Shorter tracks" onclick={() => rows.zoom(1 / ROW_ZOOM)} />
<IconButton class="quiet" icon={Taller} label="Taller tracks" onclick={() => rows.zoom(ROW_ZOOM)} />
<ZoomButtons {viewport} onfit={fit} />
