<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Action, Notice } from '../../app/notices.svelte.ts';
  import IconButton from '../common/IconButton.svelte';
  import { useApp } from '../context.ts';

  const { notices } = useApp();

  const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

  function act({ key }: Notice, action?: Action): void {
    notices.dismiss(key);
    action?.run();
  }
</script>

<div class="notices" aria-live="polite">
  {#each notices.list as notice (notice.key)}
    {@const Icon = ICONS[notice.level]}
    <div class="row popup breaks {notice.level}" role={notice.level === 'info' ? 'status' : 'alert'}>
      <Icon size={16} />
      <div class="spacer stack">
        <p>{notice.text}</p>
        {#if notice.answers}
          <div class="row wrap answers">
            {#each notice.answers as answer (answer.label)}
              <button onclick={() => act(notice, answer)}>{answer.label}</button>
            {/each}
          </div>
        {/if}
      </div>
      {#if notice.action}<button onclick={() => act(notice, notice.action)}>
          {notice.action.label}
        </button>{/if}
      <IconButton icon={X} label="Dismiss" onclick={() => notices.dismiss(notice.key)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: absolute;
    right: 12px;
    bottom: 56px;
    z-index: 5;
    display: grid;
    gap: var(--gap);
    width: min(460px, 100% - 24px);
  }
  .popup {
    padding: 8px 6px 8px 12px;
    background: var(--raised);
  }
  .answers {
    margin-top: 8px;
  }
  .popup > :global(svg) {
    color: var(--focus);
  }
  .warning > :global(svg) {
    color: var(--accent-text);
  }
  .error > :global(svg) {
    color: var(--danger);
  }
</style>
