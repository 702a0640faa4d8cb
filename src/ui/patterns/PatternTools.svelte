<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy-plus';
  import Plus from '@lucide/svelte/icons/plus';
  import { copyPattern, newPattern } from '../../app/editors/patterns.ts';
  import { isConductor } from '../../song/notes.ts';
  import IconButton from '../common/IconButton.svelte';
  import MenuButton from '../common/MenuButton.svelte';
  import type { Point } from '../common/pointer.ts';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { patternItems } from './pattern-menu.ts';

  const app = useApp();
  const { current, overlays } = app;
  const track = $derived(current.selectedTrack);
  const pattern = $derived(track && current.patternOf(track));

  function openMenu(at: Point): void {
    if (!track || !pattern) return;
    overlays.menu = { at, label: `Pattern ${pattern.name}`, groups: [patternItems(app, track, pattern, at)] };
  }
</script>

{#if track && !isConductor(current.song, track)}
  <Select
    class="pattern"
    label="Pattern shown"
    title="The track’s timeline, or one of its patterns"
    none="Timeline"
    options={(track.patterns ?? []).map(
      ({ id, name }) => [id, name.length > 2 ? name : `Pattern ${name}`] as const,
    )}
    value={pattern?.id}
    onchange={(id) => (current.chooseTrack(track.id), current.choosePattern(track.id, id))}
  />
  <IconButton icon={Plus} label="New pattern" onclick={() => newPattern(app, track)} />
  <IconButton
    icon={Copy}
    label="Duplicate pattern"
    disabled={!pattern}
    onclick={() => pattern && copyPattern(app, track, pattern)}
  />
  <MenuButton label="Pattern actions" disabled={!pattern} open={openMenu} />
{/if}

<style>
  :global(select.pattern) {
    width: 104px;
    margin-right: 2px;
  }
</style>
