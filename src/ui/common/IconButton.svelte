<script lang="ts">
  import type { Component } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    icon: Component;
    label: string;
    /** Given, the button is a toggle. Without `onclick`, bind it. */
    pressed?: boolean;
    /** Gives it a border and a face. */
    raised?: boolean;
  }

  let { icon: Icon, label, pressed = $bindable(), raised, class: extra, ...rest }: Props = $props();
</script>

<button
  type="button"
  class={['icon', { quiet: !raised }, extra]}
  aria-label={label}
  title={label}
  aria-pressed={pressed}
  onclick={() => pressed !== undefined && (pressed = !pressed)}
  {...rest}
>
  <Icon />
</button>
