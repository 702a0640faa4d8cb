<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy-plus';
  import Ellipsis from '@lucide/svelte/icons/ellipsis-vertical';
  import Plus from '@lucide/svelte/icons/plus';
  import { copyPattern, newPattern } from '../../app/editors/patterns.ts';
  import { isConductor } from '../../song/notes.ts';
  import IconButton from '../common/IconButton.svelte';
  import { below } from '../common/pointer.ts';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { patternItems } from './pattern-menu.ts';

  const app = useApp();
  const { current, overlays } = app;
  const track = $derived(current.selectedTrack);
  const pattern = $derived(track && current.patternOf(track));

  function openMenu({ currentTarget }: { currentTarget: HTMLElement }): void {
    const at = below(currentTarget);
    if (track && pattern)
      overlays.menu = {
        at,
        label: `Pattern ${pattern.name}`,
        groups: [patternItems(app, track, pattern, at)],
      };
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
  <IconButton class="quiet" icon={Plus} label="New pattern" onclick={() => newPattern(app, track)} />
  <IconButton
    class="quiet"
    icon={Copy}
    label="Duplicate pattern"
    disabled={!pattern}
    onclick={() => pattern && copyPattern(app, track, pattern)}
  />
  <IconButton
    class="quiet"
    icon={Ellipsis}
    label="Pattern actions"
    aria-haspopup="menu"
    disabled={!pattern}
    onclick={openMenu}
  />
{/if}

<style>
  :global(select.pattern) {
    width: 104px;
    margin-right: 2px;
  }
</style>
