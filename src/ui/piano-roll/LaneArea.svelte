<script lang="ts">
  import Canvas from '../common/Canvas.svelte';
  import Divider from '../common/Divider.svelte';
  import type { Drawing } from '../common/drawing.ts';
  import { useApp } from '../context.ts';
  import { drawLane } from './draw-lane.ts';
  import { drawCursorLine } from './draw-marks.ts';
  import { takeKey } from './keys.ts';
  import { beginLaneDrag, LANE_KEYS } from './lane-edits.ts';
  import Surface from './Surface.svelte';
  import { useRollView } from './root.ts';

  /** `room` is the height of the notes and the lane together. */
  const { room }: { room: number } = $props();
  const { layout } = useApp();
  const view = useRollView();
  const { lane } = view;
  const pane = layout.pane('laneHeight', () => ({
    min: 42,
    usual: Math.min(120, room / 6),
    max: 0.6 * room,
  }));
  let focused = $state(false);

  function draw(canvas: Drawing): void {
    const drawing = { ...canvas, roll: view.roll, view };
    if (focused) drawCursorLine(drawing);
    drawLane(drawing);
  }
</script>

<Divider label="Height of the lane" {pane} side="below" />
<div
  class="lane"
  style:height="{pane.size}px"
  onfocusin={() => (focused = true)}
  onfocusout={() => (focused = false)}
>
  <div class="scale stack legend" bind:clientHeight={lane.height} aria-hidden="true">
    <span>{lane.limits[1]}</span>
    <span>{lane.limits[0]}</span>
  </div>
  <Surface
    label="{lane.name} lane"
    hint="Left and right move the cursor. Up and down change the value there. Delete erases it."
    begin={(pointer) => beginLaneDrag(view, pointer)}
    cursorAt={() => 'crosshair'}
    onkeydown={(event) => takeKey(view, event, LANE_KEYS)}
  >
    <Canvas {draw} />
  </Surface>
</div>

<style>
  .lane {
    display: flex;
    flex: none;
  }
  .scale {
    flex: none;
    align-items: end;
    justify-content: space-between;
    width: var(--gutter);
    padding: 2px 6px;
    background: var(--panel);
  }
</style>
