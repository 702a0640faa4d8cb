<script lang="ts" module>
  import type { DecodedAudio } from '../../app/listen/decode.ts';
  import { Viewport } from '../timeline/viewport.svelte.ts';
  import { featureRoot } from '../context.ts';

  /** The range of the audio that is in view, in milliseconds. It outlasts the tab. */
  class AudioViewport extends Viewport {
    private readonly opened = new WeakSet<DecodedAudio>();

    open(audio: DecodedAudio): void {
      if (!this.opened.has(audio)) this.show(0, (this.length = 1000 * audio.buffer.duration));
      this.opened.add(audio);
    }
  }

  const useAudioViewport = featureRoot(() => new AudioViewport());
</script>

<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import Canvas from '../common/Canvas.svelte';
  import type { Drawing } from '../common/drawing.ts';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { drawSinging } from './draw-singing.ts';
  import { AXIS_HEIGHT, drawTimeAxis, drawWaveform } from './draw-waveform.ts';
  import { ornamentMarks, sectionMarks } from './marks.ts';
  import { useAudioFile } from './root.ts';

  const { audio }: { audio: DecodedAudio } = $props();
  const audioFile = useAudioFile();

  /** Milliseconds. Closer in, the waveform's peaks would show as steps. */
  const MIN_SPAN = 1000;

  const viewport = useAudioViewport();
  $effect.pre(() => viewport.open(audio));
  const { speaker } = audioFile;
  const { singing, sections, ornaments } = $derived(audioFile.found ?? {});
  const marks = $derived(sections ? sectionMarks(sections) : ornamentMarks(ornaments ?? []));
  const shown = $derived(
    marks.filter(({ start, end }) => 1000 * end > viewport.start && 1000 * start < viewport.end),
  );
  const whole = $derived(viewport.span >= viewport.length);
  const x = (seconds: number): number => Math.max(0, Math.min(viewport.width, viewport.x(1000 * seconds)));

  function draw(canvas: Drawing): void {
    const drawing = { ...canvas, viewport, height: canvas.height - AXIS_HEIGHT };
    if (singing?.voices.some(({ notes }) => notes.length)) drawSinging(drawing, singing);
    else drawWaveform(drawing, audio, shown);
    drawTimeAxis(drawing);
  }

  /** Scrolls, but never past the end. */
  const scroll = (start: number): void => viewport.scrollTo(Math.min(start, viewport.length - viewport.span));

  /** Above 1 zooms in, but never out past the whole file. The time under pixel `x` stays there. */
  function zoom(factor: number, x = viewport.width / 2): void {
    const time = viewport.tickAt(x);
    viewport.span = Math.min(viewport.length, Math.max(MIN_SPAN, viewport.span / factor));
    scroll(time - x / viewport.pixelsPerTick);
  }

  function onwheel(event: WheelEvent & { currentTarget: HTMLElement }): void {
    const { ctrlKey, metaKey, clientX, deltaX, deltaY, currentTarget } = event;
    if (whole && !ctrlKey && !metaKey) return;
    event.preventDefault();
    if (ctrlKey || metaKey) zoom(2 ** (-deltaY / 200), clientX - currentTarget.getBoundingClientRect().left);
    else scroll(viewport.tickAt(deltaX + deltaY));
  }

  function hearFromHere(): void {
    speaker.toggle(
      audio.buffer,
      speaker.region ?? { start: viewport.start / 1000, end: audio.buffer.duration },
    );
  }
</script>

<div class="view" bind:clientWidth={viewport.width} {onwheel} {@attach oneTabStop}>
  <Canvas {draw} />
  {#each shown as mark (mark)}
    <button
      style:left="{x(mark.start)}px"
      style:width="{x(mark.end) - x(mark.start)}px"
      style:bottom="{AXIS_HEIGHT}px"
      title={mark.description}
      aria-label="Hear {mark.description}"
      aria-pressed={speaker.region === mark}
      onclick={() => speaker.toggle(audio.buffer, mark, mark.margin)}
    ></button>
  {/each}
  {#if speaker.region}<span class="cursor" style:left="{viewport.x(1000 * speaker.position)}px"></span>{/if}
</div>
<div class="row small footer">
  <IconButton
    icon={Volume}
    label="Hear the audio"
    pressed={speaker.region !== undefined}
    onclick={hearFromHere}
  />
  <span class="muted clip spacer">
    {marks.find((mark) => mark === speaker.region)?.description ??
      (marks.length > 0 ? `Click ${sections ? 'a section' : 'an ornament'} to hear it.` : '')}
  </span>
  {#if !whole}
    <input
      type="range"
      aria-label="Scroll through the audio"
      max={viewport.length - viewport.span}
      step="any"
      bind:value={() => viewport.start, (start) => scroll(start)}
    />
  {/if}
  <IconButton icon={ZoomOut} label="Show more audio" data-repeats onclick={() => zoom(1 / 2)} />
  <IconButton icon={ZoomIn} label="Show less audio" data-repeats onclick={() => zoom(2)} />
</div>

<style>
  .view {
    position: relative;
    flex: 1;
    min-height: 80px;
    overflow: hidden;
    background: var(--well);
  }
  .view button,
  .view button:hover:enabled {
    position: absolute;
    top: 0;
    min-width: 8px;
    padding: 0;
    border-color: transparent;
    border-radius: 0;
    outline-offset: -2px;
    background: none;
  }
  .view button:hover:enabled,
  .view button[aria-pressed='true'] {
    border-color: var(--text);
  }
  .cursor {
    position: absolute;
    inset-block: 0;
    width: 1px;
    background: var(--text);
    pointer-events: none;
  }
  .footer {
    padding: 2px 12px 2px 6px;
  }
  input {
    width: 35%;
  }
</style>
