import { Current } from './document/current.svelte.ts';
import { Devices } from './engine/devices.svelte.ts';
import { Engine } from './engine/engine.svelte.ts';
import { Playhead } from './engine/playhead.svelte.ts';
import { PortFrame } from './engine/port-frame.svelte.ts';
import { offerStartTimes } from './engine/start-time.svelte.ts';
import { Thru } from './engine/thru.svelte.ts';
import { Transport } from './engine/transport.svelte.ts';
import type { Environment } from './environment.ts';
import { Notices } from './notices.svelte.ts';
import { Preferences } from './preferences.svelte.ts';
import { LiveTakes } from './recording/live.svelte.ts';
import { Remote } from './remote/remote.svelte.ts';
import { Trash } from './trash.svelte.ts';
import { SongDumps } from './sysex/song-dumps.svelte.ts';
import { View } from './view.svelte.ts';

/** The parts of the core that a class or function is handed, by name. It can reach no others. */
export type Deps<Name extends keyof Core> = Pick<Core, Name>;

/** The first half of the root: the open song and all that plays it. */
export class Core {
  readonly clock;
  readonly download;
  readonly stayAwake;
  readonly preferences = new Preferences();
  readonly view = new View(this.preferences);
  readonly notices;
  readonly trash;
  readonly current;
  readonly devices;
  readonly portFrame;
  readonly liveTakes = new LiveTakes();
  readonly remote;
  readonly thru;
  readonly songDumps;
  readonly engine;
  readonly transport;
  readonly playhead;

  constructor(environment: Environment) {
    const { preferences, liveTakes } = this;
    ({ download: this.download, stayAwake: this.stayAwake } = environment.browser);
    const clock = (this.clock = environment.clock);
    const notices = (this.notices = new Notices(clock));
    const trash = (this.trash = new Trash(preferences, notices));
    const current = (this.current = new Current(notices));
    const devices = (this.devices = new Devices(preferences, notices, trash));
    const portFrame = (this.portFrame = new PortFrame(environment, devices, notices));
    const remote = (this.remote = new Remote(preferences, current, devices, notices, trash));
    const thru = (this.thru = new Thru(preferences, current, devices, liveTakes));
    const songDumps = (this.songDumps = new SongDumps({ current, devices, notices, preferences }));
    const engine = (this.engine = new Engine(
      environment,
      current,
      devices,
      portFrame,
      thru,
      remote,
      songDumps,
      notices,
    ));
    this.transport = new Transport(environment, current, devices, portFrame, engine, liveTakes, notices);
    offerStartTimes(current, devices, engine, notices);
    this.playhead = new Playhead(clock, preferences, current, devices, engine);
  }
}
