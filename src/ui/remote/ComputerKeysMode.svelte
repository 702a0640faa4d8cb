<script lang="ts">
  import { untrack } from 'svelte';
  import { noteName } from '../../midi/general-midi.ts';
  import { useApp } from '../context.ts';
  import { TEXT_BOX } from '../shell/keyboard.svelte.ts';

  const { computerKeys: keys, current, keyboard, thru } = useApp();
  const track = $derived(
    current.song.tracks.find(({ id }) =>
      thru.players.some(({ trackId, computerKeys }) => computerKeys && trackId === id),
    ),
  );

  const age = ({ timeStamp }: Event): number => Math.max(0, performance.now() - timeStamp);

  $effect(() => untrack(() => keys.open()));
  $effect(() => {
    keyboard.first = (event) => {
      const typing = (event.target as Element).matches(TEXT_BOX);
      // On macOS, no key reports its release while Command is down.
      if (event.metaKey) keys.releaseAll();
      return (
        !(typing || event.ctrlKey || event.metaKey || event.altKey) &&
        keys.press(event.code, event.repeat, age(event))
      );
    };
    return () => (keyboard.first = undefined);
  });
</script>

<svelte:window
  onkeyupcapture={(event) => keys.release(event.code, age(event))}
  onblur={() => keys.releaseAll()}
/>

<div class="toolbar banner">
  <span class="spacer" role="status">
    The keys from A to L play {track ? `“${current.nameOf(track)}”` : 'the output'}, from {noteName(
      keys.base,
    )}. Z and X change the octave.
  </span>
  <button onclick={() => (thru.computerKeys = false)}>Stop using the keys</button>
</div>
