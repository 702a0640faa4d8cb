import { untrack } from 'svelte';
import {
  type Launch,
  type LaunchTarget,
  sceneLaunches,
  startsPattern,
} from '../../scheduler/launching/launches.ts';
import { addScene } from '../../song/edit/scenes.ts';
import type { Scene, Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';

/** Asks the worker to launch, and shows what it says is playing and waiting. */
export class Launcher {
  constructor(private readonly deps: Deps<'current' | 'devices' | 'engine' | 'transport' | 'view'>) {
    this.timing = deps.devices.launchTiming;
    let before = new Map<number, LaunchTarget>();
    $effect(() => {
      const { playing } = this;
      for (const [trackId, to] of playing)
        if (typeof to === 'number' && before.get(trackId) !== to) untrack(() => this.open(trackId, to));
      before = playing;
    });
  }

  readonly timing;
  private readonly status = $derived.by(() => this.deps.engine.status.launches);
  /** Changes only when a launch does, and not with each report. */
  private readonly summary = $derived(
    JSON.stringify([
      this.status?.playing.map(({ trackId, pattern }) => [trackId, pattern ?? 'stop']) ?? [],
      this.status?.waiting ?? [],
    ]),
  );
  private readonly state = $derived(JSON.parse(this.summary) as [[number, LaunchTarget][], Launch[]]);
  private readonly playing = $derived(new Map(this.state[0]));
  readonly filling = $derived(this.status?.filling ?? false);
  readonly active = $derived(this.playing.size > 0);

  playingOn({ id }: Track): LaunchTarget {
    return this.playing.get(id) ?? 'arrangement';
  }

  waitingOn({ id }: Track): LaunchTarget | undefined {
    return this.state[1].flatMap((launch) => (launch.trackId === id && 'to' in launch ? [launch.to] : []))[0];
  }

  isPlaying(scene: Scene): boolean {
    return this.inScene(scene, (track) => this.playingOn(track));
  }

  isWaiting(scene: Scene): boolean {
    return this.inScene(scene, (track) => this.waitingOn(track));
  }

  muteWaits({ id, settings }: Track): boolean {
    return this.state[1].some(
      (launch) => launch.trackId === id && 'muted' in launch && launch.muted === !settings.muted,
    );
  }

  launch(track: Track, to: LaunchTarget, timing = this.timing.value): void {
    this.send([{ trackId: track.id, to }], timing);
  }

  launchScene({ patterns }: Scene): void {
    this.send(sceneLaunches(this.deps.current.song, patterns));
  }

  launchAll(to: 'stop' | 'arrangement'): void {
    const { song } = this.deps.current;
    const launched = song.tracks.filter(
      (track) => this.playing.has(track.id) || this.waitingOn(track) !== undefined,
    );
    this.send(to === 'stop' ? sceneLaunches(song, {}) : launched.map(({ id }) => ({ trackId: id, to })));
  }

  /** A second press calls a mute off. */
  toggleMute(track: Track): void {
    const { current, transport } = this.deps;
    const muted = this.muteWaits(track) === !!track.settings.muted;
    if (transport.running) this.send([{ trackId: track.id, muted }]);
    else current.mix(track.id, { muted });
  }

  setFill(on: boolean): void {
    void this.deps.engine.call('setFill', on);
  }

  /** Adds a scene of what is playing now. */
  capture(): void {
    const slots = [...this.playing].flatMap(([id, to]) => (typeof to === 'number' ? [[id, to]] : []));
    this.deps.current.edit('Add scene', (song) => addScene(song, Object.fromEntries(slots)));
  }

  /** What is launched is what Record goes into next. An editor that is showing the track stays where it is. */
  private open(trackId: number, pattern: number): void {
    const { current, view } = this.deps;
    if (trackId !== current.selectedTrackId || view.editor === 'Launcher')
      current.choosePattern(trackId, pattern);
  }

  /** Whether this holds of every track with a pattern in the scene, and there is one. */
  private inScene({ patterns }: Scene, holds: (track: Track) => unknown): boolean {
    const filled = this.deps.current.song.tracks.filter(({ id }) => patterns[id] !== undefined);
    return filled.length > 0 && filled.every((track) => holds(track) === patterns[track.id]);
  }

  private send(launches: readonly Launch[], timing = this.timing.value): void {
    const { engine, transport } = this.deps;
    if (launches.length === 0) return;
    void engine.tell('launch', launches, timing);
    if (!transport.running && launches.some(startsPattern)) void transport.play();
  }
}
