// Decides which playing belongs to which track, and where it is heard.
import { type Defaults, Register } from '../../midi/controllers.ts';
import { Control, HOLD_PEDALS } from '../../midi/messages.ts';
import type { InputFilter, Player } from '../../protocol/players.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggiator.ts';
import { partChannels } from '../../song/gear/channels.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { chosenSound } from '../../song/gear/sound.ts';
import { isConductor } from '../../song/notes.ts';
import { levelsOf } from '../../song/render/levels.ts';
import { audibility, findTrack, makeTrack, settingsIn, type Song, type Track } from '../../song/song.ts';
import type { SchedulerSettings } from '../settings.ts';

/** The tracks that keys play and a take goes on: the armed ones, or else one that the user selected. */
export function liveTracksOf(song: Song, chosenId: number | undefined): Track[] {
  const armed = song.tracks.filter(({ settings }) => settings.armed);
  const chosen = findTrack(song, chosenId);
  return armed.length > 0 || !chosen || isConductor(song, chosen) ? armed : [chosen];
}

/** There is always one. */
export function playersOf(
  song: Song,
  { input: mainInput, output, keys, pairs }: Pick<SchedulerSettings, 'input' | 'output' | 'keys' | 'pairs'>,
  deviceOf: (track: Track) => string,
  recording: boolean,
): Player[] {
  const input = mainInput || undefined;
  const inputsOf = (device: string): string[] =>
    [...pairs].flatMap(([own, paired]) => (paired === device ? own : []));
  const isAudible = audibility(song);

  function playerOf(track: Track, filter: InputFilter): Player {
    const { transposes, transpose, velocityScale, armed } = settingsIn(song, track);
    const [device, channels] = [deviceOf(track), partChannels(song, track)];
    // A track on many channels, or none yet, keeps the player's own.
    const channel = track.settings.channel ?? (channels.length === 1 ? channels[0] : undefined);
    const { program, bankMsb, bankLsb } =
      channel === undefined ? track.settings : chosenSound(track, channel);
    const withoutKeys = (arpeggiatorOf(track.settings) ?? transposes) !== undefined;
    const sound: Defaults = {
      [Register.program]: program,
      [Control.bankMsb]: bankMsb,
      [Control.bankLsb]: bankLsb,
    };
    return {
      ...filter,
      trackId: track.id,
      device: keys.thru ? device : undefined,
      // A synth sounds its own keys already. Only arming a track says that it does not, with Local Control off.
      notFrom: armed ? [] : inputsOf(device),
      muted: !isAudible(track, channel),
      withoutKeys,
      withheld: [
        ...Object.keys(sound)
          .map(Number)
          .filter((register) => sound[register] !== undefined),
        ...(withoutKeys ? HOLD_PEDALS : []),
      ],
      levels: levelsOf(song, track),
      channel,
      drums: drumChannels(song, track),
      transpose,
      velocityScale,
    };
  }

  const tracks = liveTracksOf(song, keys.chosen ? keys.selected : undefined);
  const selected = findTrack(song, keys.selected);
  const typed =
    selected && !isConductor(song, selected) && (keys.computer || tracks.includes(selected))
      ? selected
      : undefined;
  const players = tracks.map((track, index) => {
    const { device = input, channel: inputChannel, low, high } = track.settings.input ?? {};
    const noSysexFrom = tracks.slice(0, index).map(({ settings }) => settings.input?.device ?? mainInput);
    const computerKeys = track === (typed ?? tracks[0]) ? 'also' : undefined;
    return playerOf(track, { input: device, inputChannel, low, high, noSysexFrom, computerKeys });
  });
  if (players.length === 0) {
    const heard = keys.thru && (input !== undefined || recording || (keys.computer && !typed));
    players.push({
      input,
      device: heard ? output : undefined,
      notFrom: inputsOf(output),
      transpose: song.transpose || undefined,
      drums: song.transpose ? drumChannels(song, makeTrack(-1)) : undefined,
      computerKeys: typed ? undefined : 'also',
    });
  }
  return typed && !tracks.includes(typed) ? [...players, playerOf(typed, { computerKeys: 'only' })] : players;
}
