<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Headphones from '@lucide/svelte/icons/headphones';
  import Layers from '@lucide/svelte/icons/layers';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { notesOf } from '../../song/notes.ts';
  import type { AlternateTake, Track } from '../../song/song.ts';
  import { deleteTake, isOnTrack, useTake } from '../../song/take/alternates.ts';
  import { dateText } from '../common/date-text.ts';
  import Empty from '../common/Empty.svelte';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { current, rescue, transport } = useApp();

  interface Pass {
    readonly track: Track;
    readonly take: AlternateTake;
  }

  const passes = $derived(
    current.song.tracks.flatMap((track) => (track.takes ?? []).map((take) => ({ track, take }))),
  );
  const locked = $derived(transport.recording);

  const isHeard = ({ track, take }: Pass): boolean =>
    current.heard?.take === take && current.heard.trackId === track.id;

  function stateOf(pass: Pass): string {
    if (isHeard(pass)) return 'Heard';
    return isOnTrack(pass.track, pass.take) ? 'On the track' : 'Not used';
  }

  function backToTrack(): void {
    current.heard = undefined;
  }

  // Only this list shows that a pass is heard in the track's place, and a recording goes over the track itself.
  $effect(() => (locked ? undefined : backToTrack));

  function use({ track, take }: Pass): void {
    if (current.edit('Use pass', (song) => useTake(song, track.id, take))) backToTrack();
  }

  function remove(list: readonly Pass[]): void {
    current.edit(list.length > 1 ? 'Delete passes' : 'Delete pass', (song) =>
      list.reduce((rest, { track, take }) => deleteTake(rest, track.id, take), song),
    );
  }
</script>

{#if passes.length + rescue.list.length === 0}
  <Empty
    icon={Layers}
    title="No passes yet"
    text="A take runs on, and a song of loops grows with it. To record one stretch several times, drag a loop range along the ruler. Each pass is then kept here, so you can pick the best."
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
              <div class="row tight">
                <button class="primary" disabled={locked} onclick={() => rescue.add(rescued)}>Recover</button>
                <IconButton
                  raised
                  icon={Download}
                  label="Download the take of {name}"
                  onclick={() => rescue.download(rescued.take)}
                />
                <IconButton
                  raised
                  icon={Trash}
                  label="Delete the take of {name}"
                  onclick={() => rescue.remove(rescued)}
                />
              </div>
            </td>
          </tr>
        {/each}
        {#each passes as pass, index (index)}
          {@const name = `${current.nameOf(pass.track)}, ${pass.take.name.replace(/^Pass/, 'pass')}`}
          <tr>
            <td class="clip main" title={name}>{name}</td>
            <td class="figure" data-label="Notes">{notesOf(pass.take.events).length}</td>
            <td class="muted">{stateOf(pass)}</td>
            <td class="last">
              <div class="row tight">
                <button
                  aria-label="Use {name}"
                  title="Put only this pass on the track"
                  disabled={locked}
                  onclick={() => use(pass)}
                >
                  Use
                </button>
                <IconButton
                  raised
                  icon={Headphones}
                  label="Hear {name}"
                  pressed={isHeard(pass)}
                  disabled={locked}
                  onclick={() =>
                    (current.heard = isHeard(pass) ? undefined : { trackId: pass.track.id, take: pass.take })}
                />
                <IconButton
                  raised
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
  }
  .all {
    margin: 8px 12px;
  }
  .unsaved {
    font-weight: 600;
  }
</style>
