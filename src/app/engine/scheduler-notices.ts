import type { Notice } from '../../scheduler/host.ts';
import { countOf } from '../../common/text.ts';
import { findTrack } from '../../song/song.ts';
import type { Current } from '../document/current.svelte.ts';

/** What to tell the user, if anything. */
export function noticeText(notice: Notice, current: Current): string | undefined {
  switch (notice.kind) {
    case 'unsendable': {
      const track = findTrack(current.song, notice.trackId);
      const count = countOf(notice.bytes, 'byte');
      return (
        track && `“${current.nameOf(track)}” holds ${count} that Web MIDI cannot carry. Playing skips them.`
      );
    }
    case 'cable-full':
      return `The song asks more of ${notice.device} than a DIN cable carries, so notes are late. Move some tracks to another port.`;
    case 'pointer-wrapped':
      return `Song Position Pointer ends at 1,024 bars of 4/4. ${notice.device} is on the beat, but counts from the top again.`;
    case 'skipped-after-stall':
      return 'The computer stalled. The notes that it missed were skipped.';
    case 'paused-after-stall':
      return 'Playing paused while the computer was asleep or stalled.';
    case 'sync-lost':
      return 'The clock stopped arriving, so playing stopped. It goes on when the clock does.';
    case 'timecode':
    case 'dump-ended':
    case 'changed-song':
    case 'ended':
      return undefined;
  }
}
