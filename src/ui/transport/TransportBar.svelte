<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import Metronome from '@lucide/svelte/icons/metronome';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Repeat from '@lucide/svelte/icons/repeat';
  import Square from '@lucide/svelte/icons/square';
  import { MICROPHONE, midiInputs } from '../../app/listen/microphone-choice.svelte.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import IconButton from '../common/IconButton.svelte';
  import Popover from '../common/Popover.svelte';
  import { useApp } from '../context.ts';
  import PositionDisplay from './PositionDisplay.svelte';
  import SyncSelect from './SyncSelect.svelte';
  import TempoControls from './TempoControls.svelte';
  import LoopOptions from './LoopOptions.svelte';
  import MetronomeOptions from './MetronomeOptions.svelte';

  const { devices, recorder, transport } = useApp();
  const { metronome, input } = devices;
</script>

<section aria-label="Transport">
  <div class="keys">
    <IconButton
      raised
      class={['solid', (transport.running || transport.preparing) && 'running']}
      icon={Play}
      label="Play"
      data-learn="play"
      onclick={() => transport.play()}
    />
    <IconButton
      raised
      class="solid"
      icon={Pause}
      label="Pause"
      data-learn="toggle"
      onclick={() => transport.pause()}
    />
    <IconButton
      raised
      class="solid"
      icon={Square}
      label="Stop"
      data-learn="stop"
      data-repeats
      onclick={() => transport.stop()}
    />
    <IconButton
      raised
      class="solid record danger"
      icon={Circle}
      label="Record"
      data-learn="record"
      data-once
      pressed={transport.recording}
      onclick={() => recorder.toggle()}
    />
    <div class="split">
      <IconButton
        raised
        icon={Repeat}
        label="Loop"
        data-learn="loop"
        pressed={transport.looping}
        onclick={() => transport.toggleLoop()}
      />
      <Popover label="Loop and marker settings"><LoopOptions /></Popover>
    </div>
    <div class="split">
      <IconButton raised icon={Metronome} label="Metronome" bind:pressed={metronome.value} />
      <Popover label="Click and count-in settings"><MetronomeOptions /></Popover>
    </div>
  </div>
  <PositionDisplay />
  <TempoControls />
  <div class="end">
    <div class="routing">
      <SyncSelect />
      <DeviceSelect
        layout="cell"
        legend="Input"
        none="All inputs"
        names={[...midiInputs(devices), MICROPHONE]}
        bind:value={input.value}
      />
      <DeviceSelect layout="cell" legend="Output" names={devices.outputs} bind:value={devices.output} />
    </div>
    <button
      class="panic danger"
      data-learn="panic"
      data-repeats
      title="Silence every device"
      onclick={() => transport.panic()}
    >
      Panic
    </button>
  </div>
</section>

<style>
  /* Its groups wrap one by one, among the header's own. */
  section {
    display: contents;
  }
  .keys {
    display: flex;
    gap: 3px;
  }
  .keys > :global(button),
  .split > :global(button),
  .panic {
    height: var(--top-height);
  }
  .keys > :global(.icon),
  .split > :global(.icon) {
    width: max(34px, var(--control-height));
  }
  .keys :global(.solid svg) {
    fill: currentColor;
  }
  .keys :global(.record) {
    margin-right: 3px;
  }
  .split {
    display: flex;
  }
  .split > :global(.icon) {
    border-radius: var(--radius) 0 0 var(--radius);
  }
  .split > :global(.more) {
    margin-left: -1px;
    border-radius: 0 var(--radius) var(--radius) 0;
  }
  /* They wrap together, so that Panic never has a row to itself. */
  .end {
    display: flex;
    flex: 1 0 360px;
    gap: 10px;
  }
  .routing {
    display: grid;
    flex: 1 0 290px;
    grid-template-columns: repeat(3, minmax(0, 220px));
    justify-content: end;
    gap: 4px;
  }
  .panic {
    font-weight: 600;
  }
  /* Panic goes to the end of the first row, where there is room. */
  @media (width < 720px) {
    .end {
      display: contents;
    }
    .keys,
    .panic {
      order: -1;
    }
    .panic {
      margin-left: auto;
    }
    .routing {
      flex-basis: 240px;
    }
  }
  @media (width < 480px) {
    .keys,
    .keys > :global(*),
    .split > :global(.icon) {
      flex: 1 0 auto;
    }
    .keys {
      order: 0;
      width: 100%;
    }
  }
</style>
