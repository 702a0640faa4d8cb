import type { RecordingSetup } from '../../../worker/recording/recordings.ts';
import type { Millis } from '../../common/units.ts';
import { findMeta, Meta } from '../../song/meta.ts';
import { findTrack, type Song, songEnd, type TickRange, withSettings } from '../../song/song.ts';
import { isJam, type StripId, withJam, withStripsHeard } from '../../song/take/jam.ts';
import { hasContent, type KeptRecording, withRecording } from '../../song/take/keep.ts';
import { repeatedUntil } from '../../song/take/laps.ts';
import { withFadersBack } from '../../song/take/moves.ts';
import type { TakeMode } from '../../song/take/passes.ts';
import { RecordingLog, type RecordingUpdate } from '../../song/take/recording-log.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { newId } from '../../store/id.ts';
import { journalHeader, type JournalHeader } from '../../store/journal-format.ts';
import type { Deps } from '../core.ts';
import type { Report } from '../engine/engine.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import type { Capture } from './capture.svelte.ts';
import { FollowedTempo } from './followed-tempo.ts';
import { LiveTake, type LiveTakes } from './live.svelte.ts';
import type { Rescue } from './rescue.svelte.ts';
import { newTakeName, TakeUnderWay, tellSideEffects } from './take.ts';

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

/** A recording on the page, from the press of Record until the worker has reported its end. */
interface UnderWay {
  readonly header: JournalHeader;
  readonly log: RecordingLog;
  readonly takes: Map<number, TakeUnderWay>;
  /** Takes it out of the journal. */
  readonly discard: () => Promise<void>;
  /** Given for a song with no tempo yet, which takes that of the clock that it follows. */
  readonly tempo?: FollowedTempo;
  played: boolean;
  /** The bar up to which the arrangement shows it. */
  shown?: number;
}

/** Switches recording on and off, and puts the takes that the worker reports into the song. */
export class Recorder {
  /** True while a take is only in memory. */
  unjournaled = false;
  private recording = $state.raw<UnderWay>();
  /** By take id, the tracks that have been made for them. */
  private made = $state.raw<RecordingSetup['made']>({});
  /** The strips that a recording has left muted. Their silences are in the song, so the mutes end when it stops. */
  private toggled: readonly StripId[] = [];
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
    current.replaced.on(() => ([options.punch, options.punching, this.toggled] = [undefined, false, []]));
    const described = $derived(this.recording && JSON.stringify(this.setup(this.recording.header)));
    $effect(() => void (described && engine.call('describeRecording', JSON.parse(described))));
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
    const { song, toggled } = this.recording
      ? this.kept(this.recording, this.deps.current.song)
      : { song: this.deps.current.song, toggled: this.toggled };
    return withStripsHeard(song, toggled);
  }

  private begin(pressedAt: Millis): void {
    const { current, devices, portFrame, notices, transport, engine, thru, playhead } = this.deps;
    const { players } = thru;
    const missing = players.find(({ input }) => !devices.inputs.some((name) => (input ?? name) === name));
    if (devices.access === 'unasked') portFrame.requestMidi();
    else if (missing && devices.settled && !thru.computerKeys)
      notices.warn(
        `${missing.input ?? 'A MIDI keyboard'} is not connected, so there is nothing to record yet.`,
        { key },
      );
    if (transport.preparing) void transport.pause();
    this.liftMutes();
    const header = journalHeader(newId(), Date.now(), current);
    const takesTempo =
      devices.sync.value.kind === 'clock' &&
      songEnd(current.song) === 0 &&
      findMeta(current.song, Meta.tempo).length === 0;
    const tempo = takesTempo ? new FollowedTempo() : undefined;
    this.made = {};
    this.recording = {
      header,
      log: new RecordingLog(),
      takes: new Map(),
      discard: this.rescue.claim(header.id),
      tempo,
      played: false,
    };
    const setup = this.setup(header);
    this.live.list = players.map(
      ({ trackId: id }) => new LiveTake(playhead, { id, pattern: setup.patterns[id ?? -1] }),
    );
    this.live.recording = true;
    void engine.call('record', setup, pressedAt);
    void transport.play(this.options.countInBars.value);
  }

  /** A take goes into a track's pattern if an editor shows that, or in the launcher if the track is armed. */
  private setup(header: JournalHeader): RecordingSetup {
    const { options, made } = this;
    const { current, view } = this.deps;
    const { tracks } = current.song;
    const jams = view.editor === 'Launcher';
    const shown = jams
      ? tracks.filter(({ settings }) => settings.armed)
      : view.editor === 'Arrangement' || view.editor === 'Mixer'
        ? []
        : tracks.filter((track) => track === current.selectedTrack);
    return {
      header,
      mode: options.mode.value,
      punch: options.punching ? options.punch : undefined,
      cueTranspose: current.cue.transpose,
      quantise: options.quantise.value,
      jams,
      patterns: Object.fromEntries(shown.map((track) => [track.id, current.patternOf(track)?.id])),
      names: Object.fromEntries(tracks.map((track) => [track.id, current.nameOf(track)])),
      newName: newTakeName(current),
      made,
    };
  }

  private receive(report: Report): void {
    const { recording, deps } = this;
    if (report.status.state === 'stopped' && !recording) this.liftMutes();
    if (!recording) return;
    recording.played ||= report.inputs.some(({ performed }) => performed);
    if (report.recording) this.update(recording, report.recording, report);
    if (report.journalFailing && report.recording && !this.unjournaled)
      deps.notices.error(
        'The browser’s storage is full or unavailable, so this take is held only in memory. Recording goes on: keep this tab open, and export the take when you stop.',
        { key },
      );
    this.unjournaled = report.journalFailing && report.recording !== undefined;
    if (report.events.some(({ kind }) => kind === 'record-end')) this.end();
  }

  private update(recording: UnderWay, update: RecordingUpdate, report: Report): void {
    const { header, log, takes, tempo } = recording;
    const { song } = this.deps.current;
    log.add(update);
    tempo?.add(report);
    for (const { id, target, played } of update.takes) {
      const [own, take] = [
        takes.get(id) ?? new TakeUnderWay(this.deps, header.id, target),
        log.takes.get(id),
      ];
      takes.set(id, own);
      if (take) own.update(take, played, report.ticksPerMilli);
      if (own.made !== this.made[id]) this.made = { ...this.made, [id]: own.made };
    }
    const live = update.takes.flatMap(({ id, ended }) => (ended ? [] : (takes.get(id)?.live ?? [])));
    if (
      live.length > 0 &&
      (live.length !== this.live.list.length || live.some((own, i) => own !== this.live.list[i]))
    )
      this.live.list = live;

    // Drawing makes the browser stamp input late, so the arrangement follows only bar by bar.
    const { open, repeats = false } = update;
    this.live.repeats = repeats;
    const bar = open && meterMap(song).positionAt(open.end).bar;
    if (!open || !bar || (bar === recording.shown && update.spans.length === 0)) return;
    recording.shown = bar;
    const [{ spans }, end] = [log, Math.round(meterMap(song).tickAt(bar + 1))];
    const repeated = repeats ? repeatedUntil(song, end) : song;
    const shown = isJam(spans) ? withJam(repeated, spans, end, update.punch, true) : repeated;
    this.live.song = shown === song ? undefined : shown;
  }

  private kept({ log, takes, tempo }: UnderWay, song: Song): KeptRecording {
    for (const [id, take] of log.takes)
      log.takes.set(id, { ...take, target: { ...take.target, id: takes.get(id)?.live.trackId } });
    return withRecording(tempo?.applyTo(song) ?? song, log, ({ id }) => takes.get(id)?.written ?? []);
  }

  private end(): void {
    const { recording, rescue, live } = this;
    const { current, notices, engine } = this.deps;
    if (!recording) return;
    const { header, log, discard, played } = recording;
    let kept: KeptRecording | undefined;
    current.amend(withFadersBack(current.song, log.moves));
    const failed =
      hasContent(log) && !current.edit('Take', (song) => (kept = this.kept(recording, song)).song, header.id);
    [this.recording, this.unjournaled] = [undefined, false];
    [live.recording, live.repeats, live.list, live.song] = [false, false, [], undefined];
    if (failed) return rescue.offer(recording, discard, 'could not be added to the song');
    if (!kept) {
      const cause =
        log.takes.size > 0 ? 'Nothing was played inside the take' : 'The sync source never started the song';
      const action = { label: 'Keep it anyway', run: () => this.capture.keep() };
      if (played) notices.warn(`${cause}, so the song is unchanged.`, { key, action });
      return void discard();
    }
    const { takes, toggled } = kept;
    this.toggled = toggled;
    if (engine.status.state === 'stopped') this.liftMutes();
    for (const { id, target, log: own } of takes) {
      if (takes.length === 1 || this.made[id] !== undefined) current.selectedTrackId = target.id;
      // An editor that showed a pattern would hide the take.
      if (target.id !== undefined && target.pattern === undefined)
        current.choosePattern(target.id, undefined);
      if (own.channels.size > 1) this.offerChannels(target.id);
    }
    tellSideEffects(this.deps, kept);
    void rescue.secure(recording, discard);
  }

  private liftMutes(): void {
    const { current } = this.deps;
    if (this.toggled.length > 0) current.amend(withStripsHeard(current.song, this.toggled));
    this.toggled = [];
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
