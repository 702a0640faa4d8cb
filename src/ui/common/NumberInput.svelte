<script lang="ts">
  import type { Song } from '../../song/song.ts';
  import { useApp } from '../context.ts';
  import Field, { type FieldProps } from './Field.svelte';

  interface Props extends FieldProps {
    value: number | undefined;
    min: number;
    max: number;
    /** The arrow keys' step. A whole step allows only whole numbers. */
    step?: number;
    placeholder?: string;
    disabled?: boolean;
    /** For an edit that can cut something off. Each arrow key takes back the one before, so they end as typing would. */
    lossy?: boolean;
    /** Needed unless `value` is bound. */
    onchange?: (value: number) => void;
    /** Given, the box may be left empty. */
    onclear?: () => void;
  }

  let {
    legend,
    label = legend,
    title,
    layout,
    value = $bindable(),
    min,
    max,
    step = 1,
    placeholder,
    disabled,
    lossy,
    onchange = (number) => (value = number),
    onclear,
  }: Props = $props();
  const { current, notices } = useApp();
  /** The song as the last arrow key's edit left it. */
  let stepped: Song | undefined;

  function commit(input: HTMLInputElement, text: string): void {
    const typed = text.normalize('NFKC').trim().replace(',', '.').replace('−', '-');
    const number = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(typed) ? Number(typed) : NaN;
    const whole = Number.isInteger(step);
    if (typed === '' && onclear) onclear();
    else if (number >= min && number <= max && (!whole || Number.isInteger(number))) onchange(number);
    else
      notices.warn(`${label} takes a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`, {
        key: 'number',
      });
    input.value = String(value ?? '');
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const next = value === undefined ? Math.max(min, 0) : value + direction * step;
    if (lossy && stepped === current.song) current.undo();
    const before = current.song;
    commit(event.currentTarget, String(Number(Math.min(max, Math.max(min, next)).toFixed(6))));
    stepped = current.song === before ? undefined : current.song;
  }
</script>

<!-- A text box, since a number box refuses a decimal comma in some locales and hides what was typed. -->
<Field {legend} {title} {layout}>
  <input
    type="text"
    inputmode={min < 0 ? 'text' : 'decimal'}
    class:wide={min < -999}
    aria-label={label}
    value={value ?? ''}
    {placeholder}
    {disabled}
    {onkeydown}
    onblur={() => (stepped = undefined)}
    onchange={({ currentTarget }) => commit(currentTarget, currentTarget.value)}
  />
</Field>

<style>
  input {
    width: 60px;
    text-align: right;
  }
  .wide {
    width: 62px;
  }
</style>
