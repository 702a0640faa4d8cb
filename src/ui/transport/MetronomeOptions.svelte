<script lang="ts">
  import { countOf } from '../../common/text.ts';
  import { BUILT_IN_CLICK } from '../../protocol/frame-worker.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import NumberInput from '../common/NumberInput.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';

  const { devices, takeOptions, transport } = useApp();
  const { click } = devices;
  const follows = $derived(devices.sync.value.kind !== 'internal');

  /** Each is stored counting from 0, and shown counting from its minimum. */
  const FIELDS = [
    ['Channel', 'Click channel', 'channel', 1, 16],
    ['Note on the bar', 'Click note on the bar', 'accentKey', 0, 127],
    ['Note on the beat', 'Click note on the beat', 'key', 0, 127],
  ] as const;

  const change = (fields: Partial<typeof click.value>): void =>
    void (click.value = { ...click.value, ...fields });
</script>

<div class="settings">
  <span class="legend">Count-in</span>
  <div class="row">
    <Select
      label="Count-in"
      options={[0, 1, 2, 4].map((bars) => [bars, bars === 0 ? 'Off' : countOf(bars, 'bar')] as const)}
      disabled={transport.recording || follows}
      bind:value={takeOptions.countInBars.value}
    />
    <span class="muted">{follows ? 'The sync source starts the take' : 'before recording'}</span>
  </div>
  <span class="legend">Click sound</span>
  <DeviceSelect
    label="Click sound"
    value={click.value.device}
    names={[BUILT_IN_CLICK, ...devices.outputs]}
    onchange={(device) => change({ device })}
  />
  {#if click.value.device !== BUILT_IN_CLICK}
    {#each FIELDS as [name, label, field, min, max] (field)}
      <span class="legend">{name}</span>
      <NumberInput
        {label}
        value={click.value[field] + min}
        {min}
        {max}
        onchange={(shown) => change({ [field]: shown - min })}
      />
    {/each}
  {/if}
</div>
