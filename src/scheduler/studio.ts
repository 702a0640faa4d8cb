import { AT_REST, registerOf } from '../midi/controllers.ts';
import { DRIVER_BUFFER_BYTES } from '../midi/sends.ts';
import { RESETS } from '../midi/system-exclusive.ts';
import type { Millis, Ticks } from '../common/units.ts';
import { type LiveChange, subjectOf, withChange } from '../song/live-change.ts';
import { emptySong, type Song, type TickRange } from '../song/song.ts';
import { Chase, type TakenRows } from './chase/chase.ts';
import { deviceChanges } from './chase/device-changes.ts';
import type { DeviceState } from './chase/device-state.ts';
import { guessGeneralMidi } from './general-midi.ts';
import type { Host } from './host.ts';
import { LaunchedChannels } from './launching/launched-channels.ts';
import { chasedSources, locksAt } from './launching/launched-feeds.ts';
import { Launcher } from './launching/launcher.ts';
import type { LaunchEvent } from './launching/launches.ts';
import { levelledOn } from './score/levels.ts';
import { LiveArpeggios } from './live/live-arpeggios.ts';
import { Transposers } from './live/transposers.ts';
import { compile, type Feed, type Routing, type Score } from './score/score.ts';
import { AT_ONCE, type Outlet } from './output/outlet.ts';
import { Outlets } from './output/outlets.ts';
import { DEFAULT_SETTINGS, deviceSettings, type SchedulerSettings } from './settings.ts';
import { SyncOut } from './sync/sync-out.ts';
import { deviceSysex } from './score/wire-events.ts';

/** The song and the gear that it plays on: all that outlasts one run of the transport. */
export class Studio {
  readonly outlets: Outlets;
  readonly sync: SyncOut;
  readonly chase = new Chase();
  readonly launcher = new Launcher();
  readonly arpeggios = new LiveArpeggios(this);
  readonly transposers = new Transposers(this);
  /** By subject, the changes that the page has yet to make. */
  readonly changes = new Map<string, { readonly serial: number; readonly change: LiveChange }>();
  /** By track id, a bit for each channel on which it has struck a note since someone last cleared this. */
  readonly activeTracks = new Map<number, number>();
  settings = DEFAULT_SETTINGS;
  score: Score;
  /** The loop that playback will turn at. */
  loop: TickRange | undefined;

  /** As the page has it. */
  private song = emptySong();
  private serial = 0;
  private replacing: Omit<Routing, 'settings' | 'known'> = { silenced: [] };
  /** The devices that have had their reset for this song. */
  readonly wereReset = new Set<string>();

  constructor(private readonly host: Host) {
    this.outlets = new Outlets(host);
    this.sync = new SyncOut(this.outlets, host);
    this.score = this.compile(emptySong());
  }

  /** Comes before another song is loaded, or set up from `has`. */
  leaveSong(outlets = this.outlets.connected, score = this.score, has?: DeviceState): void {
    for (const outlet of outlets) {
      const state = has ?? outlet.state;
      state.leaveLevels(levelledOn(score, outlet.name));
      if (!this.isGeneralMidi(outlet, score)) state.doubtEditedPatches();
    }
  }

  load(song: Song): void {
    this.wereReset.clear();
    this.launcher.clear();
    this.changes.clear();
    this.transposers.clear();
    this.arpeggios.letGo(false);
    this.edit(song);
    this.warnOfSysex(song);
  }

  private warnOfSysex(song: Song): void {
    const { host, settings, outlets } = this;
    for (const [trackId, bytes] of this.score.unsendable) host.notify({ kind: 'unsendable', trackId, bytes });
    for (const [device, { longest }] of deviceSysex(song, { output: settings.output, known: outlets.known }))
      if (longest > DRIVER_BUFFER_BYTES && !deviceSettings(settings, device).blockSysex)
        host.notify({ kind: 'long-sysex', device, bytes: longest });
  }

  edit(song = this.song, replacing = this.replacing): void {
    [this.song, this.replacing] = [song, replacing];
    this.score = this.compile(
      [...this.changes.values()].reduce((changed, { change }) => withChange(changed, change), song),
    );
    this.launcher.follow(song);
    this.followChase();
    this.arpeggios.follow();
  }

  change(changes: readonly LiveChange[]): void {
    for (const change of changes) this.changes.set(subjectOf(change), { serial: ++this.serial, change });
    if (changes.length > 0) this.edit();
  }

  /** The tracks that struck a note since the last call: the id of each, and a bit for each channel. */
  takeActiveTracks(): [id: number, channels: number][] {
    const active = [...this.activeTracks];
    this.activeTracks.clear();
    return active;
  }

  /** Makes the mutes among what the launcher has just done. */
  takeMutes(events: readonly LaunchEvent[]): void {
    this.change(
      events.flatMap((event) =>
        event.kind === 'mute' ? { trackId: event.trackId, settings: { muted: event.muted } } : [],
      ),
    );
  }

  configure(settings: SchedulerSettings): void {
    this.settings = this.sync.settings = settings;
    this.outlets.configure(settings);
    this.sync.update();
    this.edit();
  }

  connect(names: readonly string[]): void {
    for (const name of this.wereReset) if (!names.includes(name)) this.wereReset.delete(name);
    const returning = names.map((name) => this.outlets.get(name)).filter(({ connected }) => !connected);
    this.outlets.connect(names);
    for (const outlet of returning) outlet.setUp(outlet.state.wheelReleases());
    this.sync.update();
    this.edit();
  }

  /** Drops what is waiting, releases what sounds and stops the clock. */
  silence(): void {
    for (const outlet of this.outlets.connected) outlet.silence();
    this.sync.interrupt(AT_ONCE);
    this.arpeggios.interrupt(this.host.now());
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
    this.launcher.returnNow();
    this.loop = undefined;
    const targets = this.followChase().targetsAt(tick);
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
      const conditions = { generalMidi: this.isGeneralMidi(outlet), hurried: purpose !== 'start' };
      const changes = deviceChanges(has, target, conditions).filter(
        (message) => purpose !== 'locate' || !(registerOf(message[0], message[1]) in AT_REST),
      );
      const launched = new LaunchedChannels(this.launcher, this.score, [], name, tick);
      outlet.setUp([
        ...first,
        ...launched.allow(changes, purpose === 'locate' ? [] : has.wheelReleases(), has),
      ]);
    }
  }

  /**
   * Brings the devices to the state of a tick at a time, in step with what is already queued. Given `taken`,
   * it is a jump: that includes the set-up on the tick itself, whose rows are added to it, and takes back what a live
   * player has changed. `feeds` are those that are playing.
   */
  chaseAt(tick: Ticks, time: Millis, feeds: readonly Feed[], taken?: TakenRows, whole?: boolean): void {
    const targets = this.followChase().targetsAt(tick, taken, feeds, whole);
    for (const outlet of this.outlets.connected) {
      const target = targets.get(outlet.name);
      const conditions = { generalMidi: this.isGeneralMidi(outlet), hurried: true };
      const launched = new LaunchedChannels(this.launcher, this.score, feeds, outlet.name, tick);
      const locks = locksAt(feeds, outlet.name, tick);
      outlet.defer(time, () => outlet.locks.keepOnly(locks));
      outlet.defer(time, () => {
        const releases = [...outlet.sounding.pedalLifts(), ...outlet.state.wheelReleases()];
        if (taken) outlet.beforeLive = undefined;
        const has = this.unlocked(outlet, outlet.beforeLive ?? outlet.state);
        return launched.allow(target ? deviceChanges(has, target, conditions) : releases, releases, has);
      });
      for (const program of launched.programs) outlet.chooseSound(program, time);
    }
  }

  private followChase(): Chase {
    const { chase, score, launcher, loop } = this;
    chase.follow({ feeds: score.feeds, sources: chasedSources(score, launcher, loop) });
    return chase;
  }

  /** What an outlet's device holds once its locks have returned. Chase knows nothing of locks. */
  unlocked({ locks }: Outlet, state: DeviceState): DeviceState {
    const returns = locks.returns();
    const copy = returns.length > 0 ? state.clone() : state;
    for (const { message } of returns) copy.apply(message);
    return copy;
  }

  isGeneralMidi({ name, settings }: Outlet, score = this.score): boolean {
    if (settings.generalMidi !== 'auto') return settings.generalMidi === 'yes';
    const songSendsReset = score.feeds.some(({ device, hasReset }) => hasReset && device === name);
    return guessGeneralMidi(name, settings, songSendsReset) !== undefined;
  }

  compile(song: Song): Score {
    return compile(song, { settings: this.settings, known: this.outlets.known, ...this.replacing });
  }
}
