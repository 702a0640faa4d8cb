<script lang="ts">
  import { choosePatch } from '../../app/instruments/choose-patch.ts';
  import type { NamedPatch } from '../../instrument/instrument.ts';
  import { soundMessages } from '../../midi/sound.ts';
  import { chosenSound } from '../../song/gear/sound.ts';
  import type { Track } from '../../song/song.ts';
  import { matcher } from '../common/names.ts';
  import { useApp } from '../context.ts';

  const { track, part }: { track: Track; part: number } = $props();
  const app = useApp();
  const id = $props.id();

  /** Only so many are in the page, around the one that is chosen. */
  const WINDOW = 200;

  let query = $state('');
  const names = $derived(app.instruments.of(track, part));
  const bankOf = ({ bank, bankMsb, bankLsb }: NamedPatch): string =>
    bank ?? ((bankMsb ?? bankLsb) === undefined ? '' : `Bank ${bankMsb ?? '–'}:${bankLsb ?? '–'}`);
  const listed = $derived.by(() => {
    const matches = matcher(query);
    // A kit that needs no bank is chosen by the channel, so it is of no use on another.
    const suits = ({ drums, bankMsb }: NamedPatch): boolean =>
      !!drums === names.drums || bankMsb !== undefined || names.own !== undefined;
    return names.patches.filter(
      (patch) => suits(patch) && matches(`${patch.program + 1} ${patch.name} ${bankOf(patch)}`),
    );
  });
  /** Patches can share their numbers, so the one that was picked is remembered. */
  let picked = $state.raw<NamedPatch>();
  const chosen = $derived.by(() => {
    const sound = chosenSound(track, part);
    const holds = picked && `${soundMessages(0, picked)}` === `${soundMessages(0, sound)}`;
    const patch = holds ? picked : names.patch(sound);
    return patch ? listed.indexOf(patch) : -1;
  });
  let extra = $state(0);
  const first = $derived(Math.max(0, WINDOW * (Math.floor(chosen / WINDOW) - 1)));
  const shown = $derived(listed.slice(extra > 0 ? 0 : first, first + 3 * WINDOW + extra));

  function pick(patch: NamedPatch | undefined): void {
    if (patch) choosePatch(app, track, (picked = patch), part);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
    if (event.key === 'Enter' && chosen < 0) pick(listed[0]);
    if (event.key === 'Enter') (event.target as Element).closest<HTMLElement>('[popover]')?.hidePopover();
    if (step) pick(listed[Math.max(0, Math.min(listed.length - 1, chosen + step))]);
    if (step || event.key === 'Enter') event.preventDefault();
  }

  $effect(() => document.getElementById(`${id}-${chosen}`)?.scrollIntoView({ block: 'nearest' }));
</script>

<div class="picker stack">
  <input
    type="search"
    role="combobox"
    aria-label="Patch name"
    aria-expanded="true"
    aria-controls={id}
    aria-activedescendant={chosen < 0 ? undefined : `${id}-${chosen}`}
    placeholder="Type a name; ↑ and ↓ send each patch"
    autocomplete="off"
    bind:value={query}
    {onkeydown}
    {@attach (input) => void setTimeout(() => input.focus())}
  />
  <ul {id} role="listbox" aria-label="Patches" tabindex="-1">
    {#each shown as patch, place (patch)}
      {@const index = place + (extra > 0 ? 0 : first)}
      <!-- svelte-ignore a11y_click_events_have_key_events (the search box has the keys) -->
      <li
        id="{id}-{index}"
        class="row"
        role="option"
        aria-selected={index === chosen}
        onpointerdown={(event) => event.preventDefault()}
        onclick={() => pick(patch)}
      >
        <span class="muted figure fixed number">{patch.program + 1}</span>
        <span class="clip spacer">{patch.name}</span>
        <span class="clip muted small bank">{bankOf(patch)}</span>
        {#if patch.manual}<span class="muted small fixed" title="Tickwire cannot select this bank">
            set on synth
          </span>{/if}
      </li>
    {/each}
  </ul>
  {#if shown.length < listed.length}
    <button onclick={() => (extra += 5 * WINDOW)}>
      Show more of the {listed.length.toLocaleString('en')}
    </button>
  {:else if listed.length === 0}
    <p class="muted">
      {names.patches.length > 0 ? 'No patch has that name.' : 'This instrument names no patches.'}
    </p>
  {/if}
</div>

<style>
  .picker {
    gap: 6px;
    padding: 8px;
  }
  ul {
    max-height: min(320px, 34dvh);
    overflow: auto;
  }
  li {
    min-height: var(--target);
    padding: 0 8px 0 2px;
    border-radius: var(--radius);
    cursor: pointer;
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected='true'] {
    background: var(--accent-wash);
    color: var(--accent-text);
  }
  .number {
    width: 28px;
  }
  .bank {
    max-width: 40%;
  }
</style>
