<script lang="ts">
  import type { Entry } from '../../app/diagnostics/traffic-log.ts';
  import { channelOf, toHex } from '../../midi/messages.ts';
  import { useApp } from '../context.ts';

  const { entries }: { entries: readonly Entry[] } = $props();
  const { devices, instruments } = useApp();

  /** Enough to find the bank of a program, or the NRPN of a data entry. */
  const MAX_LOOK_BACK = 200;

  function* before(index: number): Generator<Entry['bytes']> {
    const { device, direction } = entries[index].stream;
    for (const { stream, bytes } of entries.slice(index + 1, index + MAX_LOOK_BACK))
      if (stream.device === device && stream.direction === direction) yield bytes;
  }

  /** What comes from a synth has the names of what goes to it. */
  function describe(index: number): string {
    const {
      stream: { device, direction },
      bytes,
    } = entries[index];
    const output = direction === 'In' ? (devices.pairs.get(device) ?? device) : device;
    return instruments.on({ device: output, channel: channelOf(bytes[0]) }).describe(bytes, before(index));
  }

  const timeOfDay = new Intl.DateTimeFormat('en-GB', {
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    fractionalSecondDigits: 3,
  });

  let width = $state(0);
  const narrow = $derived(width < 700);
  /** Pixels. Only the rows in view are in the page. */
  const rowHeight = $derived(narrow ? 38 : 22);
  let scrolled = $state(0);
  let height = $state(0);
  const first = $derived(Math.min(entries.length - 1, Math.floor(scrolled / rowHeight)));
  const rows = $derived(entries.slice(first, first + Math.ceil(height / rowHeight) + 1));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div
  class="scroll"
  class:narrow
  bind:clientWidth={width}
  role="region"
  aria-label="Messages, newest first"
  tabindex="0"
  style:--row="{rowHeight}px"
  bind:clientHeight={height}
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
>
  <table
    aria-rowcount={entries.length + 1}
    style:margin-bottom="{(entries.length - first - rows.length) * rowHeight}px"
  >
    <thead>
      <tr aria-rowindex="1">
        <th class="time">Time</th>
        <th class="way">In/out</th>
        <th class="device">Device</th>
        <th>Message</th>
        <th class="bytes">Bytes</th>
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" style:height="{first * rowHeight}px"></tr>
      {#each rows as { time, stream, bytes, description }, index (index)}
        <tr aria-rowindex={first + index + 2}>
          <td class="muted">{timeOfDay.format(time)}</td>
          <td class={stream.direction === 'In' ? 'good' : 'highlight'}>{stream.direction}</td>
          <td class="clip">{stream.device}</td>
          <td class="clip message">
            {description ?? describe(first + index)}
          </td>
          <td class="clip mono muted">{toHex(bytes)}{description ? ' …' : ''}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    overflow-anchor: none;
    contain: strict;
    outline-offset: -2px;
    background: var(--well);
  }
  table {
    table-layout: fixed;
  }
  th,
  td {
    height: var(--row);
    padding: 0 12px;
    border: 0;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--well-alt);
  }
  .time {
    width: 116px;
  }
  .way {
    width: 68px;
  }
  .device {
    width: 17%;
  }
  .bytes {
    width: 30%;
  }
  /* Two lines for each message, so that none of it is cut off. */
  .narrow thead {
    display: none;
  }
  .narrow tr:not([aria-hidden]) {
    display: grid;
    grid-template-columns: 82px 24px minmax(0, 1fr) minmax(0, 1fr);
    align-content: center;
    column-gap: 6px;
    height: var(--row);
    padding: 0 12px;
    border-bottom: 1px solid var(--line);
  }
  .narrow td {
    height: auto;
    padding: 0;
    font-size: var(--text-small);
  }
  .narrow .message {
    grid-area: 1 / 1 / auto / -1;
    font-size: 12px;
  }
</style>
