<script lang="ts" module>
  import { featureRoot, useApp } from '../context.ts';
  import { Audience } from './audience.svelte.ts';
  import { StageKeys } from './stage-keys.svelte.ts';

  const useStageParts = featureRoot((app) => {
    const keys = new StageKeys(app);
    return { keys, audience: new Audience(app, keys) };
  });
</script>

<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import MonitorUp from '@lucide/svelte/icons/monitor-up';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Action } from '../../app/notices.svelte.ts';
  import IconButton from '../common/IconButton.svelte';
  import Popover from '../common/Popover.svelte';
  import { summaryOf } from '../setlist/entry-summary.ts';
  import ShowCheck from '../setlist/ShowCheck.svelte';
  import StageLyrics from './StageLyrics.svelte';
  import StageParts from './StageParts.svelte';
  import StagePlace from './StagePlace.svelte';
  import StageTransport from './StageTransport.svelte';

  const { current, keyboard, notices, remote, setlist, stage, stayAwake, transport, view } = useApp();
  const { keys, audience } = useStageParts();

  const { entry, position, entries } = $derived(setlist);
  const sings = $derived(stage.lines.length > 0);
  const alone = $derived(!sings && !entry?.notes);
  /** The alerts stand in for those about plugs and clock. Offers, such as an update, wait for the end of the show, and questions for a stop. */
  const notice = $derived(
    notices.list.findLast(
      ({ level, key, text, answers }) =>
        (level !== 'info' || key === 'setlist') &&
        !(answers && transport.running) &&
        !key.startsWith('plug ') &&
        !text.startsWith('The clock stopped'),
    ),
  );

  $effect(() => {
    const release = stayAwake();
    keyboard.first = (event) => keys.take(event);
    [remote.choosing, remote.learning] = [false, undefined];
    // The address brings the screen back after a reload.
    history.replaceState(null, '', '#stage');
    document.documentElement.requestFullscreen?.().catch(() => undefined);
    return () => {
      release();
      keyboard.first = undefined;
      history.replaceState(null, '', location.pathname + location.search);
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  });

  function give(answer: Action): void {
    if (notice) notices.dismiss(notice.key);
    answer.run();
  }

  /** A dropped file would take the page's place, and the menu of a long press offers to reload it. */
  const refuse = (event: Event): void => event.preventDefault();
</script>

<svelte:window
  ondragover={refuse}
  ondrop={refuse}
  oncontextmenu={refuse}
  onpointerdown={() => keys.onpointerdown()}
/>

<main class="stage stack" class:sings aria-label="Stage">
  <header>
    {#if entry}<span class="caption clip">
        {[`${position + 1} of ${entries.length}`, summaryOf({ ...entry, programs: [] })]
          .filter(Boolean)
          .join(' · ')}
      </span>{/if}
    <h1 class="clip" dir="auto">{current.name}</h1>
    <div class="tools">
      <Popover icon={ListChecks} label="Check the show"><ShowCheck fixes={false} /></Popover>
      <IconButton
        icon={MonitorUp}
        label="Lyrics window"
        pressed={!!audience.shown}
        onclick={() => audience.toggle()}
      />
      <IconButton icon={X} label="Leave Stage" onclick={() => (view.stage = false)} />
    </div>
  </header>
  <div class="alerts" role="alert">
    {#if stage.alerts.length > 0}<p class="row"><TriangleAlert />{stage.alerts.join('. ')}</p>{/if}
  </div>
  <StagePlace {alone} />
  <div class="words stack spacer" class:alone>
    {#if sings}<StageLyrics />{/if}
    {#if entry?.notes}<p class="notes centred breaks" dir="auto">{entry.notes}</p>{/if}
    <div class="told breaks" aria-live="polite">
      {#if keys.asking}
        <p>Press again to {keys.asking}</p>
      {:else if notice}
        <button onclick={() => notices.dismiss(notice.key)}>{notice.text}<X /></button>
        {#if notice.answers}
          <div class="row wrap answers">
            {#each notice.answers as answer (answer.label)}
              <button onclick={() => give(answer)}>{answer.label}</button>
            {/each}
          </div>
        {/if}
      {/if}
    </div>
  </div>
  <StageParts />
  <StageTransport />
</main>

<style>
  :global(html:has(.stage)) {
    overscroll-behavior: none;
  }
  /* Every size follows this one, the height of the figures. */
  .stage {
    --figure: min(5.6vw, 9.4dvh);
    --space: max(8px, 0.18 * var(--figure));

    position: fixed;
    inset: 0;
    gap: var(--space);
    padding: var(--space) calc(1.4 * var(--space)) calc(1.4 * var(--space));
    background: var(--well);
    user-select: none;
  }
  .stage :global(.caption) {
    font-size: max(13px, 0.34 * var(--figure));
    font-weight: 550;
    line-height: 1.25;
  }
  .stage :global(:where(.caption)) {
    color: var(--muted);
  }
  .stage :global(:where(button)) {
    gap: 0.35em;
    padding: 0 0.6em;
    border-radius: calc(0.7 * var(--space));
    font-size: max(17px, 0.42 * var(--figure));
    font-weight: 600;
  }
  .stage :global(button svg) {
    width: 0.9em;
    height: 0.9em;
  }
  header {
    display: grid;
    grid-template: 'place tools' 'name name' / minmax(0, 1fr) auto;
    align-items: center;
  }
  h1 {
    grid-area: name;
    font-size: var(--figure);
    line-height: 1.18;
  }
  .tools {
    display: flex;
    grid-area: tools;
    margin-block: calc(-1 * var(--space)) -6px;
    font-size: 16px;
  }
  .tools > :global(button) {
    width: 44px;
    height: 44px;
    padding: 0;
    font-size: 24px;
    gap: 0;
  }
  .alerts:not(:has(p)) {
    margin-top: calc(-1 * var(--space));
  }
  .alerts p {
    gap: 0.5em;
    padding: 0.2em 0.6em;
    border-radius: calc(0.7 * var(--space));
    background: var(--danger);
    color: var(--on-solid);
    font-size: max(17px, 0.5 * var(--figure));
    font-weight: 700;
    line-height: 1.25;
  }
  .alerts :global(svg) {
    width: 1em;
    height: 1em;
  }
  .words {
    position: relative;
    justify-content: safe center;
    border-top: 1px solid var(--line);
  }
  .words.alone {
    flex: none;
    border: 0;
  }
  .words > :global(section) {
    flex: 1;
  }
  .notes {
    overflow: auto;
    font-size: calc(0.8 * var(--figure));
    font-weight: 550;
    line-height: 1.25;
    color: var(--focus);
    white-space: pre-line;
  }
  .sings .notes {
    flex: none;
    max-height: 32%;
    font-size: max(16px, 0.46 * var(--figure));
  }
  .told {
    position: absolute;
    inset: auto 0 0;
    display: grid;
    justify-content: center;
  }
  /* Kept clear of the transport, so that a tap that misses Play gives no answer. */
  .answers {
    gap: var(--space);
    justify-content: center;
    padding: var(--space) 0 calc(3 * var(--space));
    background: var(--well);
  }
  .answers > button {
    min-height: 2.4em;
  }
  .told > :not(.answers) {
    padding: 0.4em 0.8em;
    border: 2px solid var(--accent-text);
    border-radius: calc(0.7 * var(--space));
    background: var(--raised);
    font-size: max(16px, 0.42 * var(--figure));
    font-weight: 600;
    white-space: normal;
  }
  @media (orientation: portrait) {
    .stage {
      --figure: min(9.6vw, 6.2dvh);
    }
  }
</style>
