import type { Deps } from '../core.ts';
import type { MediaKeys } from './media-keys.svelte.ts';
import silenceUrl from './silence.wav?url';

/** Chromium gives a media session only to a page that has played an audio file over five seconds long. */
export function holdMediaSession({ remote, transport }: Deps<'remote' | 'transport'>, keys: MediaKeys): void {
  $effect(() => {
    void keys.sessionsEnded;
    if (!remote.holdMediaKeys.value || !('mediaSession' in navigator)) return;
    const audio = Object.assign(new Audio(silenceUrl), { loop: true });
    $effect(() => {
      // The system shows the element's state, so it pauses with the transport. Paused, it keeps the session.
      if (!transport.running && audio.played.length > 0) return audio.pause();
      // This is refused until the user has touched the page. The next start tries again.
      audio.play().then(
        () => transport.running || audio.pause(),
        () => undefined,
      );
    });
    return () => {
      audio.removeAttribute('src');
      audio.load();
    };
  });
}
