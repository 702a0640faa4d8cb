import { isHoldPedal } from '../../src/midi/messages.ts';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import type { Millis, Ticks } from '../../src/midi/units.ts';
import { emptySong, type Song } from '../../src/song/song.ts';
import { Chase } from './chase/chase.ts';
import type { Host } from './host.ts';
import { compile, type Routing, type Score } from './lanes.ts';
import { AT_ONCE } from './output/outlet.ts';
import { Outlets } from './output/outlets.ts';
import { DEFAULT_SETTINGS, type SchedulerSettings } from './settings.ts';
import { SyncOut } from './sync/sync-out.ts';

/** The song and the gear that it plays on: all that outlasts one run of the transport. */
export class Studio {
  readonly outlets: Outlets;
  readonly sync: SyncOut;
  readonly chase = new Chase();
  /** The ids of tracks that have struck a note since someone last cleared this. */
  readonly activeTracks = new Set<number>();
  settings = DEFAULT_SETTINGS;
  score: Score;

  private replacing: Pick<Routing, 'silenced' | 'punch'> = { silenced: [] };
  /** The devices that have had their reset for this song. */
  private readonly wereReset = new Set<string>();

  constructor(host: Host) {
    this.outlets = new Outlets(host);
    this.sync = new SyncOut(this.outlets, host);
    this.score = this.compile(emptySong());
  }

  load(song: Song): void {
    this.wereReset.clear();
    this.edit(song);
  }

  edit(song: Song = this.score.song, replacing = this.replacing): void {
    this.replacing = replacing;
    this.score = this.compile(song);
    this.chase.follow(this.score.lanes);
  }

  configure(settings: SchedulerSettings): void {
    this.settings = this.sync.settings = settings;
    this.outlets.configure(settings);
    this.sync.update();
    this.edit();
  }

  connect(names: readonly string[]): void {
    for (const name of this.wereReset) if (!names.includes(name)) this.wereReset.delete(name);
    this.outlets.connect(names);
    this.sync.update();
    this.edit();
  }

  /** Drops what is waiting, releases what sounds and stops the clock. */
  silence(): void {
    for (const outlet of this.outlets.connected) outlet.silence();
    this.sync.interrupt(AT_ONCE);
  }

  /** Queues at once what the devices need before playing from a tick. Call it after `silence`. */
  setUp(tick: Ticks, { pedals, resets }: { pedals: boolean; resets: boolean }): void {
    for (const [name, { wants, next }] of this.chase.targetsAt(tick)) {
      const outlet = this.outlets.get(name);
      const { reset } = outlet.settings;
      const needsReset =
        resets && reset !== 'none' && outlet.connected && (tick === 0 || !this.wereReset.has(name));
      const first = needsReset ? [RESETS[reset]] : [];
      if (needsReset) this.wereReset.add(name);
      const has = outlet.state.clone();
      for (const message of [...outlet.sounding.pedalLifts(), ...first]) has.apply(message);
      const changes = has
        .changesTo(wants, next)
        .filter((message) => pedals || !isHoldPedal(message[0], message[1]));
      outlet.setUp([...first, ...changes]);
    }
  }

  /** Brings the devices to the state of a tick at a time, in step with what is already queued. */
  chaseAt(tick: Ticks, time: Millis): void {
    const targets = this.chase.targetsAt(tick);
    for (const outlet of this.outlets.connected) {
      const target = targets.get(outlet.name);
      outlet.defer(time, () =>
        target ? outlet.state.changesTo(target.wants, target.next) : outlet.sounding.pedalLifts(),
      );
    }
  }

  private compile(song: Song): Score {
    return compile(song, { settings: this.settings, known: this.outlets.known, ...this.replacing });
  }
}
