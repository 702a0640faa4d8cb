<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Download from '@lucide/svelte/icons/download';
  import List from '@lucide/svelte/icons/list-music';
  import Plus from '@lucide/svelte/icons/plus';
  import Send from '@lucide/svelte/icons/send-horizontal';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { contentsOf, effectOf, sparesMemory, useAsPatchNames } from '../../app/sysex/librarian.ts';
  import { summarise } from '../../app/sysex/sending.svelte.ts';
  import { formatSize } from '../../app/sysex/size-limits.ts';
  import { joinBytes } from '../../common/bytes.ts';
  import DeviceSelect from '../common/DeviceSelect.svelte';
  import IconButton from '../common/IconButton.svelte';
  import NameInput from '../common/NameInput.svelte';
  import { useApp } from '../context.ts';
  import Messages from './Messages.svelte';
  import PatchList from './PatchList.svelte';

  interface Props {
    /** Absent for the open song's sysex, which is not in the library. */
    id?: string;
    name: string;
    messages: Uint8Array[];
    /** Where it is sent. Without one, to the device chosen for all dumps. */
    device?: string;
    warnings?: readonly string[];
  }

  const { id, name, messages, device, warnings = [] }: Props = $props();
  const app = useApp();
  const { devices, download, dumpSender: sender, dumps } = app;

  let expanded = $state(false);
  let listed = $state(false);
  const contents = $derived(contentsOf(messages));
  const { patches, models, damage } = $derived(contents);
  const overwrites = $derived(patches.some(({ slot }) => slot));
  const outcome = $derived(effectOf(contents));
  const { makers, bytes, warning } = $derived(summarise(messages));
  const cautions = $derived([...warnings, damage ?? '', warning ?? ''].join(' ').trim());
  const label = $derived(id ? name : 'the song’s sysex');

  const change = (fields: { name?: string; device?: string }): void =>
    dumps.update(id ?? '', (dump) => ({ ...dump, ...fields }));
</script>

<tr>
  <th scope="row" class="main">
    <div class="row">
      <IconButton
        icon={expanded ? ChevronDown : ChevronRight}
        label="Messages of {label}"
        aria-expanded={expanded}
        onclick={() => (expanded = !expanded)}
      />
      {#if id}
        <NameInput label="Name of {name}" value={name} onchange={(name) => change({ name })} />
      {:else}
        <span class="clip song">{name}</span><span class="legend">In the open song</span>
      {/if}
    </div>
    {#if cautions}<p class="highlight">{cautions}</p>{/if}
    {#if outcome}<p class={sparesMemory(contents) ? 'muted' : 'highlight'}>{outcome}</p>{/if}
  </th>
  <td class="clip makers" title={models.join(', ') || makers}>{models.join(', ') || makers}</td>
  <td class="figure" data-label="Messages">{messages.length.toLocaleString('en')}</td>
  <td class="figure">{formatSize(bytes)}</td>
  <td class="device">
    {#if id}
      <DeviceSelect
        label="Device for dump {name}"
        value={device ?? ''}
        none="({sender.device})"
        names={devices.outputs}
        onchange={(name) => change({ device: name || undefined })}
      />
    {/if}
  </td>
  <td class="last">
    <div class="row tight">
      {#if patches.length > 0}
        <button
          aria-label="Patches of {label}"
          aria-pressed={listed}
          class="soft"
          onclick={() => (listed = !listed)}
        >
          <List />{patches.length}
        </button>
      {/if}
      <button aria-label="Send {label}" onclick={() => sender.send(name, messages, device)}>
        <Send />Send
      </button>
      <IconButton
        icon={Download}
        label="Save {label} as .syx"
        onclick={() => download(name, 'syx', joinBytes(messages))}
      />
      {#if id}
        <IconButton icon={Trash} label="Delete {name}" onclick={() => dumps.remove(id)} />
      {:else}
        <IconButton icon={Plus} label="Keep {label}" onclick={() => dumps.keep(name, messages)} />
      {/if}
    </div>
  </td>
</tr>
{#if listed}
  <tr>
    <td class="messages main" colspan="6" data-form>
      {#if overwrites}
        <button class="names" onclick={() => useAsPatchNames(app, patches, device ?? sender.device)}>
          <span class="clip">Use as the patch names of {device ?? sender.device}</span>
        </button>
      {/if}
      {#if patches[0]?.model.note}<p class="muted note">{patches[0].model.note}</p>{/if}
      <PatchList label="Patches in {label}" patches={patches.map((patch) => ({ patch, device, damage }))} />
    </td>
  </tr>
{/if}
{#if expanded}
  <tr><td class="messages main" colspan="6" data-form><Messages {name} {messages} {device} /></td></tr>
{/if}

<style>
  th {
    width: 45%;
    max-width: 0;
    font-weight: 500;
  }
  .song {
    padding-left: 9px;
  }
  p {
    padding: 2px 0 0 45px;
    font-weight: 400;
  }
  .note {
    padding: 0 8px 4px;
  }
  .names {
    max-width: calc(100% - 16px);
    margin: 8px;
  }
  .makers {
    width: 16%;
    max-width: 0;
  }
  .device :global(select) {
    width: 140px;
  }
  .messages {
    max-width: 0;
    background: var(--well-alt);
  }
</style>
