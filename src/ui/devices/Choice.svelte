<script lang="ts" generics="Value">
  import Select, { type SelectProps } from '../common/Select.svelte';

  interface Props extends Omit<SelectProps<Value>, 'label'> {
    legend: string;
    /** Given, it ends the accessible name. */
    device?: string;
  }

  let { legend, device, value = $bindable(), ...rest }: Props = $props();
</script>

<div class="field">
  <span class="legend">{legend}</span>
  <Select label={device ? `${legend} for ${device}` : legend} bind:value {...rest} />
</div>
