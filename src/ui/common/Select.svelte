<script lang="ts" module>
  import Field, { type FieldProps } from './Field.svelte';

  export interface SelectProps<Value> extends FieldProps {
    /** Each value with its text, as pairs or as a table. A text alone is its own value. */
    options:
      | readonly (readonly [Value, string] | (Value & string))[]
      | Partial<Record<NoInfer<Value> & string, string>>;
    /** The text of a first option, whose value is undefined. */
    none?: string;
    value: Value;
    /** Needed unless `value` is bound. */
    onchange?: (value: Value) => void;
    class?: string;
    disabled?: boolean;
  }
</script>

<script lang="ts" generics="Value">
  let {
    legend,
    title,
    label = legend ?? title,
    layout,
    options,
    none,
    value = $bindable(),
    onchange = (chosen) => (value = chosen),
    ...rest
  }: SelectProps<Value> = $props();
</script>

<Field {legend} {title} {layout}>
  <!-- Null stands in for undefined, for which Svelte would choose an option by itself. -->
  <select
    aria-label={label}
    {title}
    bind:value={() => value ?? null, (chosen) => onchange((chosen ?? undefined) as Value)}
    {...rest}
  >
    {#if none}<option value={null}>{none}</option>{/if}
    {#each Array.isArray(options) ? options : Object.entries(options) as option, index (index)}
      {@const [own, text] = typeof option === 'string' ? [option, option] : option}
      <option value={own}>{text}</option>
    {/each}
  </select>
</Field>
