<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis-vertical';
  import type { ComponentProps } from 'svelte';
  import IconButton from './IconButton.svelte';
  import { below, type Point } from './pointer.ts';

  type Props = Partial<ComponentProps<typeof IconButton>> & { label: string; open: (at: Point) => void };

  const { icon = Ellipsis, open, ...rest }: Props = $props();
</script>

<IconButton
  {icon}
  aria-haspopup="menu"
  onclick={({ currentTarget }) => open(below(currentTarget))}
  {...rest}
/>
