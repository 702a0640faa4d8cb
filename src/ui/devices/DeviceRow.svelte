<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import { generalMidiGuess } from '../../app/diagnostics/general-midi.ts';
  import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import DeviceDetails from './DeviceDetails.svelte';
  import Milliseconds from './Milliseconds.svelte';

  const { name }: { name: string } = $props();
  const app = useApp();
  const { devices, identify } = app;

  /** The accessible name is the text, the preposition and the device. */
  const SWITCHES = [
    ['sendClock', 'Send clock', 'to', 'Sends MIDI clock, so that the device follows the tempo'],
    ['sendTimecode', 'Send time code', 'to', 'Sends MIDI time code (MTC), for recorders and lights'],
    ['dinSpeed', 'DIN speed', 'for', 'Sends no faster than a five-pin cable can carry'],
    ['blockSysex', 'Block song sysex', 'to', 'Keeps a song’s sysex from changing the device’s memory'],
  ] as const;

  let expanded = $state(false);
  const settings = $derived(devices.settings(name));
  const builtIn = $derived(name === BUILT_IN_SYNTH);
  const isOutput = $derived(devices.outputs.includes(name));
  const isInput = $derived(devices.inputs.includes(name));
  const plugged = $derived(isOutput || isInput);
  // Which way an absent device faces is not known, so it is offered everything.
  const receives = $derived(devices.known.has(name) || !plugged);
  const directions = $derived(isInput ? (isOutput ? 'In and out' : 'In only') : 'Out only');
  const isSource = $derived(
    devices.sync.value.kind !== 'internal' && devices.returnPaths(devices.sync.value.device).includes(name),
  );
  const busy = $derived(devices.busy.includes(name));
  const partner = $derived(devices.pairs.get(name));
  const echoed = $derived(devices.echoes.filter(({ input }) => input === name).map(({ output }) => output));
  const identity = $derived(identify.byDevice.get(name));
  const answer = $derived.by(() => {
    if (!identity || identity.replies.length > 0) return identity?.replies.join('; ');
    return identity.waiting
      ? 'Asking…'
      : 'No reply came. Many older synths give none, and a reply needs a cable from the synth’s MIDI Out.';
  });

  const REASONS = {
    'built-in': 'The built-in synth is General MIDI.',
    'reset-setting': 'It is sent a reset before each song.',
    'song-reset': 'The open song sends it a reset.',
    name: 'Its name is that of a General MIDI synth.',
    none: 'Nothing says that it is General MIDI.',
  };

  const guess = $derived(generalMidiGuess(app, name));
  const reason = $derived(REASONS[guess ?? 'none']);
</script>

<tr class:expanded>
  <th scope="row" class="main">
    <div class="row">
      <span class="light" class:plugged></span>
      <span class="clip" title={name}>{name}</span>
      {#if !builtIn}<span class="legend" class:danger={!plugged}>
          {plugged ? directions : busy ? 'In use elsewhere' : 'Unplugged'}
        </span>{/if}
    </div>
    {#if partner && partner !== name}
      <p class="muted">One device with {partner}{settings.pairedOutput ? '' : ' (guessed)'}.</p>
    {/if}
    {#if echoed.length > 0}
      <p class="muted">Echoes what is sent to {echoed.join(' and ')}. The echo is ignored.</p>
    {/if}
    {#if isSource && receives}
      <p class="muted">The sync source: it is never sent clock, time code or machine control.</p>
    {/if}
    <p class="muted" role="status">{answer}</p>
  </th>
  <td class:unused={!receives} data-label="Latency">
    {#if receives}
      <Milliseconds label="Latency of {name}" {name} setting="latency" />
    {/if}
  </td>
  <td class:unused={!receives} data-label="General MIDI">
    {#if receives}
      <Select
        label="General MIDI for {name}"
        title="Only a General MIDI device has its controllers and program put back to defaults. {reason}"
        options={{ auto: `${guess ? 'Yes' : 'No'} (guessed)`, yes: 'Yes', no: 'No' }}
        bind:value={() => settings.generalMidi, (generalMidi) => devices.configure(name, { generalMidi })}
      />
    {/if}
  </td>
  {#each SWITCHES as [key, text, preposition, title] (key)}
    {@const used = receives && (!builtIn || key === 'blockSysex')}
    <td class="switch" class:unused={!used}>
      {#if used}
        <Checkbox
          {text}
          {title}
          label="{text} {preposition} {name}"
          bind:checked={() => settings[key], (on) => devices.configure(name, { [key]: on })}
        />
      {/if}
    </td>
  {/each}
  <td class="last">
    <div class="row">
      {#if isOutput && !builtIn}
        <button
          aria-label="Identify {name}"
          title={devices.access === 'granted'
            ? 'Ask the device what it is'
            : 'This needs the sysex permission'}
          disabled={devices.access !== 'granted'}
          onclick={() => identify.ask(name)}
        >
          Identify
        </button>
      {:else if !plugged && !busy && !devices.known.has(name)}
        <button aria-label="Forget {name}" onclick={() => devices.forget(name)}>Forget</button>
      {/if}
      <button
        class="quiet"
        aria-label="More for {name}"
        aria-expanded={expanded}
        onclick={() => (expanded = !expanded)}
      >
        More {#if expanded}<ChevronUp />{:else}<ChevronDown />{/if}
      </button>
    </div>
  </td>
</tr>
{#if expanded}
  <tr class="expanded">
    <td colspan="8" data-form><DeviceDetails {name} {receives} sends={isInput || !plugged} /></td>
  </tr>
{/if}

<style>
  th {
    width: 40%;
    max-width: 0;
    font-weight: 500;
  }
  td:not([colspan]) {
    white-space: nowrap;
  }
  .expanded {
    background: var(--well-alt);
  }
  p {
    padding-left: 16px;
    font-weight: 400;
    overflow-wrap: anywhere;
  }
  .light {
    flex: none;
    width: 8px;
    height: 8px;
    border: 1px solid var(--danger);
    border-radius: 50%;
  }
  .plugged {
    border-color: var(--good);
    background: var(--good);
  }
  .switch :global(label) {
    justify-content: center;
  }
  @container panel (width < 860px) {
    tr {
      --main: calc(100% - 180px);
    }
    td:not(.last) {
      order: 1;
    }
    .unused {
      display: none;
    }
  }
  @container panel (width >= 860px) {
    .switch :global(span) {
      display: none;
    }
  }
</style>
