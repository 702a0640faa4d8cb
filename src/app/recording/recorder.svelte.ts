import type { TakeSetup } from '../../../worker/recording/journal-writer.ts';
import type { Millis } from '../../common/units.ts';
import {
  findPattern,
  findTrack,
  type Pattern,
  type Song,
  type TickRange,
  withSettings,
} from '../../song/song.ts';
import type { Player } from '../../protocol/players.ts';
import type { TakeMode } from '../../song/take/passes.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import { newId } from '../../store/id.ts';
import { journalHeader } from '../../store/journal-format.ts';
import type { Deps } from '../core.ts';
import type { Report } from '../engine/engine.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { Capture } from './capture.svelte.ts';
import { LiveTake, type LiveTakes } from './live.svelte.ts';
import type { Rescue } from './rescue.svelte.ts';
import { Take } from './take.ts';
import { chooseTarget, patternToRecord } from './target.ts';

const key = 'take';

/** How the next take is made. */
export class TakeOptions {
  readonly mode;
  readonly countInBars;
  /** Whether notes go to the nearest step as they are played. */
  readonly quantise;
  /** The punch range belongs to the open song. It is kept while it is switched off. */
  punch = $state.raw<TickRange>();
  punching = $state(false);

  constructor(preferences: Preferences) {
    this.mode = preferences.define<TakeMode>('recordMode', 'overdub');
    this.quantise = preferences.define('quantiseTakes', false);
    this.countInBars = preferences.define('countInBars', 0);
  }
}

/** One player's share of a recording. */
interface Part {
  readonly player: Player;
  setup: TakeSetup;
  take?: { readonly take: Take; readonly discard: () => Promise<void> };
}

/** Switches recording on and off, and puts the takes that the worker reports into the song. */
export class Recorder {
  /** True while a take is only in memory. */
  unjournaled = false;
  /** Of the latest recording. All its edits merge into one undo step under this. */
  takeId = '';
  /** From the press of Record until the worker has reported the end. `outcome` is the best of its takes'. */
  private recording: { parts: Part[]; played: boolean; outcome?: 'empty' | 'kept' } | undefined;
  /** Set from when the end is asked for until it has been reported. */
  private ending: Promise<void> | undefined;

  constructor(
    private readonly deps: Deps<
      'current' | 'devices' | 'engine' | 'notices' | 'playhead' | 'portFrame' | 'thru' | 'transport' | 'view'
    >,
    private readonly options: TakeOptions,
    private readonly live: LiveTakes,
    private readonly capture: Capture,
    private readonly rescue: Rescue,
  ) {
    const { engine, current, transport, notices } = deps;
    engine.reports.on((report) => this.receive(report));
    engine.restarted.on(() => {
      if (!this.recording) return;
      this.end();
      notices.warn(
        'The take ends where the playback engine failed. To get all that you played, undo the take and press Capture in the Takes tab.',
        { key, lasting: true },
      );
    });
    transport.interrupted.on(() => void this.finish());
    current.replaced.on(() => ([options.punch, options.punching] = [undefined, false]));
  }

  /** Starts a take, or ends one and lets the song play on. */
  toggle(pressedAt: Millis = this.deps.engine.now()): void {
    if (this.ending) void this.ending.then(() => this.toggle(pressedAt));
    else if (!this.recording) this.begin(pressedAt);
    // The start that is being waited for was only for the take.
    else void (this.deps.transport.preparing ? this.deps.transport.pause() : this.finish());
  }

  /** Ends recording, and resolves once all that was played before this call is in the song. */
  async finish(): Promise<void> {
    const { engine } = this.deps;
    if (!this.recording) return;
    await (this.ending ??= Promise.all([engine.call('endRecording'), engine.drain()]).then(() => {
      // The report has ended it already, unless there is no worker.
      this.end();
      this.ending = undefined;
    }));
  }

  /** The open song with everything played up to this call, whether the take has just been stopped or goes on. */
  async songSoFar(): Promise<Song> {
    if (this.recording) await this.deps.engine.drain();
    return (this.recording?.parts ?? []).reduce(
      (song, { take }) => take?.take.preview(song) ?? song,
      this.deps.current.songSoFar,
    );
  }

  private begin(pressedAt: Millis): void {
    const { devices, portFrame, notices, transport, engine, thru } = this.deps;
    const { players } = thru;
    const missing = players.find(({ input }) => !devices.inputs.some((name) => (input ?? name) === name));
    if (devices.access === 'unasked') portFrame.requestMidi();
    else if (missing && devices.settled && !thru.computerKeys)
      notices.warn(
        `${missing.input ?? 'A MIDI keyboard'} is not connected, so there is nothing to record yet.`,
        { key },
      );
    if (transport.preparing) void transport.pause();
    const id = (this.takeId = newId());
    const parts = players.map((player) => ({
      player,
      setup: this.setUp(id, player, patternToRecord(this.deps, player)),
    }));
    const setups = parts.map(({ setup }) => setup);
    const silent = this.options.mode.value === 'replace';
    const into = setups.flatMap(({ target: { id: trackId, pattern } }) =>
      trackId === undefined || pattern === undefined ? [] : { trackId, pattern, silent },
    );
    const silenced = setups.flatMap(({ target }) =>
      silent && target.pattern === undefined ? (target.id ?? []) : [],
    );
    this.recording = { parts, played: false };
    this.live.list = setups.map(({ target }) => new LiveTake(this.deps.playhead, target));
    void engine.call(
      'record',
      { silenced, punch: setups.find(({ plan }) => plan.punch)?.plan.punch, into },
      setups,
      pressedAt,
    );
    void transport.play(this.options.countInBars.value);
  }

  private setUp(id: string, player: Player, pattern: Pattern | undefined): TakeSetup {
    const { deps, options } = this;
    const { current } = deps;
    const punch = options.punching && !pattern ? options.punch : undefined;
    const { target, channel } = chooseTarget(deps, player);
    const quarter = tempoMap(current.song).tickAtQuarters(1);
    const { stepLength = quarter / 4 } = pattern ?? findTrack(current.song, target.id)?.settings ?? {};
    const quantise = options.quantise.value ? stepLength : undefined;
    return {
      header: journalHeader(id, Date.now(), current),
      plan: { mode: options.mode.value, quarter, punch, channel, quantise },
      target: pattern ? { ...target, pattern: pattern.id } : target,
      filter: player,
    };
  }

  private receive(report: Report): void {
    const { recording, deps } = this;
    if (!recording) return;
    recording.played ||= report.inputs.some(({ performed }) => performed);
    for (const update of report.takes) {
      const part = recording.parts[update.part];
      if (!part.take) {
        const { setup, player } = part;
        part.setup = { ...setup, header: { ...setup.header, id: update.id } };
        // After a jump or a launch the player is still playing, and that is the next take.
        if (update.group !== this.takeId || update.pattern !== setup.target.pattern) {
          const pattern = findPattern(findTrack(deps.current.song, setup.target.id), update.pattern);
          part.setup = this.setUp(update.id, player, pattern);
          void deps.engine.call('describeTake', update.part, part.setup);
        }
        const live = new LiveTake(deps.playhead, part.setup.target);
        this.live.list = this.live.list.with(update.part, live);
        part.take = {
          take: new Take(deps, live, part.setup, update),
          discard: this.rescue.claim(update.id),
        };
      }
      part.take.take.update(update, report);
      if (update.ended) this.commit(part);
    }
    const taking = recording.parts.some(({ take }) => take);
    if (taking && report.journalFailing && !this.unjournaled)
      deps.notices.error(
        'The browser’s storage is full or unavailable, so this take is held only in memory. Recording goes on: keep this tab open, and export the take when you stop.',
        { key },
      );
    this.unjournaled = taking && report.journalFailing;
    if (report.events.some(({ kind }) => kind === 'record-end')) this.end();
  }

  private end(): void {
    const { recording, deps } = this;
    if (!recording) return;
    for (const part of recording.parts) this.commit(part);
    this.live.list = [];
    [this.recording, this.unjournaled] = [undefined, false];
    if (!recording.played || recording.outcome === 'kept') return;
    const cause = recording.outcome
      ? 'Nothing was played inside the take'
      : 'The sync source never started the song';
    deps.notices.warn(`${cause}, so the song is unchanged.`, {
      key,
      action: { label: 'Keep it anyway', run: () => this.capture.keep() },
    });
  }

  private commit(part: Part): void {
    const {
      recording,
      rescue,
      deps: { current },
    } = this;
    if (!recording || !part.take) return;
    const { take, discard } = part.take;
    const outcome = take.commit();
    const { kept } = take;
    part.take = undefined;
    recording.outcome = outcome === 'empty' ? (recording.outcome ?? outcome) : 'kept';
    if (outcome === 'empty') return void discard();
    if (outcome === 'failed') return rescue.offer(kept, discard, 'could not be added to the song');
    if (recording.parts.length === 1 || part.player.trackId === undefined)
      current.selectedTrackId = kept.target.id;
    // An editor that showed a pattern would hide the take.
    if (kept.target.id !== undefined && kept.target.pattern === undefined)
      current.choosePattern(kept.target.id, undefined);
    if (kept.log.channels.size > 1) this.offerChannels(kept.target.id);
    void rescue.secure(kept, discard);
  }

  /** The events keep their channels, but a track with a channel of its own plays and exports them all on that one. */
  private offerChannels(id: number | undefined): void {
    const { current, notices } = this.deps;
    const track = findTrack(current.song, id);
    const channel = track?.settings.channel;
    if (!track || channel === undefined) return;
    const run = (): boolean =>
      current.edit('Keep channels', (song) => withSettings(song, track.id, { channel: undefined }));
    notices.warn(
      `The take uses several channels, as MPE does, but its track is set to channel ${channel + 1}.`,
      {
        key,
        action: { label: 'Keep its channels', run },
      },
    );
  }
}
