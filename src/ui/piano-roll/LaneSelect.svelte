<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import type { NamedControl } from '../../instrument/instrument.ts';
  import { isMode } from '../../midi/controllers.ts';
  import { addressOf, isNrpn, parameterKey } from '../../midi/parameters.ts';
  import IconButton from '../common/IconButton.svelte';
  import { below } from '../common/pointer.ts';
  import { useApp } from '../context.ts';
  import { askForControlName } from '../instruments/rename.ts';
  import { choiceOf, LANE_NAMES, type LaneChoice } from './lane.svelte.ts';
  import { useRollView } from './root.ts';

  const app = useApp();
  const { roll, lane } = useRollView();

  const KINDS = ['velocity', 'bend', 'channelPressure', 'none'] as const;
  const NEW = { nrpn: 'NRPN…', nrpn14: '14-bit NRPN…' } as const;

  const groups = $derived.by(() => {
    const listed = new Set<string>();
    const unlisted = (controls: readonly NamedControl[]): NamedControl[] =>
      controls.filter(
        (control) =>
          (isNrpn(control) || !isMode(control.number)) &&
          !listed.has(parameterKey(control)) &&
          listed.add(parameterKey(control)),
      );
    const { names } = roll;
    return [
      ['Controllers in this track', unlisted(lane.inUse.map((parameter) => lane.controlFor(parameter)))],
      [
        names.own?.name ?? 'Parameters',
        unlisted(names.controls.filter((control) => names.own ?? isNrpn(control))),
      ],
      [
        'Controllers',
        unlisted([
          ...Array.from({ length: 128 }, (_, number) => names.control({ kind: 'cc', number })),
          ...(lane.control ? [lane.control] : []),
        ]),
      ],
    ] as const;
  });

  let select: HTMLElement;

  function addNrpn(kind: keyof typeof NEW, text: string): void {
    const [, first, second] = /^(\d+)(?:[\s:,/]+(\d+))?$/.exec(text.normalize('NFKC'))?.map(Number) ?? [];
    const number = Number.isNaN(second) ? first : second < 128 ? 128 * first + second : NaN;
    if (!(number <= 0x3fff))
      throw new RangeError('Type its MSB and LSB, such as 1:32, or one number up to 16383.');
    const { instruments } = app;
    const { name } = roll.names.control({ kind, number });
    instruments.nameControl(instruments.channelOf(roll.open.owner, roll.channel), { kind, number, name });
    lane.choice = `nrpn ${number}`;
  }

  function choose(choice: LaneChoice | keyof typeof NEW): void {
    if (choice !== 'nrpn' && choice !== 'nrpn14') return void (lane.choice = choice);
    app.overlays.prompt = {
      at: below(select),
      label: 'NRPN, as MSB:LSB',
      text: '',
      take: (text) => addNrpn(choice, text),
    };
    visit++;
  }

  /** Counts the prompts, after each of which the box must show the lane again. */
  let visit = $state(0);
</script>

<div class="row lane" bind:this={select}>
  {#key visit}
    <select aria-label="Lane" bind:value={() => lane.choice, choose}>
      {#each KINDS as kind (kind)}<option value={kind}>{LANE_NAMES[kind]}</option>{/each}
      {#each groups as [label, controls], index (index)}
        {#if controls.length > 0}
          <optgroup {label}>
            {#each controls as control (parameterKey(control))}
              {@const address = addressOf(control)}
              <option value={choiceOf(control)}>
                {control.name === address ? address : `${address} ${control.name}`}
              </option>
            {/each}
          </optgroup>
        {/if}
      {/each}
      <optgroup label="By number">
        {#each Object.entries(NEW) as [kind, text] (kind)}<option value={kind}>{text}</option>{/each}
      </optgroup>
    </select>
  {/key}
  {#if lane.control}
    {@const { control } = lane}
    <IconButton
      icon={Pencil}
      label="Rename this controller"
      onclick={() => askForControlName(app, roll.open.owner, roll.channel, control, below(select))}
    />
  {/if}
</div>

<style>
  .lane {
    flex: none;
    gap: 2px;
    max-width: min(220px, 44%);
  }
  select {
    min-width: 0;
  }
</style>
