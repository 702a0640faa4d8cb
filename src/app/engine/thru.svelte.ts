import type { InputFilter, Player } from '../../protocol/players.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggio.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { isConductor, ownChannels } from '../../song/notes.ts';
import { findTrack, makeTrack, settingsIn, type Track } from '../../song/song.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { LiveTakes } from '../recording/live.svelte.ts';
import type { Remote } from '../remote/remote.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import type { PortFrame } from './port-frame.svelte.ts';

/** The channel on which live playing joins a track. A track on many channels, or none yet, keeps the player's own. */
function liveChannel(track: Track): number | undefined {
  const channels = ownChannels(track);
  return track.settings.channel ?? (channels.length === 1 ? channels[0] : undefined);
}

/** Decides which playing belongs to which track, and where it is heard. The port frame and the worker do the passing on. */
export class Thru {
  readonly enabled;
  /** Whether the computer's keys play the selected track. */
  computerKeys = $state(false);
  /** There is always one. */
  readonly players: readonly Player[];

  constructor(
    preferences: Preferences,
    private readonly current: Current,
    private readonly devices: Devices,
    portFrame: PortFrame,
    liveTakes: LiveTakes,
    remote: Remote,
  ) {
    this.enabled = preferences.define('thru', true);
    /** The track that the computer's keys play. */
    let typedId: number | undefined;
    const latest: readonly Player[] = $derived.by(() => {
      const { song, liveTracks, selectedTrack } = current;
      const input = devices.input.value || undefined;
      // During a take they stay with the track that it records them on.
      if (!liveTakes.recording) {
        const playable = selectedTrack && !isConductor(song, selectedTrack);
        typedId =
          playable && (this.computerKeys || liveTracks.includes(selectedTrack))
            ? selectedTrack.id
            : undefined;
      }
      const typed = findTrack(song, typedId);
      const players = liveTracks.map((track, index) => {
        const { device = input, channel: inputChannel, low, high } = track.settings.input ?? {};
        const noSysexFrom = liveTracks
          .slice(0, index)
          .map(({ settings }) => settings.input?.device ?? input ?? '');
        const computerKeys = track === (typed ?? liveTracks[0]) ? 'also' : undefined;
        return this.playerOf(track, { input: device, inputChannel, low, high, noSysexFrom, computerKeys });
      });
      if (players.length === 0) {
        const heard =
          this.enabled.value && (input !== undefined || liveTakes.recording || (this.computerKeys && !typed));
        const device = heard ? devices.output : undefined;
        players.push({
          input,
          device,
          notFrom: devices.inputsOf(devices.output),
          transpose: current.transpose || undefined,
          drums: current.transpose ? drumChannels(song, makeTrack(-1)) : undefined,
          computerKeys: typed ? undefined : 'also',
        });
      }
      return typed && !liveTracks.includes(typed)
        ? [...players, this.playerOf(typed, { computerKeys: 'only' })]
        : players;
    });
    // Every edit makes new objects; the frame and the worker are told only of real changes.
    const text = $derived(JSON.stringify(latest));
    this.players = $derived(JSON.parse(text));
    // A control that is about to be learnt is not meant for a synth, and could not take its value back afterwards.
    $effect(() =>
      portFrame.setThru({ players: remote.learnRequest ? [] : this.players, except: remote.controls }),
    );
  }

  private playerOf(track: Track, filter: InputFilter): Player {
    const {
      current: { song, armedTracks, transpose },
      devices,
    } = this;
    const { id: trackId, settings } = track;
    const [device, armed] = [devices.of(song, track), armedTracks.includes(track)];
    return {
      ...filter,
      trackId,
      armed,
      device: this.enabled.value ? device : undefined,
      // A synth sounds its own keys already. Only arming a track says that it does not, with Local Control off.
      notFrom: armed ? [] : devices.inputsOf(device),
      withoutKeys: (settings.transposes ?? arpeggiatorOf(settings)) !== undefined,
      channel: liveChannel(track),
      drums: drumChannels(song, track),
      transpose: settingsIn({ ...song, transpose }, track).transpose,
      velocityScale: settings.velocityScale,
    };
  }
}
