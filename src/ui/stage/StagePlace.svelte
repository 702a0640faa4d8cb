<script lang="ts">
  import { countOf } from '../../common/text.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { useApp } from '../context.ts';

  const { alone }: { alone: boolean } = $props();
  const { countdown, engine, stage, transport } = useApp();

  /** More beats than this are given as a number. */
  const MAX_LAMPS = 12;
  const STATES = {
    stopped: 'Stopped',
    waiting: 'Waiting for sync',
    'counting-in': 'Counting in',
    playing: 'Playing',
  };

  const { section, coming, position, beats } = $derived(stage);
  const playing = $derived(engine.status.state === 'playing');
  const state = $derived(
    countdown.seconds
      ? `Starts in ${countdown.seconds} s`
      : (transport.preparing ?? (transport.recording ? 'Recording' : STATES[engine.status.state])),
  );
</script>

<section class:alone aria-label="Transport">
  <div class="section">
    <span class="caption" class:playing role="status">{state}</span>
    <strong class="clip highlight" dir="auto">{section?.name ?? `Bar ${position.bar}`}</strong>
  </div>
  <div class="coming">
    {#if coming}
      <span class="caption clip">{coming.section?.name ?? 'End'} in</span>
      <strong class:highlight={playing && coming.bars === 1}>{countOf(coming.bars, 'bar')}</strong>
    {/if}
  </div>
  <div class="beat">
    <span class="caption">{section ? `Bar ${position.bar}` : 'Beat'}</span>
    <div class="lamps" role="img" aria-label="Beat {position.beat} of {beats}">
      {#each { length: beats > MAX_LAMPS ? 0 : beats }, index (index)}
        <i class:lit={playing && index + 1 === position.beat}></i>
      {:else}
        <strong>{position.beat}/{beats}</strong>
      {/each}
    </div>
  </div>
  <div class="left">
    <span class="caption">{stage.loop ? 'Looping' : 'Time left'}</span>
    <strong role="timer" aria-label="Time left">
      {formatTime(Math.ceil(stage.timeLeft / 1000 - 0.001) * 1000)}
    </strong>
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1.5fr) minmax(0, 1.1fr) minmax(0, 1fr) auto;
    gap: var(--space) calc(2 * var(--space));
    font-size: var(--figure);
    line-height: 1.12;
  }
  section > div {
    display: flex;
    flex-direction: column;
  }
  strong {
    font-weight: 650;
    white-space: nowrap;
  }
  .section .playing {
    color: var(--good);
  }
  .left {
    text-align: right;
  }
  .lamps {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 0.1em;
  }
  i {
    flex: 1;
    height: 0.72em;
    border-radius: 0.1em;
    background: var(--hover);
  }
  .lit {
    background: var(--text);
  }
  .lit:first-child {
    background: var(--good);
  }
  /* With nothing else to show, it takes two rows and all the room. */
  .alone {
    --figure: min(10.5vw, 15dvh);

    flex: 1;
    grid-template-columns: minmax(0, 1.5fr) minmax(0, 1fr);
    align-content: space-evenly;
  }
  .alone .coming {
    text-align: right;
  }
  @media (orientation: portrait) {
    .alone {
      --figure: min(15vw, 10dvh);
    }
    .alone > .section {
      grid-column: span 2;
    }
    .alone > .beat {
      grid-column: span 2;
      order: 1;
    }
    .alone .coming {
      text-align: left;
    }
    .alone .lamps {
      flex: 0 0 1.3em;
    }
    section {
      grid-template-columns: minmax(0, 1.3fr) minmax(0, 1fr);
    }
    .coming {
      text-align: right;
    }
  }
</style>
