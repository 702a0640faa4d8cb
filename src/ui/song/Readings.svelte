<script lang="ts">
  import { untrack } from 'svelte';
  import { readingsOf } from '../../smf/detect-encoding.ts';
  import { ENCODING_TABLE } from '../../smf/text.ts';
  import { useApp } from '../context.ts';

  const { current } = useApp();

  const readings = $derived.by(() => {
    void current.opened;
    return untrack(() => readingsOf(current.song, current.encoding));
  });
</script>

<h2 class="legend">Which reading is right?</h2>
<p class="muted">The file does not say how its text is encoded. The first is Tickwire’s guess.</p>
<ul aria-label="Readings">
  {#each readings as { encoding, text } (encoding)}
    <li>
      <button class="row" onclick={() => current.chooseEncoding(encoding)}>
        <bdi class="clip spacer">{text}</bdi>
        <span class="muted">{ENCODING_TABLE[encoding].name}</span>
      </button>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  button {
    width: 100%;
    text-align: left;
  }
  span {
    font-size: var(--text-small);
  }
</style>
