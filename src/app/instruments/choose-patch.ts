import type { NamedPatch } from '../../instrument/instrument.ts';
import { manualBankOf } from '../../instrument/names.ts';
import { soundMessages } from '../../midi/sound.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { hasParts, partChannels } from '../../song/gear/channels.ts';
import { withSound } from '../../song/gear/sound.ts';
import { findTrack, type Sound, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from './instruments.svelte.ts';

/** Gives a patch to a track, or to one `part` of a track with many, and sends it at once. Stepping through a list is one undo step. */
export function choosePatch(
  deps: Deps<'current' | 'engine' | 'notices'> & { instruments: Instruments },
  track: Track,
  sound: Sound | NamedPatch,
  part = trackChannel(track),
): void {
  const { instruments, current } = deps;
  const channels = hasParts(current.song, track) ? [] : partChannels(current.song, track);
  // Sent first, so that the scheduler finds it there and does not load the patch twice.
  for (const own of channels.length > 0 ? channels : [part]) {
    const { device, channel } = instruments.channelOf(track, own);
    if (sound.program !== undefined) void deps.engine.call('send', device, ...soundMessages(channel, sound));
  }
  const patch = 'name' in sound ? sound : instruments.of(track, part).patch(sound);
  if (patch?.manual)
    deps.notices.warn(
      `Only the program was sent. Select “${patch.bank ?? patch.name}” on the synth, or enter its MSB and LSB under Devices, Instruments.`,
      { key: 'patch bank' },
    );
  else deps.notices.dismiss('patch bank');
  current.edit(
    'Set program',
    (song) =>
      withSound(song, findTrack(song, track.id) ?? track, part, {
        ...sound,
        manualBank: manualBankOf(sound),
      }),
    `patch ${track.id} ${part}`,
  );
}
