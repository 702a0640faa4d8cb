<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { type Change, type ChangeKind, putChange, removeChange } from '../../app/editors/changes.ts';
  import { KEY_SIGNATURES } from '../../app/editors/typed-values.ts';
  import { messageOf } from '../../common/text.ts';
  import type { Ticks } from '../../common/units.ts';
  import IconButton from '../common/IconButton.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { barText, parseBarText } from '../timeline/bar-text.ts';

  interface Props {
    kind: ChangeKind;
    /** Without one, this is the row that adds a change at `tick`. */
    change?: Change;
    tick: Ticks;
    onput?: (tick: Ticks) => void;
  }

  const { kind, change, tick, onput }: Props = $props();
  const { current, playhead } = useApp();

  const EXAMPLES = { Tempo: '120', Meter: '4/4', Key: 'C major', Marker: 'Verse' };

  const noun = $derived(kind.toLowerCase());
  const name = $derived(change ? `${kind} at ${barText(playhead, tick)}` : `New ${noun}`);
  let position = $derived(barText(playhead, tick));
  let text = $derived(change?.text ?? EXAMPLES[kind]);
  let error = $derived(change && '');

  function commit(): void {
    // As it was before the edit, which gives this row new props.
    const tell = onput;
    try {
      const at = position === barText(playhead, tick) ? tick : parseBarText(playhead, position);
      const song = putChange(current.song, kind, at, text, change);
      current.edit(`${change ? 'Change' : 'Add'} ${noun}`, () => song);
      error = '';
      tell?.(at);
    } catch (cause) {
      error = messageOf(cause);
    }
  }

  function onsubmit(event: Event): void {
    event.preventDefault();
    if (!change) commit();
  }
</script>

<form {onsubmit} onchange={() => change && commit()}>
  <input type="text" aria-label="{name}: bar" bind:value={position} />
  {#if kind === 'Key'}
    <Select label={name} options={[...KEY_SIGNATURES.keys()]} bind:value={text} />
  {:else}
    <input type="text" aria-label={name} bind:value={text} />
  {/if}
  {#if change}
    <IconButton
      icon={Trash}
      label="Remove {noun} at {barText(playhead, tick)}"
      onclick={() => current.edit(`Remove ${noun}`, (song) => removeChange(song, change))}
    />
  {:else}
    <IconButton class="primary" type="submit" icon={Plus} label="Add {noun}" />
  {/if}
  {#if error}<p class="danger" role="alert">{error}</p>{/if}
</form>

<style>
  form {
    display: grid;
    grid-template-columns: 104px minmax(0, 1fr) auto;
    gap: 4px 6px;
  }
</style>
