<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import Repeat from '@lucide/svelte/icons/repeat';
  import { isAllMeta } from '../../song/meta.ts';
  import { isConductor, playableTracks } from '../../song/notes.ts';
  import type { Track } from '../../song/song.ts';
  import { trackColour } from '../common/drawing.ts';
  import IconButton from '../common/IconButton.svelte';
  import MenuButton from '../common/MenuButton.svelte';
  import { below, onContextMenu } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import RouteSelect from './RouteSelect.svelte';
  import { askForName, openTrackMenu, pickingOf } from './track-menu.ts';
  import { patchOf } from './track-summary.ts';

  const { track, audible }: { track: Track; audible: boolean } = $props();
  const app = useApp();
  const { current, engine, instruments, layout, playhead, rows, tracks } = app;

  /** The list's width, in pixels, from which each control fits on the name's line. The menu has them all. */
  const FITS = {
    mouse: { switches: 200, device: 270, channel: 335 },
    touch: { switches: 265, device: 335, channel: 390 },
  };

  const { id, settings } = $derived(track);
  const name = $derived(current.nameOf(track));
  const selected = $derived(tracks.selected.includes(track));
  const live = $derived(current.liveTracks.includes(track));
  const armed = $derived(!!track.settings.armed);
  const place = $derived(playableTracks(current.song).indexOf(track));
  const launched = $derived(engine.status.launches?.playing.some(({ trackId }) => trackId === id) ?? false);
  const conductor = $derived(isConductor(current.song, track));
  /** A conductor's set-up sysex still goes to a device, and can be muted. */
  const sends = $derived(!conductor || !isAllMeta(track.events));
  const detail = $derived(
    conductor
      ? sends
        ? 'Tempo and set-up'
        : 'Tempo and markers'
      : settings.transposes
        ? 'Transposes other tracks'
        : [settings.arpeggiator?.on && 'Arpeggio', patchOf(track, instruments.of(track))]
            .filter(Boolean)
            .join(' · '),
  );

  const fits = (control: keyof typeof FITS.mouse): boolean =>
    layout.trackList.size >= FITS[layout.touch ? 'touch' : 'mouse'][control];
</script>

{#snippet mixSwitch(word: string, setting: 'muted' | 'solo')}
  <button
    class="switch"
    aria-label="{word} {name}"
    title={word}
    data-learn={conductor ? undefined : `${word.toLowerCase()} ${place}`}
    aria-pressed={!!settings[setting]}
    onclick={() => tracks.toggle(track, setting)}
  >
    {word[0]}
  </button>
{/snippet}

{#snippet switches()}
  {#if sends}{@render mixSwitch('Mute', 'muted')}{/if}
  {#if !conductor}
    {@render mixSwitch('Solo', 'solo')}
    <IconButton
      raised
      class={['switch record', { danger: live }]}
      icon={Circle}
      label="Arm {name}"
      title={live && !armed
        ? 'Arm for recording. With none armed, your keys play this track.'
        : 'Arm for recording'}
      pressed={armed}
      data-learn="arm {place}"
      onclick={() => current.toggleArm(id)}
    />{/if}
{/snippet}

{#snippet routes(device: boolean, channel: boolean)}
  {#if device && sends}<RouteSelect kind="device" label="Device for {name}" {track} />{/if}
  {#if channel && !conductor}<RouteSelect kind="channel" label="Channel for {name}" {track} />{/if}
{/snippet}

<li
  class:selected
  class:silent={!audible}
  style:height="{rows.height}px"
  style:--colour={trackColour(id)}
  {@attach onContextMenu((at) => openTrackMenu(app, track, at))}
>
  <div class="line">
    <button
      class="name quiet"
      data-track={id}
      aria-current={selected}
      title={detail ? `${name} (${detail})` : name}
      onclick={(event) => tracks.pick(id, pickingOf(event))}
      ondblclick={({ currentTarget }) => askForName(app, track, below(currentTarget))}
    >
      <span class="light" class:unused={!sends} class:armed class:lit={playhead.activeTracks.has(id)}></span>
      <span class="clip">{name}</span>
      {#if launched}<span class="loops good" title="Launched: it is not playing its arrangement">
          <Repeat />
        </span>{/if}
    </button>
    {#if !rows.twoLines}{@render routes(fits('device'), fits('channel'))}{/if}
    {#if fits('switches')}{@render switches()}{/if}
    <MenuButton
      class="actions muted"
      label="Actions for {name}"
      open={(at) => openTrackMenu(app, track, at)}
    />
  </div>
  {#if rows.twoLines && fits('switches')}
    <div class="line detail muted small">
      <span class="clip spacer" title={detail}>{detail}</span>
      {@render routes(true, true)}
    </div>
  {:else if rows.twoLines}
    <div class="line">{@render switches()}</div>
  {/if}
</li>

<style>
  li {
    display: flex;
    flex-direction: column;
    justify-content: center;
    contain: strict;
    border-bottom: 1px solid var(--line);
    border-left: 3px solid transparent;
    user-select: none;
  }
  .selected {
    border-left-color: var(--colour);
    background: color-mix(in srgb, var(--colour) 11%, var(--panel));
  }
  .line {
    display: flex;
    align-items: center;
    gap: 2px;
    padding-left: 2px;
  }
  .line :global(:is(button, select)) {
    min-height: var(--target);
  }
  .name {
    flex: 1;
    justify-content: start;
    padding: 0 4px;
    font-weight: 600;
  }
  .silent .name {
    color: var(--muted);
  }
  .light {
    flex: none;
    width: 8px;
    height: 8px;
    border: 1.5px solid var(--colour);
    border-radius: 50%;
  }
  .unused {
    border-color: var(--line-strong);
  }
  .armed {
    border-color: var(--danger);
  }
  .lit {
    background: var(--colour);
  }
  .loops {
    display: flex;
  }
  .loops :global(svg) {
    width: 12px;
  }
  .line :global(:is(.switch, .actions)) {
    width: var(--target);
    padding: 0;
    font-size: var(--text-small);
    font-weight: 700;
  }
  .line :global(.record svg) {
    width: 10px;
    fill: currentColor;
  }
  .detail {
    min-height: var(--target);
    padding: 0 4px 0 21px;
  }
  .line :global(select) {
    flex: none;
    padding: 0 3px;
    border-color: transparent;
    background: none;
    color: var(--muted);
    font-size: var(--text-small);
    text-decoration: underline dotted;
    text-underline-offset: 3px;
    appearance: none;
    cursor: pointer;
    field-sizing: content;
  }
  .line :global(select:hover) {
    background: var(--hover);
  }
  .line :global(option) {
    background: var(--raised);
    color: var(--text);
  }
  .line :global(.device) {
    max-width: 72px;
  }
  .detail :global(.device) {
    max-width: 104px;
  }
</style>
