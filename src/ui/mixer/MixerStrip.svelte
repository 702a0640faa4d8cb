<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { VOLUME } from '../../song/take/moves.ts';
  import type { Strip } from '../../app/mixer/strips.ts';
  import type { NamedControl } from '../../instrument/instrument.ts';
  import { Control } from '../../midi/messages.ts';
  import { levelOf, MAX_LEVEL } from '../../song/edit/mix.ts';
  import { openingOf, valueAt } from '../../song/edit/opening.ts';
  import { scaledVolume } from '../../midi/route.ts';
  import { USUAL_VOLUME } from '../../song/render/levels.ts';
  import { hasChannel } from '../../song/gear/mpe.ts';
  import { playableTracks } from '../../song/notes.ts';
  import { audibility } from '../../song/song.ts';
  import { openingSound } from '../../song/gear/sound.ts';
  import { trackColour } from '../common/drawing.ts';
  import MenuButton from '../common/MenuButton.svelte';
  import { useApp } from '../context.ts';
  import Knob from './Knob.svelte';
  import { MAX_KNOBS, openKnobMenu } from './knob-menu.ts';

  const { strip }: { strip: Strip } = $props();
  const app = useApp();
  const { current, mixer, playhead } = app;

  const PAN: NamedControl = { kind: 'cc', number: Control.pan, name: 'Pan' };
  const SWITCHES = [
    ['muted', 'mute', 'M'],
    ['solo', 'solo', 'S'],
  ] as const;

  const { track, channel, channels } = $derived(strip);
  const name = $derived(channel === undefined ? current.nameOf(track) : `Channel ${channel + 1}`);
  const names = $derived(mixer.names(strip));
  const patch = $derived(
    names.patchName(openingSound(track, mixer.ownChannel(strip))) ?? (names.drums ? 'Drums' : ''),
  );
  const knobs = $derived(mixer.knobs(strip));
  const place = $derived(playableTracks(current.song).indexOf(track));
  const percent = $derived(Math.round(100 * mixer.level(strip)));
  const tick = $derived(playhead.readout);
  const volume = $derived(openingOf(current.song, track, channels[0] ?? 0, VOLUME));
  const sent = $derived(
    scaledVolume(valueAt(volume, tick) ?? USUAL_VOLUME, levelOf(current.song, track, channel)),
  );
  const struck = $derived(playhead.activeTracks.get(track.id) ?? 0);
  const active = $derived(channel === undefined ? struck > 0 : hasChannel(struck, channel));
</script>

{#snippet knob(control: NamedControl, index?: number)}
  {@const own = openingOf(current.song, track, channels[0] ?? 0, control)}
  {@const value = mixer.turnedTo(strip, control) ?? valueAt(own, tick)}
  <Knob
    label="{control.name} of {name}"
    {control}
    {value}
    centred={control === PAN}
    onturn={(turned) => mixer.turn(strip, control, turned)}
    onmenu={index === undefined ? undefined : (at) => openKnobMenu(app, strip, index, at)}
  />
{/snippet}

<div
  class="strip"
  class:silent={!audibility(current.song)(track, channel)}
  role="group"
  aria-label="Strip of {name}"
  style:--colour={trackColour(channel ?? track.id)}
>
  <div class="head centred" title={patch ? `${name} (${patch})` : name}>
    <strong class="clip">{name}</strong>
    <span class="clip muted small">{patch}</span>
  </div>
  <div class="knobs">
    {@render knob(PAN)}
    {#each knobs as control, index (index)}{@render knob(control, index)}{/each}
    {#if knobs.length < MAX_KNOBS}
      <MenuButton
        class="more muted"
        icon={Plus}
        label="Add a knob to {name}"
        open={(at) => openKnobMenu(app, strip, knobs.length, at)}
      />
    {/if}
  </div>
  <div class="level" data-learn="level {place}{channel === undefined ? '' : ` ${channel}`}">
    <input
      class="fader"
      type="range"
      aria-label="Level of {name}"
      aria-orientation="vertical"
      aria-valuetext="{percent}%"
      title="Scales the song’s own volume. Double-click for 100%."
      min="0"
      max={Math.round(100 * MAX_LEVEL)}
      value={percent}
      oninput={({ currentTarget }) => mixer.setLevel(strip, currentTarget.valueAsNumber / 100)}
      ondblclick={() => mixer.setLevel(strip, 1)}
    />
    <div class="meter" title="The volume that is sent: {sent}. It lights up with each note.">
      <div class:active style:height="{(100 * sent) / 127}%"></div>
    </div>
  </div>
  <span class="centred small">{percent}%</span>
  <div class="row tight switches">
    {#each SWITCHES as [key, word, letter] (key)}
      <button
        aria-label="Mixer {word} for {name}"
        aria-pressed={mixer.isOn(strip, key)}
        data-learn={channel === undefined ? `${word} ${place}` : undefined}
        onclick={() => mixer.toggle(strip, key)}
      >
        {letter}
      </button>
    {/each}
  </div>
</div>

<style>
  .strip {
    display: grid;
    grid-row: span 5;
    grid-template: subgrid / minmax(0, 1fr);
    gap: 6px;
    padding: 0 4px 8px;
    border-top: 3px solid var(--colour);
    border-right: 1px solid var(--line);
    background: var(--well-alt);
  }
  .head {
    display: grid;
    grid-template: 18px 16px / minmax(0, 1fr);
    padding: 6px 4px 0;
  }
  strong {
    font-weight: 600;
  }
  .silent {
    --colour: var(--line-strong) !important;
  }
  .silent strong {
    color: var(--muted);
  }
  .knobs {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-content: start;
    gap: 2px;
    padding-bottom: 4px;
    border-bottom: 1px solid var(--line);
  }
  .knobs :global(.more) {
    place-self: center;
  }
  .level {
    position: relative;
  }
  .fader {
    position: absolute;
    left: calc(50% - 26px);
    width: 40px;
    height: 100%;
    background: linear-gradient(var(--line-strong) 0 0) center / 4px 100% no-repeat;
    appearance: none;
    cursor: ns-resize;
    direction: rtl;
    writing-mode: vertical-lr;
  }
  .fader::-webkit-slider-thumb {
    width: 32px;
    height: 16px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
    background: linear-gradient(var(--text) 0 0) center / 100% 2px no-repeat var(--hover);
    appearance: none;
  }
  .fader::-moz-range-thumb {
    width: 32px;
    height: 16px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
    background: linear-gradient(var(--text) 0 0) center / 100% 2px no-repeat var(--hover);
  }
  .meter {
    position: absolute;
    left: calc(50% + 20px);
    display: flex;
    align-items: end;
    width: 6px;
    height: 100%;
    border-radius: 3px;
    background: var(--line);
  }
  .meter div {
    width: 100%;
    border-radius: 3px;
    opacity: 0.3;
    background: var(--colour);
  }
  .meter .active {
    opacity: 1;
  }
  .switches {
    padding: 0 4px;
  }
  .switches button {
    flex: 1;
    font-size: var(--text-small);
    font-weight: 700;
  }
</style>
