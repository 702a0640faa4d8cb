<script lang="ts">
  import List from '@lucide/svelte/icons/list';
  import { useApp } from '../context.ts';
  import NoTrack from '../tracks/NoTrack.svelte';
  import TrackEvents from './TrackEvents.svelte';

  const { current, subject } = useApp();
</script>

{#if current.selectedTrack}
  {#key subject.key}<TrackEvents track={subject.track} />{/key}
{:else}
  <NoTrack icon={List} text="Every event of the selected track is listed here, sysex and text included." />
{/if}
