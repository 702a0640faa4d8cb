<script lang="ts">
  import Music from '@lucide/svelte/icons/music-4';
  import Popover from '../common/Popover.svelte';
  import ScaleFields from './ScaleFields.svelte';
</script>

<Popover label="Scale" icon={Music}><ScaleFields /></Popover>
