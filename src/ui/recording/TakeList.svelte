<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Headphones from '@lucide/svelte/icons/headphones';
  import Layers from '@lucide/svelte/icons/layers';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { deletePattern } from '../../song/edit/patterns.ts';
  import { notesOf } from '../../song/notes.ts';
  import type { Pattern, Track } from '../../song/song.ts';
  import { usePass } from '../../song/take/commit.ts';
  import { holdsNotesOf } from '../../song/take/write.ts';
  import { dateText } from '../common/date-text.ts';
  import Empty from '../common/Empty.svelte';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { deleteRescued } from '../../app/recording/delete-rescued.ts';
  import { useApp } from '../context.ts';

  const app = useApp();
  const { current, launcher, rescue, transport } = app;

  interface Pass {
    readonly track: Track;
    readonly pattern: Pattern;
  }

  const passes = $derived(
    current.song.tracks.flatMap((track) =>
      (track.patterns ?? []).flatMap((pattern) => (pattern.takenAt === undefined ? [] : { track, pattern })),
    ),
  );
  const locked = $derived(transport.recording);

  const isHeard = ({ track, pattern }: Pass): boolean => launcher.playingOn(track) === pattern.id;

  function stateOf(pass: Pass): string {
    const { track, pattern } = pass;
    if (isHeard(pass)) return 'Heard';
    return holdsNotesOf(track, pattern.events, pattern.takenAt ?? 0) ? 'On the track' : 'Not used';
  }

  const backToTrack = ({ track }: Pass): void => launcher.launch(track, 'arrangement', 'now');

  function use(pass: Pass): void {
    if (current.edit('Use pass', (song) => usePass(song, pass.track.id, pass.pattern.id))) backToTrack(pass);
  }

  function remove(list: readonly Pass[]): void {
    for (const pass of list.filter(isHeard)) backToTrack(pass);
    current.edit(list.length > 1 ? 'Delete passes' : 'Delete pass', (song) =>
      list.reduce((rest, { track, pattern }) => deletePattern(rest, track.id, pattern.id), song),
    );
  }
</script>

{#if passes.length + rescue.list.length === 0}
  <Empty
    icon={Layers}
    title="No passes yet"
    text="Switch the loop on, press Record and keep playing. Each time round is kept here, so you can pick the best."
  />
{:else}
  <div class="scroll">
    <table class="cards">
      <thead>
        <tr>
          <th>Take</th>
          <th class="count figure">Notes</th>
          <th class="state">State</th>
          <th class="actions">
            <span class="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody {@attach oneTabStop}>
        {#each rescue.list as rescued (rescued.take.header.id)}
          {@const { songName, startedAt } = rescued.take.header}
          {@const name = `${songName}, ${dateText(startedAt)}`}
          <tr>
            <td class="clip main" title={name}>{name}</td>
            <td class="figure" data-label="Notes">{rescued.notes}</td>
            <td class="unsaved danger">Not saved</td>
            <td class="last">
              <div class="row">
                <button class="primary" disabled={locked} onclick={() => rescue.add(rescued)}>Recover</button>
                <IconButton
                  icon={Download}
                  label="Download the take of {name}"
                  onclick={() => rescue.download(rescued.take)}
                />
                <IconButton
                  icon={Trash}
                  label="Delete the take of {name}"
                  onclick={() => deleteRescued(app, rescued)}
                />
              </div>
            </td>
          </tr>
        {/each}
        {#each passes as pass (`${pass.track.id} ${pass.pattern.id}`)}
          {@const name = `${current.nameOf(pass.track)}, ${pass.pattern.name.replace(/^Pass/, 'pass')}`}
          <tr>
            <td class="clip main" title={name}>{name}</td>
            <td class="figure" data-label="Notes">{notesOf(pass.pattern.events).length}</td>
            <td class="muted">{stateOf(pass)}</td>
            <td class="last">
              <div class="row">
                <button
                  aria-label="Use {name}"
                  title="Put only this pass on the track"
                  disabled={locked}
                  onclick={() => use(pass)}
                >
                  Use
                </button>
                <IconButton
                  icon={Headphones}
                  label="Hear {name}"
                  pressed={isHeard(pass)}
                  onclick={() =>
                    isHeard(pass) ? backToTrack(pass) : launcher.launch(pass.track, pass.pattern.id, 'now')}
                />
                <IconButton
                  icon={Trash}
                  label="Delete {name}"
                  disabled={locked}
                  onclick={() => remove([pass])}
                />
              </div>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if passes.length > 1}
      <button class="all" disabled={locked} onclick={() => remove(passes)}>Delete all passes</button>
    {/if}
  </div>
{/if}

<style>
  table {
    table-layout: fixed;
  }
  .count {
    width: 60px;
  }
  .state {
    width: 100px;
  }
  .actions {
    width: 172px;
    text-align: right;
  }
  .all {
    margin: 8px 12px;
  }
  .row {
    justify-content: flex-end;
    gap: 4px;
  }
  .unsaved {
    font-weight: 600;
  }
</style>
