<script lang="ts">
  import { onDestroy } from 'svelte';
  import { messageOf } from '../../common/text.ts';
  import { useApp } from '../context.ts';

  /** Pixels. */
  const SIZE = { width: 280, height: 130 };

  const { overlays } = useApp();
  const { prompt } = overlays;
  const opener = document.activeElement;
  let text = $state(prompt?.text ?? '');
  let error = $state('');

  const close = (): void => void (overlays.prompt = undefined);

  function onsubmit(event: Event): void {
    event.preventDefault();
    try {
      prompt?.take(text.replace(/\p{Cc}+/gu, ' ').trim());
      close();
    } catch (cause) {
      error = messageOf(cause);
    }
  }

  function show(dialog: HTMLDialogElement): void {
    dialog.showModal();
    dialog.querySelector('input')?.select();
  }

  onDestroy(() => opener instanceof HTMLElement && setTimeout(() => opener.focus({ preventScroll: true })));
</script>

{#if prompt}
  <dialog
    class="popup"
    aria-label={prompt.label}
    style:width="{SIZE.width}px"
    style:left="clamp(8px, {prompt.at.x}px, 100vw - {SIZE.width + 8}px)"
    style:top="clamp(8px, {prompt.at.y}px, 100dvh - {SIZE.height}px)"
    onclose={close}
    onpointerdown={({ target, currentTarget }) => target === currentTarget && close()}
    {@attach show}
  >
    <form {onsubmit}>
      <label class="field">
        <span class="legend">{prompt.label}</span>
        <input type="text" aria-label={prompt.label} maxlength="200" autocomplete="off" bind:value={text} />
      </label>
      <button class="primary">OK</button>
      {#if error}<p class="danger" role="alert">{error}</p>{/if}
    </form>
  </dialog>
{/if}

<style>
  dialog {
    inset: auto;
    margin: 0;
  }
  dialog::backdrop {
    background: none;
  }
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: end;
    gap: 6px;
    padding: 10px;
  }
</style>
