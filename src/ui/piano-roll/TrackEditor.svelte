<script lang="ts">
  import { untrack } from 'svelte';
  import { useApp } from '../context.ts';
  import Timeline from '../timeline/Timeline.svelte';
  import Footer from './Footer.svelte';
  import LaneArea from './LaneArea.svelte';
  import NoteArea from './NoteArea.svelte';
  import Toolbar from './Toolbar.svelte';
  import ToolsPanel from './ToolsPanel.svelte';
  import { useRollView } from './root.ts';

  const { engine, transport } = useApp();
  const view = useRollView();
  const { roll, lane, ornaments, stepEntry } = view;

  /** Pixels. */
  const GUTTER = { piano: 60, drums: 116 };
  /** Ornaments are looked for again once edits have paused for this long. */
  const SETTLE_MILLIS = 300;

  let room = $state(0);
  const stoppedAt = $derived(transport.running || roll.open.pattern ? undefined : engine.status.tick);

  // A click on the ruler is also how the user chooses where to paste or to enter steps.
  let lastStoppedAt = untrack(() => stoppedAt);
  $effect(() => {
    const moved = stoppedAt !== lastStoppedAt;
    const tick = (lastStoppedAt = stoppedAt);
    if (moved && tick !== undefined)
      untrack(() => (roll.cursor = { ...roll.cursor, tick: roll.grid.snap(tick) }));
  });

  $effect(() => {
    void roll.subject;
    untrack(() => view.enter(engine.status.tick));
  });

  $effect(() => {
    void roll.subject;
    if (stepEntry.on) return untrack(() => stepEntry.listen(roll.track.id, () => view.reveal(roll.cursor)));
  });

  $effect(() => {
    if (!ornaments.shown || ornaments.marks || ornaments.job.progress !== undefined) return;
    const { track } = roll;
    const timer = setTimeout(() => ornaments.search([track]), SETTLE_MILLIS);
    return () => clearTimeout(timer);
  });
</script>

<div class="roll stack spacer">
  <Toolbar />
  <div class="middle">
    <div class="stack spacer">
      <Timeline
        viewport={view.viewport}
        pattern={roll.open.pattern && {
          subject: roll.open,
          onpoint: (tick) => (roll.cursor = { ...roll.cursor, tick }),
        }}
        gutter={GUTTER[roll.drums ? 'drums' : 'piano']}
        onscroll={(pixels) => view.scrollTo(view.scroll + pixels)}
      >
        <div class="stack spacer" bind:clientHeight={room}>
          <NoteArea />
          {#if lane.choice !== 'none'}<LaneArea {room} />{/if}
        </div>
      </Timeline>
    </div>
    {#if roll.settings.showTools.value}<ToolsPanel />{/if}
  </div>
  <Footer />
</div>

<style>
  .middle {
    display: flex;
    flex: 1 1 0px;
    /* With less room than this the editor scrolls, so that nothing is drawn over anything else. */
    min-height: calc(var(--marker-row) + var(--bar-row) + 132px);
  }
  .roll {
    min-height: auto;
  }
  @container editor (width < 480px) {
    .middle {
      flex-direction: column;
    }
    .middle > div {
      min-height: inherit;
    }
  }
</style>
