<script lang="ts">
  import Moon from '@lucide/svelte/icons/moon';
  import Sun from '@lucide/svelte/icons/sun';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { theme } = useApp().view;
  const dark = $derived(theme.value === 'dark');
</script>

<IconButton
  icon={dark ? Sun : Moon}
  data-repeats
  label={dark ? 'Light theme' : 'Dark theme'}
  onclick={() => (theme.value = dark ? 'light' : 'dark')}
/>
