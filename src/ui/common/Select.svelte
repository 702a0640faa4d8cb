<script lang="ts" module>
  export interface SelectProps<Value> {
    label: string;
    /** Each value with its text, as pairs or as a table. */
    options: readonly (readonly [Value, string])[] | Partial<Record<NoInfer<Value> & string, string>>;
    value: Value;
    /** Needed unless `value` is bound. */
    onchange?: (value: Value) => void;
    class?: string;
    title?: string;
    disabled?: boolean;
  }
</script>

<script lang="ts" generics="Value">
  let {
    label,
    options,
    value = $bindable(),
    onchange = (chosen) => (value = chosen),
    ...rest
  }: SelectProps<Value> = $props();
</script>

<select aria-label={label} bind:value={() => value, onchange} {...rest}>
  {#each Array.isArray(options) ? options : Object.entries(options) as [option, text] (option)}
    <option value={option}>{text}</option>
  {/each}
</select>
