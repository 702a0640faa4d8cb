<script lang="ts">
  interface Props {
    text: string;
    /** The accessible name, where the text does not say enough. */
    label?: string;
    checked: boolean;
    /** Needed unless `checked` is bound. */
    onchange?: (checked: boolean) => void;
    class?: string;
    title?: string;
    disabled?: boolean;
  }

  let { text, label, checked = $bindable(), onchange = (on) => (checked = on), ...rest }: Props = $props();
</script>

<label class={['check', rest.class]} title={rest.title}>
  <input type="checkbox" aria-label={label} disabled={rest.disabled} bind:checked={() => checked, onchange} />
  <span>{text}</span>
</label>
