<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import CassetteTape from '@lucide/svelte/icons/cassette-tape';
  import Request from '@lucide/svelte/icons/arrow-down-to-line';
  import { midiInputs } from '../../app/listen/microphone-choice.svelte.ts';
  import { contentsOf } from '../../app/sysex/librarian.ts';
  import { openSysexFiles } from '../../app/sysex/open.ts';
  import { readSongSysex, type SysexFile } from '../../smf/sysex-file.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import Empty from '../common/Empty.svelte';
  import FileButton from '../common/FileButton.svelte';
  import { oneTabStop } from '../common/focus.ts';
  import { matcher } from '../common/names.ts';
  import NumberInput from '../common/NumberInput.svelte';
  import Popover from '../common/Popover.svelte';
  import { useApp } from '../context.ts';
  import Activity from './Activity.svelte';
  import DumpRow from './DumpRow.svelte';
  import HexEntry from './HexEntry.svelte';
  import PatchList from './PatchList.svelte';
  import RequestPanel from './RequestPanel.svelte';
  import { useSynthUnits } from './units.ts';

  const app = useApp();
  const { current, devices, dumpCapture, dumpSender: sender, dumps, files } = app;
  // It learns from captures, so it must be there before the first.
  useSynthUnits();
  let typing = $state(false);
  const allowed = $derived(devices.access === 'granted');
  const inSong: SysexFile | undefined = $derived.by(() => {
    try {
      return readSongSysex(current.song);
    } catch {
      // The song has none.
      return undefined;
    }
  });

  let query = $state('');
  const patches = $derived(
    dumps.list.toReversed().flatMap(({ name, messages, device }) => {
      const { patches, damage } = contentsOf(messages);
      return patches.map((patch) => ({ patch, device, damage, dump: name }));
    }),
  );
  const found = $derived.by(() => {
    const matches = matcher(query);
    return query.trim() && patches.length > 0
      ? patches.filter(({ patch }) => matches(patch.name))
      : undefined;
  });

  files.takeWaiting('forSysex', (list) => openSysexFiles(app, list));
</script>

<div class="toolbar">
  <FileButton label="Add sysex files" multiple onfiles={(list) => openSysexFiles(app, list)} />
  <button aria-pressed={typing} onclick={() => (typing = !typing)}><Binary />Type hex</button>
  {#if midiInputs(devices).length > 0}
    <div class="row">
      <span class="legend">From</span>
      <DeviceSelect label="Capture from" bind:value={dumpCapture.device} names={midiInputs(devices)} />
      <button
        disabled={!allowed || !devices.inputs.includes(dumpCapture.device)}
        aria-pressed={dumpCapture.progress !== undefined}
        data-once
        onclick={() => (dumpCapture.progress ? dumpCapture.finish() : dumpCapture.start())}
      >
        <CassetteTape />Capture
      </button>
      <Popover icon={Request} label="Request a dump" text="Request" disabled={!allowed}>
        <RequestPanel />
      </Popover>
    </div>
  {/if}
  <div class="row">
    <span class="legend">Send to</span>
    <DeviceSelect label="Send dumps to" bind:value={sender.device} names={devices.outputs} />
  </div>
  <div class="row">
    <span class="legend">Gap</span>
    <NumberInput label="Gap between messages" bind:value={sender.pause.value} min={0} max={5000} />
    <span class="muted">ms</span>
  </div>
</div>
<Activity />
{#if patches.length > 0}
  <div class="toolbar">
    <input
      class="spacer"
      type="search"
      aria-label="Find a patch in all dumps"
      placeholder="Find a patch in all dumps"
      bind:value={query}
    />
  </div>
{/if}
<div class="scroll">
  {#if typing}<HexEntry />{/if}
  {#if found}
    <div class="found">
      {#if found.length === 0}<p class="muted">No patch has that name.</p>{/if}
      <PatchList label="Patches found" patches={found} />
    </div>
  {:else if inSong || dumps.list.length > 0}
    <table class="cards" aria-label="Sysex dumps">
      <thead>
        <tr>
          <th>Name</th>
          <th>Maker</th>
          <th class="figure">Messages</th>
          <th class="figure">Size</th>
          <th>Device</th>
          <th><span class="unseen">Actions</span></th>
        </tr>
      </thead>
      <tbody {@attach oneTabStop}>
        {#if inSong}<DumpRow name={current.name} {...inSong} />{/if}
        {#each dumps.list.toReversed() as { id, name, messages, device } (id)}
          <DumpRow {id} {name} {messages} {device} />
        {/each}
      </tbody>
    </table>
  {:else if !typing}
    <Empty
      icon={CassetteTape}
      title="No sysex dumps yet"
      text="Add .syx, hex or MIDI files, or type a message. To back up a synth, press Request; or press Capture, then start the dump on the synth."
    />
  {/if}
</div>

<style>
  .found {
    padding: 6px 12px 6px 4px;
  }
  .found p {
    padding: 6px 8px;
  }
  .toolbar {
    column-gap: 12px;
  }
  .toolbar > .row {
    flex-wrap: wrap;
    row-gap: 4px;
  }
  .toolbar :global(select) {
    max-width: 130px;
  }
</style>
