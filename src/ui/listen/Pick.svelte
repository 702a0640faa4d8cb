<script lang="ts" generics="Value">
  import Select, { type SelectProps } from '../common/Select.svelte';

  let { label, value = $bindable(), ...rest }: SelectProps<Value> = $props();
</script>

<Select {label} title={label} bind:value {...rest} />
