<script lang="ts">
  import { useApp } from '../context.ts';
  import Select, { type SelectProps } from './Select.svelte';

  /** The `none` option names no device, and its value is empty. */
  type Props = Omit<SelectProps<string>, 'options'> & { names: readonly string[] };

  let { value = $bindable(), names, none, ...rest }: Props = $props();
  const { devices } = useApp();
  const options = $derived([
    ...(none ? [['', none] as const] : []),
    ...names,
    ...(value === '' || names.includes(value)
      ? []
      : [[value, `${value} (${devices.inAnotherTab ? 'other tab' : 'unplugged'})`] as const]),
  ]);
</script>

<Select {options} bind:value {...rest} />
