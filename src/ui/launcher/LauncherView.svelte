<script lang="ts">
  import Grid from '@lucide/svelte/icons/layout-grid';
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import Square from '@lucide/svelte/icons/square';
  import Back from '@lucide/svelte/icons/undo-2';
  import Mute from '@lucide/svelte/icons/volume-x';
  import { newPattern } from '../../app/editors/patterns.ts';
  import { playableTracks } from '../../song/notes.ts';
  import { findPattern, type Track } from '../../song/song.ts';
  import { trackColour } from '../common/drawing.ts';
  import { oneTabStop } from '../common/focus.ts';
  import MenuButton from '../common/MenuButton.svelte';
  import { onContextMenu } from '../common/pointer.ts';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { useEditorKeys } from '../shell/editor-keys.svelte.ts';
  import NoTrack from '../tracks/NoTrack.svelte';
  import FillButton from '../variation/FillButton.svelte';
  import RerollButton from '../variation/RerollButton.svelte';
  import LaunchButton from './LaunchButton.svelte';
  import { openSceneMenu } from './slot-menu.ts';
  import Slot from './Slot.svelte';

  const app = useApp();
  const { current, launcher, tracks } = app;

  const TIMINGS = { bar: 'At the next bar', beat: 'At the next beat', pattern: 'At the pattern’s end' };

  let body = $state<HTMLElement>();
  const { scenes = [] } = $derived(current.song);
  const columns = $derived(playableTracks(current.song));
  /** For each track, its patterns that are in no scene. */
  const loose = $derived(
    columns.map(({ id, patterns = [] }) =>
      patterns.filter((pattern) => scenes.every((scene) => scene.patterns[id] !== pattern.id)),
    ),
  );

  function addPattern(track: Track): void {
    if (newPattern(app, track)) tracks.pick(track.id);
  }

  useEditorKeys({ focus: () => body?.querySelector<HTMLElement>('[tabindex="0"]')?.focus() });
</script>

{#if columns.length === 0}
  <NoTrack icon={Grid} text="Give a track patterns, and change between them while the music plays." />
{:else}
  <div class="toolbar">
    <Select label="When a launch takes effect" options={TIMINGS} bind:value={launcher.timing.value} />
    <button title="Add a scene of the patterns that are playing" onclick={() => launcher.capture()}>
      <Plus />New scene
    </button>
    <FillButton />
    <RerollButton />
    <span class="spacer"></span>
    <button data-learn="stop-all" onclick={() => launcher.launchAll('stop')}>Stop all patterns</button>
    <button
      class:primary={launcher.active}
      data-learn="return-all"
      disabled={!launcher.active && !app.remote.choosing}
      onclick={() => launcher.launchAll('arrangement')}
    >
      <Back />Back to the arrangement
    </button>
  </div>
  <div class="scroll">
    <table aria-label="Patterns and scenes" style:width="{136 + 140 * columns.length}px">
      <thead>
        <tr>
          <th class="first">Scene</th>
          {#each columns as track (track.id)}
            <th class="clip" style:--colour={trackColour(track.id)} title={current.nameOf(track)}>
              {current.nameOf(track)}
            </th>
          {/each}
        </tr>
      </thead>
      <tbody bind:this={body} {@attach oneTabStop}>
        {#each scenes as scene, index (index)}
          <tr>
            <th scope="row" class="first" {@attach onContextMenu((at) => openSceneMenu(app, at, index))}>
              <div>
                <LaunchButton
                  label="Launch scene {scene.name}"
                  data-learn="scene {index}"
                  icon={Play}
                  text={scene.name}
                  on={launcher.isPlaying(scene)}
                  waiting={launcher.isWaiting(scene)}
                  onclick={() => launcher.launchScene(scene)}
                />
                <MenuButton
                  label="Actions for scene {scene.name}"
                  open={(at) => openSceneMenu(app, at, index)}
                />
              </div>
            </th>
            {#each columns as track (track.id)}
              <td style:--colour={trackColour(track.id)}>
                <Slot {track} pattern={findPattern(track, scene.patterns[track.id])} scene={index} />
              </td>
            {/each}
          </tr>
        {/each}
        {#each { length: Math.max(0, ...loose.map(({ length }) => length)) }, row (row)}
          <tr>
            <th scope="row" class="first muted small">In no scene</th>
            {#each columns as track, column (track.id)}
              <td style:--colour={trackColour(track.id)}>
                {#if loose[column]?.[row]}<Slot {track} pattern={loose[column][row]} />{/if}
              </td>
            {/each}
          </tr>
        {/each}
        <tr>
          <th scope="row" class="first"><span class="unseen">Add</span></th>
          {#each columns as track (track.id)}
            <td>
              <div>
                <button
                  class="quiet muted spacer"
                  aria-label="New pattern on {current.nameOf(track)}"
                  onclick={() => addPattern(track)}
                >
                  <Plus />New pattern
                </button>
              </div>
            </td>
          {/each}
        </tr>
        <tr class="controls">
          <th scope="row" class="first muted small">Stop, mute, return</th>
          {#each columns as track, place (track.id)}
            {@const [name, playing, waiting] = [
              current.nameOf(track),
              launcher.playingOn(track),
              launcher.waitingOn(track),
            ]}
            <td>
              <div>
                <LaunchButton
                  label="Stop {name}"
                  data-learn="stop-track {place}"
                  icon={Square}
                  on={playing === 'stop'}
                  waiting={waiting === 'stop'}
                  onclick={() => launcher.launch(track, 'stop')}
                />
                <LaunchButton
                  label="Launch mute on {name}"
                  data-learn="launch-mute {place}"
                  icon={Mute}
                  on={!!track.settings.muted}
                  waiting={launcher.muteWaits(track)}
                  onclick={() => launcher.toggleMute(track)}
                />
                <LaunchButton
                  label="Back to the arrangement on {name}"
                  data-learn="return-track {place}"
                  icon={Back}
                  disabled={playing === 'arrangement' && waiting === undefined && !app.remote.choosing}
                  waiting={waiting === 'arrangement'}
                  onclick={() => launcher.launch(track, 'arrangement')}
                />
              </div>
            </td>
          {/each}
        </tr>
      </tbody>
    </table>
  </div>
{/if}

<style>
  table {
    --colour: var(--accent-text);
    margin: 0 8px 8px 0;
    border-collapse: separate;
    border-spacing: 0;
    table-layout: fixed;
  }
  th,
  td {
    padding: 3px 4px;
    border: 0;
  }
  thead th {
    position: sticky;
    top: 0;
    z-index: 1;
    padding: 10px 8px 6px;
    box-shadow: inset 0 -2px var(--colour);
    background: var(--well);
    color: var(--text);
    font-size: 12px;
    letter-spacing: 0;
    text-transform: none;
  }
  .first {
    position: sticky;
    left: 0;
    z-index: 1;
    width: 136px;
    padding-left: 10px;
    background: var(--well);
    font-weight: 500;
  }
  thead .first {
    z-index: 2;
    box-shadow: none;
    color: var(--muted);
  }
  td > div,
  th > div {
    display: flex;
    gap: 2px;
  }
  tbody :global(.icon) {
    width: var(--target);
    color: var(--muted);
  }
  .controls > * {
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  .controls :global(button svg) {
    width: 14px;
  }
  .controls :global(button:last-child svg) {
    fill: none;
  }
</style>
