<script lang="ts">
  import Repeat from '@lucide/svelte/icons/repeat';
  import { useApp } from '../context.ts';

  const { current, engine, launcher, stage, transport } = useApp();

  const { scenes = [] } = $derived(current.song);
  const queued = $derived(engine.status.queuedJump);
  const buttons = $derived(
    scenes.length > 0
      ? scenes.map((scene) => ({
          text: scene.name,
          label: `Launch scene ${scene.name}`,
          on: launcher.isPlaying(scene),
          waits: launcher.isWaiting(scene),
          press: () => launcher.launchScene(scene),
        }))
      : stage.sections.map((section) => ({
          text: section.name,
          label: section.name,
          on: section === stage.section,
          waits: section.start === queued,
          press: () => transport.queue(section.start),
        })),
  );
  const loopText = $derived(stage.leaving ? 'Leaving loop' : stage.loop ? 'Leave loop' : 'Loop section');
  const lit = $derived(buttons.findIndex(({ on }) => on));
  let row = $state<HTMLElement>();

  $effect(() => row?.children[lit]?.scrollIntoView({ block: 'nearest', inline: 'center' }));
</script>

{#if buttons.length > 0 || stage.loop || stage.leaving}
  <div class="parts">
    <div class="list" role="group" aria-label={scenes.length > 0 ? 'Scenes' : 'Sections'} bind:this={row}>
      {#each buttons as { text, label, on, waits, press }, index (index)}
        <button data-part data-repeats class:waits aria-label={label} aria-current={on} onclick={press}>
          {text}
        </button>
      {/each}
    </div>
    {#if launcher.active}
      <button aria-label="Back to the arrangement" onclick={() => launcher.launchAll('arrangement')}>
        Song
      </button>
    {:else if stage.sections.length > 0 || stage.loop || stage.leaving}
      <button
        class:looping={stage.loop}
        class:waits={stage.leaving}
        aria-label={loopText}
        data-repeats
        disabled={!stage.section && !stage.loop && !stage.leaving}
        onclick={() => stage.toggleLoop()}
      >
        <Repeat /><span class="word">{loopText}</span>
      </button>
    {/if}
  </div>
{/if}

<style>
  .parts,
  .list {
    display: flex;
    gap: calc(0.6 * var(--space));
  }
  .list {
    flex: 1;
    min-width: 0;
    overflow-x: auto;
  }
  .parts button {
    min-width: 48px;
    height: max(48px, 1.05 * var(--figure));
  }
  .list button {
    padding-inline: 0.45em;
    flex: 1 0 auto;
    min-width: 2.4em;
  }
  .parts :is([aria-current='true'], .looping, :hover:enabled:is([aria-current='true'], .looping)) {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  .parts .waits {
    border: 3px dashed var(--accent-text);
  }
  @media (width < 600px) {
    button:not(.looping, .waits) .word {
      display: none;
    }
  }
</style>
