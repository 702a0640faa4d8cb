<script lang="ts">
  interface Props {
    text: string;
    hint: string;
    /** The accessible name, where the text does not say enough. */
    label?: string;
    checked: boolean;
  }

  let { text, hint, label, checked = $bindable() }: Props = $props();
</script>

<label class="check" title={hint}>
  <input type="checkbox" aria-label={label} bind:checked />
  <span>{text}</span>
</label>

<style>
  input {
    width: 16px;
    height: 16px;
  }
</style>
