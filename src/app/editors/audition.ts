import type { Millis } from '../../common/units.ts';
import { channelOf, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { settingsIn, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';

/** Sounds one note as the track would play it. */
export function audition(
  { current, devices, engine }: Deps<'current' | 'devices' | 'engine'>,
  track: Track,
  key: number,
  velocity = 100,
  channel = trackChannel(track),
  length: Millis = 200,
): void {
  const transpose = drumChannels(current.song, track).includes(channel)
    ? 0
    : settingsIn(current.song, track).transpose;
  const message = routedMessage(
    { ...track.settings, transpose, drums: [] },
    Status.noteOn | channel,
    key,
    velocity,
  );
  if (message)
    void engine.call(
      'audition',
      devices.of(current.song, track, undefined, channelOf(message[0])),
      message,
      length,
    );
}
