<script lang="ts">
  import { onDestroy } from 'svelte';
  import { useApp } from '../context.ts';

  const { launcher } = useApp();
  let held = false;

  function hold(on: boolean): void {
    if (on !== held) launcher.setFill((held = on));
  }

  function onkey(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    hold(event.type === 'keydown');
  }

  onDestroy(() => hold(false));
</script>

<svelte:window
  onpointerup={() => hold(false)}
  onpointercancel={() => hold(false)}
  onblur={() => hold(false)}
/>

<button
  title="Hold for the notes that play on Fill (F)"
  data-learn="fill"
  aria-pressed={launcher.filling}
  onpointerdown={({ button }) => hold(button === 0)}
  onkeydown={onkey}
  onkeyup={onkey}
  onblur={() => hold(false)}
  oncontextmenu={(event) => event.preventDefault()}
>
  Fill
</button>

<style>
  button {
    padding: 0 14px;
    touch-action: none;
    user-select: none;
  }
</style>
