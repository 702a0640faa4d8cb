import type { Millis } from '../../common/units.ts';
import type { Deps } from '../core.ts';
import type { RemoteActions } from '../remote/actions.ts';
import type { TransportAction as Action } from '../remote/names.ts';

/** Each command with its key, and its action in the system's media session. */
const COMMANDS: readonly (readonly [Action | 'pause', string, MediaSessionAction?])[] = [
  ['toggle', 'MediaPlayPause'],
  ['play', 'MediaPlay', 'play'],
  ['pause', 'MediaPause', 'pause'],
  ['stop', 'MediaStop', 'stop'],
  ['record', 'MediaRecord'],
  ['previous', 'MediaTrackPrevious', 'previoustrack'],
  ['next', 'MediaTrackNext', 'nexttrack'],
];

/** One press can come both as a key event and through the media session. */
const SAME_PRESS: Millis = 300;

export class MediaKeys {
  /** Chromium ends the media session at each Stop from the system, so it has to be taken anew. */
  sessionsEnded = $state(0);
  private last = { way: '', time: -Infinity };

  constructor(
    private readonly deps: Deps<'clock' | 'current' | 'transport'> & { remoteActions: RemoteActions },
  ) {
    addEventListener('keydown', (event) => {
      const [command] = COMMANDS.find(([, key]) => key === event.key) ?? [];
      if (!command) return;
      event.preventDefault();
      if (!event.repeat) this.act('key', command);
    });

    if (!('mediaSession' in navigator)) return;
    const session = navigator.mediaSession;
    for (const [command, , action] of COMMANDS) {
      if (!action) continue;
      session.setActionHandler(action, () => {
        this.act('session', command);
        if (action === 'stop') this.sessionsEnded++;
      });
    }
    $effect(() => {
      session.metadata = new MediaMetadata({ title: deps.current.name, artist: 'Tickwire' });
      session.playbackState = deps.transport.running ? 'playing' : 'paused';
    });
  }

  private act(way: 'key' | 'session', command: Action | 'pause'): void {
    const { clock, transport, remoteActions } = this.deps;
    if (way !== this.last.way && clock.now() - this.last.time < SAME_PRESS) return;
    this.last = { way, time: clock.now() };
    if (command === 'pause') void transport.pause();
    else remoteActions.run(command);
  }
}
