<script lang="ts">
  import { setStartTime } from '../../song/edit/conductor.ts';
  import { formatPosition, parseTimecode } from '../../song/time/position.ts';
  import TypedValue from '../common/TypedValue.svelte';
  import { useApp } from '../context.ts';

  const { current, notices, playhead } = useApp();
  const text = $derived(
    formatPosition(0, { song: current.song, mode: 'timecode', rate: playhead.frameRate }),
  );

  function set(typed: string): boolean {
    // The frames may be left out.
    const whole = typed.trim().replace(/^\d+:\d+:\d+$/, '$&:0');
    const start = parseTimecode(whole, playhead.frameRate) ?? 'Type a time code, such as 01:00:00:00.';
    if (typeof start === 'string') notices.warn(start, { key: 'edit' });
    else if (whole !== text) current.edit('Set start time', (song) => setStartTime(song, start));
    return typeof start !== 'string';
  }
</script>

<span title="The time code at which the song starts">
  <TypedValue label="Start time" {text} onenter={set} commitOnBlur />
</span>

<style>
  span :global(input) {
    width: 14ch;
    font-variant-numeric: tabular-nums;
  }
</style>
