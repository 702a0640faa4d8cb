<script lang="ts">
  import { messageOf } from '../../common/text.ts';
  import { meterMap } from '../../song/time/meter-map.ts';
  import { formatPosition, formatTime, parsePosition } from '../../song/time/position.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import TypedValue from '../common/TypedValue.svelte';
  import { useApp } from '../context.ts';

  const { current, engine, liveTakes, notices, playhead, transport } = useApp();

  const MODES = {
    bars: { name: 'Bars', next: 'time' },
    time: { name: 'Time', next: 'timecode' },
    timecode: { name: 'Code', next: 'bars' },
  } as const;

  const { mode } = playhead;
  const tempo = $derived(tempoMap(current.song));
  // While it is being recorded, a song has no end.
  const length = $derived(liveTakes.recording ? 0 : tempo.millisAt(current.end));
  const meter = $derived(meterMap(current.song).meterAt(playhead.readout));
  const state = $derived.by(() => {
    const { state, tick } = engine.status;
    if (transport.preparing) return transport.preparing;
    if (state === 'playing') return transport.recording ? 'Recording' : 'Playing';
    return {
      stopped: tick === 0 || tick === transport.top ? 'Stopped' : 'Paused',
      waiting: 'Waiting for sync',
      'counting-in': 'Counting in',
    }[state];
  });

  function seek(text: string): boolean {
    try {
      transport.seek(parsePosition(text, playhead.context));
      notices.dismiss('position');
      return true;
    } catch (error) {
      notices.warn(messageOf(error), { key: 'position' });
      return false;
    }
  }
</script>

<div class="display" class:long={mode.value === 'timecode'}>
  <TypedValue label="Position" text={formatPosition(playhead.readout, playhead.context)} onenter={seek} />
  <div class="side">
    <button
      class="quiet legend"
      title="Show bars, time or SMPTE time code"
      data-repeats
      onclick={() => (mode.value = MODES[mode.value].next)}
    >
      {MODES[mode.value].name}
    </button>
    <span class="figure">{meter.numerator}/{meter.denominator}</span>
    <span class="muted">
      {formatTime(tempo.millisAt(playhead.readout))}{length > 0 ? ` / ${formatTime(length)}` : ''}
    </span>
    <span class:good={state === 'Playing'} class:danger={state === 'Recording'} role="status">
      {state}
    </span>
  </div>
</div>

<style>
  .display {
    display: flex;
    flex: none;
    width: 204px;
    height: var(--top-height);
    contain: strict;
    border-radius: var(--radius);
    outline: 1px solid var(--line);
    outline-offset: -1px;
    background: var(--well);
  }
  .display > :global(input) {
    flex: 1;
    width: 0;
    padding: 0 7px 0 2px;
    border: 0;
    color: var(--accent-text);
    font-size: 21px;
    font-weight: 600;
    text-align: right;
  }
  .long > :global(input) {
    font-size: 16px;
  }
  .side {
    position: relative;
    display: grid;
    align-content: center;
    width: 88px;
    padding: 0 5px;
    border-left: 1px solid var(--line);
    font-size: 10px;
    line-height: 11px;
    white-space: nowrap;
  }
  /* The whole side is the button, with its word in the corner. */
  .side button {
    position: absolute;
    inset: 0;
    justify-content: start;
    padding: 0 4px 22px;
    background: none;
    font-size: 9px;
    text-decoration: underline dotted;
  }
  .side button:hover:enabled {
    background: var(--accent-wash);
  }
  @media (width < 480px) {
    .display {
      flex: 1 0 auto;
    }
  }
</style>
