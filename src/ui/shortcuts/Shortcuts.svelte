<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import IconButton from '../common/IconButton.svelte';
  import { keyText } from '../common/key-combo.ts';
  import { useApp } from '../context.ts';
  import { SHORTCUTS } from '../shell/keys.ts';

  const { view } = useApp();

  /** Each editor binds its own keys; they are only listed here. */
  const GROUPS: Record<string, readonly { keys: readonly string[]; does: string }[]> = {
    Everywhere: SHORTCUTS,
    Arrangement: [
      { keys: ['Up', 'Down'], does: 'Select a track; with Shift, several' },
      { keys: ['Left', 'Right'], does: 'Back or on by a bar' },
      { keys: ['Ctrl+A'], does: 'Select every track' },
      { keys: ['M', 'S'], does: 'Mute or solo' },
      { keys: ['Alt+↑', 'Alt+↓'], does: 'Move the track' },
      { keys: ['Enter'], does: 'Edit its notes' },
      { keys: ['F2'], does: 'Rename the track or marker' },
      { keys: ['Ctrl+D'], does: 'Duplicate the tracks' },
      { keys: ['Delete'], does: 'Delete the tracks or the marker' },
      { keys: ['Shift+Left', 'Shift+Right'], does: 'Move the marker by a bar' },
    ],
    'Clips and bars': [
      { keys: ['N', 'P'], does: 'Select the next or previous clip' },
      { keys: ['B'], does: 'Select the bar at the playhead' },
      { keys: ['Left', 'Right'], does: 'Move them by a bar' },
      { keys: ['Shift+Left', 'Shift+Right'], does: 'Move their end' },
      { keys: ['[', ']'], does: 'Move the clip’s start' },
      { keys: ['X'], does: 'Split the clip at the playhead' },
      { keys: ['U'], does: 'Give the clip a pattern of its own' },
      { keys: ['Ctrl+C', 'Ctrl+V'], does: 'Copy the clip, and paste it at the playhead' },
      { keys: ['Ctrl+D', 'Delete'], does: 'Duplicate or delete them' },
    ],
    'Piano roll': [
      { keys: ['Arrows'], does: 'Move the selected notes, or else the cursor' },
      { keys: ['Shift+Up', 'Shift+Down'], does: 'The same, by an octave' },
      { keys: ['Shift+Left', 'Shift+Right'], does: 'Shorten or lengthen the selected notes' },
      { keys: ['PageUp', 'PageDown'], does: 'Back or on by a bar' },
      { keys: ['Enter'], does: 'Add a note at the cursor, or select the one there' },
      { keys: ['N', 'P'], does: 'Select the next or previous note; with Shift, as well' },
      { keys: ['Ctrl+A'], does: 'Select every note' },
      { keys: ['Escape'], does: 'Select nothing, or cancel a drag' },
      { keys: ['Delete', 'Backspace'], does: 'Delete the selected notes' },
      { keys: ['Ctrl+C', 'Ctrl+X'], does: 'Copy or cut' },
      { keys: ['Ctrl+V'], does: 'Paste at the cursor' },
      { keys: ['Ctrl+D'], does: 'Duplicate' },
      { keys: ['Ctrl+Up', 'Ctrl+Down'], does: 'Raise or lower the velocity' },
      { keys: ['Q'], does: 'Quantise' },
      { keys: ['D', 'S', 'E'], does: 'Draw, select or erase with the pointer' },
      { keys: ['+', '-'], does: 'Zoom in or out' },
    ],
    Steps: [
      { keys: ['Arrows'], does: 'Move between steps' },
      { keys: ['Enter'], does: 'Switch the step on or off' },
      { keys: ['A', 'Shift+Click'], does: 'Accent on or off' },
      { keys: ['[', ']'], does: 'Shorter or longer gate' },
      { keys: ['Delete'], does: 'Clear the step' },
      { keys: ['Ctrl+C', 'Ctrl+V'], does: 'Copy or paste the step' },
      { keys: ['PageUp', 'PageDown'], does: 'Previous or next bar' },
      { keys: ['Right-click'], does: 'Select a step without changing it' },
    ],
    Events: [
      { keys: ['Up', 'Down'], does: 'Select an event; with Shift, a range' },
      { keys: ['PageUp', 'PageDown'], does: 'Move by a screen' },
      { keys: ['Home', 'End'], does: 'First or last event' },
      { keys: ['Ctrl+A'], does: 'Select every event shown' },
      { keys: ['Enter'], does: 'Edit the event' },
      { keys: ['Delete'], does: 'Delete the selected events' },
    ],
    Stage: [
      { keys: ['Space', 'Enter'], does: 'Play; Space twice pauses' },
      { keys: ['Home'], does: 'Stop, if pressed twice' },
      { keys: ['Arrows', 'PageUp', 'PageDown'], does: 'Previous or next song; twice while playing' },
      { keys: ['1…0'], does: 'Go to that section or scene at the next bar' },
      { keys: ['L'], does: 'Loop the section, or leave the loop' },
      { keys: ['Escape'], does: 'Leave Stage; twice while playing' },
    ],
    Lists: [
      { keys: ['Arrows'], does: 'Go through the rows and their controls' },
      { keys: ['Shift+F10'], does: 'Open the menu of a track, note, marker or bar' },
      { keys: ['Alt+↑', 'Alt+↓'], does: 'Move a song in the setlist' },
    ],
  };

  let dialog: HTMLDialogElement;
  $effect(() => dialog.showModal());

  // Closing, unlike removal, gives the focus back to where it was.
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== '?') return;
    event.preventDefault();
    dialog.close();
  }
</script>

<dialog
  class="popup"
  bind:this={dialog}
  aria-labelledby="shortcuts-title"
  {onkeydown}
  onclick={({ target }) => target === dialog && dialog.close()}
  onclose={() => (view.showShortcuts = false)}
>
  <div class="toolbar">
    <h2 id="shortcuts-title" class="spacer">Keyboard shortcuts</h2>
    <IconButton icon={X} label="Close" onclick={() => dialog.close()} />
  </div>
  <div class="groups">
    {#each Object.entries(GROUPS) as [title, shortcuts] (title)}
      <section>
        <h3 class="legend">{title}</h3>
        <dl>
          {#each shortcuts as { keys, does } (does)}
            <div class="row ruled">
              <dt>{does}</dt>
              <dd>
                {#each keys as key (key)}<kbd>{keyText(key)}</kbd>{/each}
              </dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</dialog>

<style>
  dialog {
    width: 1120px;
    border-radius: 10px;
  }
  dialog::backdrop {
    background: #0009;
  }
  .toolbar {
    position: sticky;
    top: 0;
    padding-left: 20px;
  }
  h2 {
    font-size: 15px;
    font-weight: 600;
  }
  .groups {
    columns: 280px 3;
    column-gap: 28px;
    padding: 16px 20px 4px;
  }
  section {
    padding-bottom: 16px;
    break-inside: avoid;
  }
  dl {
    margin-top: 4px;
    font-size: 12px;
  }
  dl div {
    justify-content: space-between;
    gap: 12px;
    padding: 4px 0;
  }
  dd {
    display: flex;
    gap: 4px;
    white-space: nowrap;
  }
  kbd {
    padding: 1px 6px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
    font: 500 var(--text-small) var(--font);
  }
</style>
