import { programMessages } from '../../midi/controllers.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { hasParts, partChannels } from '../../song/gear/channels.ts';
import { withSound } from '../../song/gear/sound.ts';
import { findTrack, type Sound, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from './instruments.svelte.ts';

/** Gives a patch to a track, or to one `part` of a track with many, and sends it at once. Stepping through a list is one undo step. */
export function choosePatch(
  deps: Deps<'current' | 'engine'> & { instruments: Instruments },
  track: Track,
  sound: Sound,
  part = trackChannel(track),
): void {
  const { instruments, current } = deps;
  const channels = hasParts(current.song, track) ? [] : partChannels(current.song, track);
  // Sent first, so that the scheduler finds it there and does not load the patch twice.
  for (const own of channels.length > 0 ? channels : [part]) {
    const { device, channel } = instruments.channelOf(track, own);
    const messages = programMessages(channel, sound);
    if (messages.length > 0) void deps.engine.call('send', device, ...messages);
  }
  current.edit(
    'Set program',
    (song) => withSound(song, findTrack(song, track.id) ?? track, part, sound),
    `patch ${track.id} ${part}`,
  );
}
