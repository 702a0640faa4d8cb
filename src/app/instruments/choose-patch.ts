import type { Sound } from '../../instrument/instrument.ts';
import { programMessages } from '../../midi/controllers.ts';
import { outputChannels } from '../../song/notes.ts';
import { type Track, withSettings } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from './instruments.svelte.ts';

/** Gives a track a patch, and sends it at once. Stepping through a list is one undo step. */
export function choosePatch(
  deps: Deps<'current' | 'engine'> & { instruments: Instruments },
  track: Track,
  { program, bankMsb, bankLsb }: Sound,
): void {
  const { instruments } = deps;
  // Sent first, so that the scheduler finds it there and does not load the patch twice.
  for (const own of outputChannels(track).length > 0 ? outputChannels(track) : [undefined]) {
    const { device, channel } = instruments.channelOf(track, own);
    const messages = programMessages(channel, { program, bankMsb, bankLsb });
    if (messages.length > 0) void deps.engine.call('send', device, ...messages);
  }
  deps.current.edit(
    'Set program',
    (song) => withSettings(song, track.id, { program, bankMsb, bankLsb }),
    `patch ${track.id}`,
  );
}
