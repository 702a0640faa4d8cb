import type { Millis, Ticks } from '../common/units.ts';
import { AT_REST, registerOf } from '../midi/controllers.ts';
import { channelOf, Control, isChannelStatus, type Message } from '../midi/messages.ts';
import { RESETS } from '../midi/system-exclusive.ts';
import { arpeggiatorOf } from '../song/effects/arpeggiator.ts';
import { deviceFor, soleChannel } from '../song/gear/ports.ts';
import { type LiveChange, mixChanges, subjectOf, withChange } from '../song/live-change.ts';
import { audibility, emptySong, ENDLESS, type Song, type Track } from '../song/song.ts';
import { Chase, type TakenRows } from './chase/chase.ts';
import { deviceChanges } from './chase/device-changes.ts';
import type { DeviceState } from './chase/device-state.ts';
import type { Conditions } from './chase/plan.ts';
import { Chains } from './effects/chains.ts';
import { endOfArpeggio } from './effects/replay.ts';
import { guessGeneralMidi } from './general-midi.ts';
import type { Host } from './host.ts';
import { Arranger } from './launching/arranger.ts';
import type { Launch } from './launching/launches.ts';
import { EventStream } from './live/event-stream.ts';
import { KeyPlacer } from './live/key-placer.ts';
import { LiveKeys } from './live/live-keys.ts';
import { playersOf } from './live/players.ts';
import type { Recording } from './live/recording.ts';
import { Routings } from './live/routings.ts';
import { SentLog } from './live/sent-log.ts';
import type { Outlet } from './output/outlet.ts';
import { AT_ONCE } from './output/pacer.ts';
import { Outlets } from './output/outlets.ts';
import { devicesOf } from './score/devices.ts';
import type { EntryProgram } from './score/barred.ts';
import { levelledOn } from './score/levels.ts';
import { compile, destinationsOf, type Feed, locksAt, type Score } from './score/score.ts';
import { DEFAULT_SETTINGS, type SchedulerSettings } from './settings.ts';
import { SyncOut } from './sync/sync-out.ts';

/** The song and the gear that it plays on: all that outlasts one run of the transport. */
export class Studio {
  readonly outlets: Outlets;
  readonly sync: SyncOut;
  readonly chase = new Chase();
  readonly stream: EventStream;
  readonly arranger = new Arranger();
  readonly routings = new Routings();
  readonly sent: SentLog;
  readonly chains: Chains;
  readonly live: LiveKeys;
  /** By subject, the changes that the page has yet to make. */
  readonly changes = new Map<string, { readonly serial: number; readonly change: LiveChange }>();
  /** By track id, a bit for each channel on which it has struck a note since someone last cleared this. */
  readonly activeTracks = new Map<number, number>();
  settings = DEFAULT_SETTINGS;
  /** Those of the setlist's entry that is cued. */
  programs: readonly EntryProgram[] = [];
  score: Score;
  recording: Recording | undefined;
  /** Whether the walk is under way, so that a change takes effect where that has got to. */
  playing = false;
  /** As the page has it, and with the changes that the page has yet to make. */
  private pageSong = emptySong();
  song = this.pageSong;
  private serial = 0;
  private lastMutes: { mutes: readonly Extract<Launch, { muted: boolean }>[]; time: Millis } | undefined;
  /** The devices that have had their reset for this song. */
  readonly wereReset = new Set<string>();

  constructor(private readonly host: Host) {
    this.outlets = new Outlets(host);
    this.sync = new SyncOut(this.outlets, host);
    this.stream = new EventStream((event) => host.emit?.(event));
    this.sent = new SentLog(host.emit !== undefined);
    this.chains = new Chains(this, () => host.now());
    this.live = new LiveKeys(new KeyPlacer(this, this.chains, () => host.now()), this.stream, this.sent, () =>
      host.now(),
    );
    this.score = this.compile(emptySong());
  }

  /** Comes before another song is loaded, or set up from `has`. */
  leaveSong(outlets = this.outlets.connected, score = this.score, has?: DeviceState): void {
    for (const outlet of outlets) {
      const state = has ?? outlet.state;
      if (outlet.settings.generalMidi !== 'no') state.leaveReset();
      if (!this.isGeneralMidi(outlet, score)) state.doubtEditedPatches();
    }
  }

  load(song: Song, programs: readonly EntryProgram[]): void {
    this.programs = programs;
    this.wereReset.clear();
    this.arranger.launcher.clear();
    this.arranger.reset(0);
    this.changes.clear();
    this.unlatch();
    this.edit(song);
    this.sent.clear();
    for (const [trackId, bytes] of this.score.unsendable)
      this.host.notify({ kind: 'unsendable', trackId, bytes });
  }

  /** The page's song under the mix that is in force here, with the changes that the page asks of that. */
  mixed(song: Song, asked: readonly LiveChange[]): Song {
    for (const change of asked) this.changes.delete(subjectOf(change));
    return [...mixChanges(song, this.song), ...asked].reduce(withChange, song);
  }

  edit(song: Song): void {
    this.pageSong = song;
    if (!this.recording) this.arranger.clearMoves();
    this.update();
  }

  /** Takes up a change to the song, the settings, the devices or the recording. */
  update(): void {
    const { arranger, chains, settings, recording } = this;
    const song = [...this.changes.values()].reduce(
      (changed, { change }) => withChange(changed, change),
      this.pageSong,
    );
    const destinations = destinationsOf(settings, this.outlets.known);
    const deviceOf = (track: Track): string =>
      deviceFor(song, track, destinations, undefined, soleChannel(track));
    const players = playersOf(song, settings, deviceOf, recording !== undefined);
    this.routings.update(players, settings);
    arranger.arrange((this.song = song));
    recording?.follow(players, arranger);
    this.score = this.compile(arranger.songInEffect(recording !== undefined));
    this.chase.follow(this.score);
    this.outlets.used.now = [
      ...devicesOf(this.score),
      ...(settings.metronome ? [settings.click.device] : []),
    ];
    const [tick, isAudible] = [
      this.playing ? Math.ceil(arranger.tick) + chains.shift : undefined,
      audibility(song),
    ];
    for (const track of song.tracks)
      if (track.settings.transposes && !isAudible(track)) chains.home(track.id, tick);
    this.live.follow(song, tick);
    this.sent.follow(song, tick);
  }

  /** Takes up a change to what is launched or looped, and to nothing else. */
  rearrange(): void {
    this.arranger.arrange(this.song);
    const song = this.arranger.songInEffect(this.recording !== undefined);
    if (song !== this.score.song) this.chase.follow((this.score = this.compile(song)));
  }

  /** Carries out the mutes that the launcher has come to, which are heard from a time, and takes up its launches. */
  launched(launches: readonly Launch[], time: Millis = -Infinity): void {
    const mutes = launches.filter((own) => 'muted' in own);
    if (mutes.length === 0) return this.rearrange();
    this.lastMutes = { mutes, time };
    this.change(mutes.map(({ trackId, muted }) => ({ trackId, settings: { muted } })));
  }

  /** The walk runs ahead, so it may have carried out mutes that are still waiting to be heard. */
  endLaunches(): void {
    const { mutes = [], time = -Infinity } = this.lastMutes ?? {};
    this.lastMutes = undefined;
    this.arranger.launcher.clear();
    this.change(
      time > this.host.now()
        ? mutes.map(({ trackId, muted }) => ({ trackId, settings: { muted: !muted } }))
        : [],
    );
  }

  /** Ends latched arpeggios and live transposition. */
  unlatch(): void {
    this.live.unlatch();
    this.chains.clearTransposers();
  }

  recordedPattern(trackId: number): number | undefined {
    return this.recording?.tracks.has(trackId)
      ? this.arranger.launcher.recordedInto.get(trackId)?.pattern
      : undefined;
  }

  change(changes: readonly LiveChange[]): void {
    for (const change of changes) this.changes.set(subjectOf(change), { serial: ++this.serial, change });
    this.update();
  }

  /** The tracks that struck a note since the last call: the id of each, and a bit for each channel. */
  takeActiveTracks(): [id: number, channels: number][] {
    const active = [...this.activeTracks];
    this.activeTracks.clear();
    return active;
  }

  configure(settings: SchedulerSettings): void {
    this.settings = this.sync.settings = settings;
    this.outlets.configure(settings);
    this.sync.update();
    this.update();
  }

  connect(names: readonly string[]): void {
    for (const name of this.wereReset) if (!names.includes(name)) this.wereReset.delete(name);
    const returning = names.map((name) => this.outlets.get(name)).filter(({ connected }) => !connected);
    this.outlets.connect(names);
    for (const outlet of returning) outlet.setUp(outlet.state.wheelReleases());
    this.sendPrograms(returning);
    this.sync.update();
    this.update();
  }

  /** The keys are to have the entry's sounds before Play. */
  sendPrograms(outlets = this.outlets.connected): void {
    for (const outlet of outlets)
      outlet.setUp(this.programs.flatMap(({ device, message }) => (device === outlet.name ? [message] : [])));
  }

  /** Takes note of what thru has passed to a device. What goes into a take is the song's, and not a value to go back to. */
  passedLive(device: string, message: Message): void {
    const outlet = this.outlets.get(device);
    outlet.passedLive(message);
    if (!this.recording && isChannelStatus(message[0])) outlet.state.own?.apply(message);
  }

  /** Drops what is waiting, releases what sounds and stops the clock. */
  silence(): void {
    for (const outlet of this.outlets.connected) outlet.silence();
    this.sync.interrupt(AT_ONCE);
    this.chains.interrupt();
  }

  /** Silences the devices, and returns to rest the wheels that the song has moved. */
  release(): void {
    this.silence();
    for (const outlet of this.outlets.connected) outlet.setUp(outlet.state.wheelReleases());
  }

  /**
   * Queues at once what the devices need before playing from a tick. Call it after `silence`. Only our own
   * `start` waits for them. After a `locate` the transport stays stopped, so wheels and pedals stay at rest.
   */
  setUp(tick: Ticks, purpose: 'start' | 'follow' | 'locate'): void {
    const { arranger } = this;
    if (purpose !== 'locate') {
      arranger.reset(tick);
      arranger.arrange(this.song);
      this.launched(arranger.launcher.start(arranger.arranged, tick));
    }
    const targets = this.chase.targetsAt(tick);
    for (const outlet of this.outlets.connected) {
      const { name, settings, state } = outlet;
      const target = targets.get(name);
      outlet.beforeLive = undefined;
      if (!target || purpose === 'locate') outlet.setUp(state.wheelReleases());
      if (!target) continue;
      const { reset } = settings;
      const needsReset = purpose === 'start' && reset !== 'none' && (tick === 0 || !this.wereReset.has(name));
      const first = needsReset ? [RESETS[reset]] : [];
      if (needsReset) this.wereReset.add(name);
      const has = this.unlocked(outlet, state).clone();
      for (const message of [...outlet.sounding.pedalLifts(), ...first]) has.apply(message);
      const conditions = this.conditionsOf(outlet, purpose !== 'start');
      const changes = deviceChanges(has, target, conditions).filter(
        (message) => purpose !== 'locate' || !(registerOf(message[0], message[1]) in AT_REST),
      );
      outlet.setUp([...first, ...changes]);
    }
  }

  /**
   * Brings the devices to the state of a tick at a time, in step with what is already queued. Given `taken`,
   * it is a jump: that includes the set-up on the tick itself, whose rows are added to it, and takes back what a live
   * player has changed. `feeds` are those that are playing.
   */
  chaseAt(tick: Ticks, time: Millis, feeds: readonly Feed[], taken?: TakenRows, whole?: boolean): void {
    const [targets, { song }] = [this.chase.targetsAt(tick, taken, feeds, whole), this];
    for (const outlet of this.outlets.connected) {
      const target = targets.get(outlet.name);
      const conditions = this.conditionsOf(outlet, true);
      const locks = locksAt(feeds, outlet.name, tick);
      outlet.defer(time, () => outlet.locks.keepOnly(locks));
      outlet.defer(time, () => {
        const releases = [...outlet.sounding.pedalLifts(), ...outlet.state.wheelReleases()];
        if (taken) outlet.beforeLive = undefined;
        const has = this.unlocked(outlet, outlet.beforeLive ?? outlet.state);
        // A fader that has moved since has sent its volume already.
        const moved = song === this.song ? [] : levelledOn(this.score, outlet.name);
        return (target ? deviceChanges(has, target, conditions) : releases).filter(
          ([status, data1]) =>
            registerOf(status, data1) !== Control.volume || !moved.includes(channelOf(status)),
        );
      });
    }
  }

  /** What an outlet's device holds once its locks have returned. Chase knows nothing of locks. */
  unlocked({ locks }: Outlet, state: DeviceState): DeviceState {
    const returns = locks.returns();
    const copy = returns.length > 0 ? state.clone() : state;
    for (const { message } of returns) copy.apply(message);
    return copy;
  }

  conditionsOf(outlet: Outlet, hurried: boolean, score = this.score): Conditions {
    const ownControllers = this.settings.ownControllers.get(outlet.name) ?? [];
    return { generalMidi: this.isGeneralMidi(outlet, score), ownControllers, hurried };
  }

  private isGeneralMidi({ name, settings }: Outlet, score = this.score): boolean {
    if (settings.generalMidi !== 'auto') return settings.generalMidi === 'yes';
    const songSendsReset = score.feeds.some(({ device, hasReset }) => hasReset && device === name);
    return guessGeneralMidi(name, settings, songSendsReset) !== undefined;
  }

  compile(song: Song, programs = this.programs): Score {
    const { settings, outlets, recording } = this;
    const score = compile(song, {
      settings,
      known: outlets.known,
      programs,
      silenced: [],
      ...recording?.silences,
    });
    const arpeggios =
      score.end < ENDLESS ? score.effected.filter((track) => arpeggiatorOf(track.settings)) : [];
    return { ...score, end: Math.max(score.end, ...arpeggios.map((track) => endOfArpeggio(score, track))) };
  }
}
