import type { Player } from '../../protocol/players.ts';
import { playersOf } from '../../scheduler/live/players.ts';
import type { SchedulerSettings } from '../../scheduler/settings.ts';
import type { Track } from '../../song/song.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { LiveTakes } from '../recording/live.svelte.ts';
import type { Devices } from './devices.svelte.ts';

/** What the user has said of live playing. The worker routes it, and the port frame passes it on. */
export class Thru {
  readonly enabled;
  /** Whether the computer's keys play the selected track. */
  computerKeys = $state(false);

  readonly keys: SchedulerSettings['keys'] = $derived.by(() => ({
    thru: this.enabled.value,
    computer: this.computerKeys,
    selected: this.current.selectedTrackId,
    chosen: this.current.isChosen,
  }));

  /** As the worker has them. There is always one. */
  readonly players: readonly Player[] = $derived.by(() => {
    const { current, devices, keys } = this;
    const deviceOf = (track: Track): string => devices.of(current.song, track);
    return playersOf(
      current.song,
      { ...devices.schedulerSettings, keys },
      deviceOf,
      this.liveTakes.recording,
    );
  });

  constructor(
    preferences: Preferences,
    private readonly current: Current,
    private readonly devices: Devices,
    private readonly liveTakes: LiveTakes,
  ) {
    this.enabled = preferences.define('thru', true);
  }
}
