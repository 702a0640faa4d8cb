<script lang="ts" module>
  import { PatternPlayer } from './patterns.ts';
  import { featureRoot, useApp } from '../context.ts';

  const usePatternPlayer = featureRoot((app) => new PatternPlayer(app));
</script>

<script lang="ts">
  import { trackStarts } from '../../song/song.ts';
  import { trackColour } from '../common/drawing.ts';
  import { oneTabStop } from '../common/focus.ts';

  const { current, engine, transport } = useApp();
  const player = usePatternPlayer();
  const starts = $derived(trackStarts(current.song));
</script>

<p class="muted">Queue and Loop wait for the next bar. Once starts now, and ends with the pattern.</p>
<ul {@attach oneTabStop}>
  {#each current.song.tracks as track, index (track.id)}
    {@const name = current.nameOf(track)}
    {@const range = { start: starts[index], end: starts[index] + track.end }}
    {@const { tick, queuedJump } = engine.status}
    {@const disabled = track.end === 0}
    {@const looped =
      !disabled &&
      transport.looping &&
      transport.loop?.start === range.start &&
      transport.loop.end === range.end}
    <li
      class="row"
      aria-current={tick >= range.start && tick < range.end}
      style:--colour={trackColour(track.id)}
    >
      <span class="clip spacer" title={name}>{name}</span>
      <button
        aria-label="Queue {name}"
        aria-pressed={!disabled && queuedJump === range.start}
        {disabled}
        onclick={() => player.queue(range, false)}
      >
        Queue
      </button>
      <button
        aria-label="Loop {name}"
        aria-pressed={looped}
        {disabled}
        onclick={() => (looped ? transport.setLoop(undefined) : player.queue(range, true))}
      >
        Loop
      </button>
      <button aria-label="Once through {name}" {disabled} onclick={() => player.playOnce(range)}>Once</button>
    </li>
  {/each}
</ul>

<style>
  p {
    padding: 10px 12px;
    font-size: 12px;
  }
  li {
    gap: 4px;
    padding: 5px 12px 5px 9px;
    border-top: 1px solid var(--line);
    border-left: 3px solid transparent;
  }
  [aria-current='true'] {
    border-left-color: var(--colour);
    background: var(--raised);
    font-weight: 600;
  }
</style>
