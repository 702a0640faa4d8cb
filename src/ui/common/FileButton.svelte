<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';

  interface Props {
    label: string;
    /** Shown in the label's place where there is room. */
    text?: string;
    multiple?: boolean;
    onfiles: (files: File[]) => void;
  }

  const { label, text, multiple = false, onfiles }: Props = $props();

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const files = [...(input.files ?? [])];
    // Cleared, so that picking the same file again is a change.
    input.value = '';
    if (files.length > 0) onfiles(files);
  }
</script>

<label class="button" title={text && label}>
  <FolderOpen />{#if text}<span class="optional">{text}</span>{:else}{label}{/if}
  <input class="unseen" type="file" aria-label={label} {multiple} {onchange} />
</label>
