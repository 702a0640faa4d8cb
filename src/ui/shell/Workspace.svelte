<script lang="ts">
  import Follow from '@lucide/svelte/icons/arrow-right-to-line';
  import Columns from '@lucide/svelte/icons/columns-3';
  import Flag from '@lucide/svelte/icons/flag';
  import { EDITORS } from '../../app/view.svelte.ts';
  import { songEnd } from '../../song/song.ts';
  import Welcome from '../arrangement/Welcome.svelte';
  import Divider from '../common/Divider.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Lazy from '../common/Lazy.svelte';
  import Popover from '../common/Popover.svelte';
  import Scroller from '../common/Scroller.svelte';
  import Tabs from '../common/Tabs.svelte';
  import { useApp } from '../context.ts';
  import TrackTools from '../tracks/TrackTools.svelte';
  import Notices from './Notices.svelte';
  import SongTitle from './SongTitle.svelte';
  import ZoomButtons from '../timeline/ZoomButtons.svelte';
  import PatternTools from '../patterns/PatternTools.svelte';
  import TrackList from '../tracks/TrackList.svelte';

  const { arrangementViewport, current, keyboard, layout, rows, sections, tracks, transport, view } =
    useApp();

  const ROW_ZOOM = 1.4;

  const LOADERS = {
    Arrangement: () => import('../arrangement/Arrangement.svelte'),
    Launcher: () => import('../launcher/LauncherView.svelte'),
    'Piano roll': () => import('../piano-roll/PianoRoll.svelte'),
    Steps: () => import('../steps/StepGrid.svelte'),
    Events: () => import('../events/EventList.svelte'),
    Mixer: () => import('../mixer/MixerView.svelte'),
  };

  const arranging = $derived(view.editor === 'Arrangement');
  const editing = $derived(!arranging && view.editor !== 'Launcher' && view.editor !== 'Mixer');
  const blank = $derived(tracks.listed.length === 0 && songEnd(current.song) === 0 && !transport.recording);
  const listShown = $derived(!layout.covered && (arranging || !(layout.narrow || layout.low)));
</script>

<div
  class="workspace"
  class:narrow={layout.narrow}
  class:covered={layout.covered}
  class:no-markers={layout.touch && current.info.markers.length === 0 && !sections.proposed}
  bind:clientWidth={layout.workspaceWidth}
>
  <div class="title"><SongTitle /></div>
  <div class="bar">
    <Tabs
      label="Editor view"
      names={EDITORS}
      selected={layout.covered ? undefined : view.editor}
      onselect={(name) => layout.show(name)}
    />
    {#if !layout.covered && (arranging || editing)}
      <div class="tools">
        <Scroller label="view tools">
          <div class="row spacer">
            {#if arranging}
              <Popover icon={Columns} label="Bars and length" text="Bars">
                <Lazy load={() => import('../arrangement/BarsPanel.svelte')} />
              </Popover>
              <Popover icon={Flag} label="Tempo, meter, key, markers" text="Tempo, meter">
                <Lazy load={() => import('../arrangement/ChangesPanel.svelte')} />
              </Popover>
              {#if !blank}
                <ZoomButtons
                  viewport={arrangementViewport}
                  rows="tracks"
                  onrows={(by) => rows.zoom(ROW_ZOOM ** by)}
                  onfit={() => (arrangementViewport.fit(current), rows.fit())}
                />
              {/if}
            {:else if editing && !listShown && tracks.listed.length > 0}
              <select
                aria-label="Track shown"
                bind:value={() => current.selectedTrackId, (id) => tracks.pick(id ?? 0)}
              >
                {#each tracks.listed as track (track.id)}<option value={track.id}>
                    {current.nameOf(track)}
                  </option>{/each}
              </select>
            {/if}
            {#if editing}<PatternTools />{/if}
            <IconButton
              class="soft"
              icon={Follow}
              label="Follow the cursor"
              title="Scroll with the playhead"
              bind:pressed={view.follow.value}
            />
          </div>
        </Scroller>
      </div>
    {/if}
  </div>
  {#if listShown}
    <section class="tracks" aria-label="Tracks">
      <div class="stack" style:width="{layout.trackList.size}px">
        <TrackTools />
        {#if !blank}<TrackList />{/if}
      </div>
      <Divider label="Width of the track list" pane={layout.trackList} side="left" />
    </section>
  {/if}
  <section class="editor stack" aria-label="Editor">
    <div
      class="stack spacer"
      role="tabpanel"
      aria-label={view.editor}
      tabindex="-1"
      bind:this={keyboard.frame}
      onfocus={() => keyboard.editor?.focus()}
    >
      {#if arranging && blank}<Welcome />{:else}<Lazy load={LOADERS[view.editor]} />{/if}
    </div>
  </section>
  <Notices />
</div>

<style>
  .workspace {
    position: relative;
    display: grid;
    flex: 1;
    grid-template: 'title bar' auto 'tracks editor' minmax(0, 1fr) / auto minmax(0, 1fr);
    min-width: 0;
    min-height: 0;
  }
  .narrow {
    grid-template: 'title title' auto 'bar bar' auto 'tracks editor' minmax(0, 1fr) / auto minmax(0, 1fr);
  }
  .covered {
    position: static;
    flex: none;
  }
  .covered .editor {
    display: none;
  }
  .no-markers {
    --marker-row: 0px;
  }
  .title {
    display: grid;
    grid-area: title;
    grid-template-columns: minmax(0, 1fr);
    contain: inline-size;
    border-bottom: 1px solid var(--line);
  }
  :not(.narrow) > .title {
    border-right: 1px solid var(--line-strong);
  }
  .bar {
    display: flex;
    flex-wrap: wrap;
    grid-area: bar;
    container-type: inline-size;
    border-bottom: 1px solid var(--line);
  }
  .tools {
    display: flex;
    flex: 1 1 auto;
    min-width: 0;
  }
  .tools .row {
    justify-content: end;
    gap: 0;
    padding: 2px 6px;
  }
  select {
    flex: 1;
    width: 96px;
    margin-right: 4px;
  }
  @container (width < 780px) {
    .tools :global(.optional) {
      display: none;
    }
  }
  .tracks {
    display: flex;
    grid-area: tracks;
    min-height: 0;
  }
  .editor {
    grid-area: editor;
  }
  [role='tabpanel'] {
    position: relative;
    container: editor / size;
    overflow: hidden auto;
    outline: 0;
    background: var(--well);
  }
</style>
