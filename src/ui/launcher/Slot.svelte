<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import { playableTracks } from '../../song/notes.ts';
  import type { Pattern, Track } from '../../song/song.ts';
  import MenuButton from '../common/MenuButton.svelte';
  import { onContextMenu, type Point } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import LaunchButton from './LaunchButton.svelte';
  import { openSlotMenu } from './slot-menu.ts';

  /** Without a `scene`, the pattern is in none. */
  const { track, pattern, scene }: { track: Track; pattern: Pattern | undefined; scene?: number } = $props();
  const app = useApp();
  const { current, launcher } = app;

  const column = $derived(playableTracks(current.song).indexOf(track));
  const scenes = $derived(current.song.scenes ?? []);
  const inScene = $derived(scene === undefined ? '' : `in scene ${scenes[scene]?.name}`);
  /** A pattern that is in several scenes has its plain name in the first. */
  const name = $derived.by(() => {
    const first = scenes.findIndex(({ patterns }) => patterns[track.id] === pattern?.id);
    return `${pattern?.name} on ${current.nameOf(track)}${scene === undefined || first === scene ? '' : `, ${inScene}`}`;
  });

  const openMenu = (at: Point): void => openSlotMenu(app, at, track, pattern, scene);

  function launch({ id }: Pattern): void {
    current.choosePattern(track.id, id);
    launcher.launch(track, id);
  }
</script>

<div {@attach onContextMenu(openMenu)}>
  {#if pattern}
    <LaunchButton
      label="Launch {name}"
      data-learn={scene === undefined
        ? `pattern ${column} ${track.patterns?.indexOf(pattern)}`
        : `slot ${column} ${scene}`}
      icon={Play}
      text={pattern.name}
      on={launcher.playingOn(track) === pattern.id}
      waiting={launcher.waitingOn(track) === pattern.id}
      onclick={() => launch(pattern)}
    />
    <MenuButton label="Actions for {name}" open={openMenu} />
  {:else}
    <MenuButton
      class="vacant"
      data-learn="slot {column} {scene}"
      icon={Plus}
      label="Choose what {current.nameOf(track)} plays {inScene}"
      open={openMenu}
    />
  {/if}
</div>

<style>
  div {
    display: flex;
  }
  div :global(button.vacant) {
    flex: 1;
    height: max(32px, var(--target));
    border: 1px dashed var(--line);
  }
</style>
