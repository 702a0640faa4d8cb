<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import { dateText } from '../common/date-text.ts';
  import { keepingFocus } from '../common/focus.ts';

  interface Props {
    name: string;
    kind: string;
    time: number;
    bringBack: () => Promise<void>;
  }

  const { name, kind, time, bringBack }: Props = $props();
</script>

<tr>
  <td class="name main"><p class="clip" title={name}>{name}</p></td>
  <td class="kind">{kind}</td>
  <td class="figure muted">{dateText(time)}</td>
  <td class="last">
    <div class="actions">
      <button aria-label="Bring back {name}" onclick={keepingFocus(bringBack)}><Undo />Bring back</button>
    </div>
  </td>
</tr>

<style>
  .kind {
    white-space: nowrap;
  }
  @container panel (width < 860px) {
    p {
      margin-left: -6px;
      font-weight: 600;
    }
  }
  @container panel (width >= 860px) {
    p {
      padding-left: 11px;
    }
    .figure {
      padding-left: 24px;
    }
  }
</style>
