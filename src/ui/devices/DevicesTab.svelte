<script lang="ts">
  import Footprints from '@lucide/svelte/icons/footprints';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { MidiAccess } from '../../app/engine/devices.svelte.ts';
  import { FRAME_RATES } from '../../midi/timecode.ts';
  import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
  import { hasSysex } from '../../song/gear/sysex.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import { oneTabStop } from '../common/focus.ts';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import InstrumentsSection from '../instruments/InstrumentsSection.svelte';
  import DeviceRow from './DeviceRow.svelte';
  import Assignments from '../remote/Assignments.svelte';
  import SetupCheck from './SetupCheck.svelte';
  import SoundFontChoice from '../sound/SoundFontChoice.svelte';

  const { current, deviceOwner, devices, engine, portFrame, remote } = useApp();
  let showRemote = $state(false);
  const names = $derived.by(() => {
    const all = new Set([...devices.known, ...devices.inputs, ...devices.busy, ...devices.remembered]);
    all.delete(BUILT_IN_SYNTH);
    return [...all, BUILT_IN_SYNTH];
  });

  const RATES = [
    ['file', 'As the song says'] as const,
    ...FRAME_RATES.map(
      (rate) => [rate, rate === 29.97 ? '29.97 drop-frame' : `${rate} frames a second`] as const,
    ),
  ];

  const { frameRate, obeyMachineControl, restartHeldNotes } = devices;
  const { holdMediaKeys } = remote;

  const ACCESS: Record<MidiAccess, string> = {
    unasked: 'MIDI is not connected yet.',
    asking: 'Waiting for the browser to allow MIDI…',
    elsewhere: 'Another Tickwire tab has the MIDI devices.',
    'handing-over': 'Waiting for the other tab to let go of the MIDI devices…',
    granted: 'MIDI is connected, with sysex.',
    'no-sysex': 'MIDI is connected, without sysex: no resets, dumps, machine control or Identify.',
    refused:
      'MIDI was refused. Allow it in this site’s settings first. Firefox also needs a device plugged in.',
    failed: 'The browser could not start MIDI. Plug in a device first.',
    unsupported: 'Web MIDI is not available here, so only the built-in synth plays.',
  };

  const connected = $derived(devices.access === 'granted' || devices.access === 'no-sysex');
</script>

{#if hasSysex(current.song)}
  <p class="toolbar banner">
    <TriangleAlert size={16} />
    This song holds sysex, which can overwrite the sounds in a synth’s memory. Block it for any device that you
    want left alone.
  </p>
{/if}
<table class="cards" aria-label="Devices">
  <thead>
    <tr>
      <th>Device</th>
      <th>Latency</th>
      <th>General MIDI</th>
      <th class="centred">Send clock</th>
      <th class="centred">Send time code</th>
      <th class="centred">DIN speed</th>
      <th class="centred">Block song sysex</th>
      <th><span class="unseen">Actions</span></th>
    </tr>
  </thead>
  <tbody {@attach oneTabStop}>
    {#each names as name (name)}<DeviceRow {name} />{/each}
  </tbody>
</table>
<InstrumentsSection />
<div class="sections">
  <section>
    <h2 class="legend">Connection</h2>
    <p>
      {ACCESS[devices.access]}
      {#if connected && devices.outputs.length === 1}Plug in a synth, and it appears here.{/if}
    </p>
    {#if ['unasked', 'refused', 'failed'].includes(devices.access)}
      <button class="primary" onclick={() => portFrame.requestMidi()}>Look for devices</button>
    {:else if devices.access === 'elsewhere'}
      <button class="primary" onclick={() => deviceOwner.takeOver()}>Take over the devices</button>
    {/if}
    {#if devices.isolated !== undefined}
      <p class="muted">
        {devices.isolated
          ? 'The MIDI ports are isolated in a process of their own, so a busy page delays no note.'
          : 'The MIDI ports are not isolated: they share the page’s thread, so a long freeze of the page can delay notes.'}
        Notes are sent {engine.lookAhead} ms ahead, which is also about how long stopping takes.
      </p>
    {/if}
  </section>
  <SetupCheck />
  <SoundFontChoice />
  <section>
    <Select legend="Time code rate" options={RATES} bind:value={frameRate.value} />
    <div>
      <Checkbox
        text="Obey machine control (MMC)"
        title="Follows MMC play, stop and locate from any input"
        bind:checked={obeyMachineControl.value}
      />
      <Checkbox
        text="Restart held notes after a jump"
        title="After a seek or a loop, strikes the notes that would be sounding there"
        bind:checked={restartHeldNotes.value}
      />
    </div>
  </section>
  <section>
    <h2 class="legend">Remote</h2>
    <button aria-expanded={showRemote} onclick={() => (showRemote = !showRemote)}>
      <Footprints />Keys, pedals and pads
    </button>
    <Checkbox
      text="Take the media keys in the background"
      title="Makes the keyboard’s media keys work while another window is in front"
      bind:checked={holdMediaKeys.value}
    />
  </section>
</div>
{#if showRemote}<Assignments />{/if}

<style>
  .banner {
    min-height: 0;
    padding-block: 6px;
  }
  .banner :global(svg) {
    flex: none;
  }
  :is(table, .sections) :global([type='checkbox']) {
    width: 16px;
    height: 16px;
  }
  .sections {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr));
    gap: 16px 32px;
    padding: 14px 12px;
  }
  .sections > :global(section) {
    display: flex;
    flex-direction: column;
    align-items: start;
    gap: 6px;
  }
</style>
