<script lang="ts">
  import Cable from '@lucide/svelte/icons/cable';
  import X from '@lucide/svelte/icons/x';
  import type { MidiAccess } from '../../app/engine/devices.svelte.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { deviceOwner, devices, portFrame } = useApp();

  const WORDS: Partial<Record<MidiAccess, string>> = {
    unasked: 'You are hearing the built-in synth. To use hardware, let the browser reach your MIDI gear.',
    elsewhere:
      'Another Tickwire tab has the MIDI devices. You can still edit here. Taking over stops that tab.',
    'handing-over':
      'Waiting for the other tab to let go of the MIDI devices. It first finishes any dump that it is sending.',
    refused:
      'MIDI permission was refused. Allow MIDI in this site’s settings, beside the address, then connect again. Firefox also refuses if it finds no device. The built-in synth still works.',
    'no-sysex':
      'Sysex permission was refused, so notes play but sysex is not sent or received. To change that, allow it in this site’s settings and reload.',
    failed:
      'The browser could not start MIDI. Plug in a device, then connect again. The built-in synth still works.',
    unsupported: isSecureContext
      ? 'This browser has no Web MIDI, so only the built-in synth plays. For hardware, use Chrome, Edge or Firefox.'
      : 'Web MIDI needs an https or localhost address. Open Tickwire from one.',
  };

  let dismissed = $state<MidiAccess>();
  const words = $derived(dismissed !== devices.access ? WORDS[devices.access] : undefined);
</script>

{#if words}
  <div class="toolbar banner wrap">
    <Cable size={16} />
    <p class="spacer">{words}</p>
    {#if devices.access === 'elsewhere'}
      <button class="primary" onclick={() => deviceOwner.takeOver()}>Take over</button>
    {:else if ['unasked', 'refused', 'failed'].includes(devices.access)}
      <button class="primary" onclick={() => portFrame.requestMidi()}>Connect MIDI</button>
    {/if}
    <IconButton icon={X} label="Hide this message" onclick={() => (dismissed = devices.access)} />
  </div>
{/if}

<style>
  .banner {
    justify-content: end;
  }
  p {
    flex-basis: 280px;
  }
</style>
