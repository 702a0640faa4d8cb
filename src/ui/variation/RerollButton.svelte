<script lang="ts">
  import Dice from '@lucide/svelte/icons/dices';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { current } = useApp();
  const reroll = (): boolean =>
    current.edit('Reroll', (song) => ({ ...song, seed: Math.floor(Math.random() * 2 ** 32) }));
</script>

<IconButton
  icon={Dice}
  label="Reroll"
  data-repeats
  title="Reroll: decide every chance in the song afresh"
  onclick={reroll}
/>
