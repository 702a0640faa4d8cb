<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { onDestroy } from 'svelte';
  import { actionName, controlName, TRANSPORT_NAMES } from '../../app/remote/names.ts';
  import { kindOf, Status } from '../../midi/messages.ts';
  import { type KnobMode, takesKnob } from '../../protocol/remote.ts';
  import { oneTabStop } from '../common/focus.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';
  import PadLights from './PadLights.svelte';

  const { current, devices, remote } = useApp();

  const MODES: Record<KnobMode, string> = {
    absolute: 'Absolute',
    'twos-complement': 'Relative: 1, 127',
    offset: 'Relative: 65, 63',
    'sign-bit': 'Relative: 1, 65',
    'offset-16': 'Relative: 17, 15',
  };
  const PEDALS = [
    [undefined, 'Momentary'],
    ['inverted', 'Inverted'],
    ['latching', 'Latching'],
  ] as const;

  /** These are offered whether or not they have a control. */
  const ALWAYS = [...Object.keys(TRANSPORT_NAMES), 'leave-loop'];

  const others = $derived(remote.bindings.value.filter(({ action }) => !ALWAYS.includes(action)));
  const actions = $derived([...ALWAYS, ...others.map(({ action }) => action)]);
  const withPads = $derived(
    new Set(remote.bindings.value.flatMap(({ action, device }) => (takesKnob(action) ? [] : device))),
  );

  onDestroy(() => (remote.learning = undefined));
</script>

<svelte:window onkeydown={({ key }) => key === 'Escape' && (remote.learning = undefined)} />

<ul
  aria-label="Remote controls"
  {@attach oneTabStop}
  {@attach (list) => list.scrollIntoView({ block: 'nearest' })}
>
  {#each actions as action (action)}
    {@const name = actionName(current, action)}
    {@const control = remote.controlFor(action)}
    {@const learning = remote.learning === action}
    {@const text = control ? controlName(control) : 'Not set'}
    <li class="row ruled">
      <strong class="fixed breaks">{name}</strong>
      <div class="control spacer">
        <span class="clip" class:muted={!control && !learning} role="status" title={text}>
          {learning ? (takesKnob(action) ? 'Turn a knob…' : 'Press a key, pedal or pad…') : text}
        </span>
        {#if control && takesKnob(action) && !control.bits}
          <select
            aria-label="Kind of knob for {name}"
            title="A relative knob sends one value for up and another for down"
            bind:value={
              () => control.mode ?? 'absolute', (mode) => remote.bind({ ...control, mode, unit: undefined })
            }
          >
            {#each Object.entries(MODES) as [mode, text] (mode)}<option value={mode}>{text}</option>{/each}
          </select>
        {:else if control && !takesKnob(action) && kindOf(control.status) === Status.control}
          <select
            aria-label="Kind of pedal for {name}"
            title="An inverted pedal sends 0 when it goes down. A latching one changes its value at each press."
            bind:value={() => control.pedal, (pedal) => remote.bind({ ...control, pedal })}
          >
            {#each PEDALS as [pedal, text] (text)}<option value={pedal}>{text}</option>{/each}
          </select>
        {/if}
      </div>
      {#if control && !devices.inputs.includes(control.device)}<span class="legend">Unplugged</span>{/if}
      <button
        aria-label="Learn {name}"
        aria-pressed={learning}
        onclick={() => (remote.learning = learning ? undefined : action)}
      >
        Learn
      </button>
      <IconButton icon={X} label="Clear {name}" disabled={!control} onclick={() => remote.forget(action)} />
    </li>
  {/each}
</ul>
{#each withPads as input (input)}<PadLights {input} />{/each}

<style>
  ul {
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, max(400px, 40%)), 1fr));
    gap: 0 32px;
    padding: 0 12px 12px;
  }
  li {
    padding: 4px 0;
  }
  .control {
    display: grid;
    gap: 2px;
    min-width: 0;
  }
  select {
    justify-self: start;
  }
  strong {
    width: 30%;
    font-weight: 500;
  }
</style>
