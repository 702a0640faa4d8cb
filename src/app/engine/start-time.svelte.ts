import { untrack } from 'svelte';
import { formatTimecode } from '../../midi/timecode.ts';
import { setStartTime } from '../../song/edit/conductor.ts';
import { startTimecodeMillis } from '../../song/time/tempo-map.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Notices } from '../notices.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import type { Engine } from './engine.svelte.ts';

const KEY = 'start-time';

/** Offers a start time for the song when time code arrives outside it. */
export function offerStartTimes(current: Current, devices: Devices, engine: Engine, notices: Notices): void {
  engine.reports.on((report) => {
    const notice = report.notices.findLast((own) => own.kind === 'timecode');
    if (!notice) return;
    const { start } = notice;
    if (!start) return notices.dismiss(KEY);
    notices.warn('The time code is outside this song.', {
      key: KEY,
      lasting: true,
      action: {
        label: `Start the song at ${formatTimecode(start)}`,
        run: () => current.edit('Set start time', (song) => setStartTime(song, start)),
      },
    });
  });
  const start = $derived(startTimecodeMillis(current.song, 25));
  $effect(() => {
    void [current.opened, devices.sync.value, start];
    untrack(() => notices.dismiss(KEY));
  });
}
