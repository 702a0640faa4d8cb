import type { Millis } from '../../common/units.ts';
import { lyricsOf } from '../../smf/lyrics.ts';
import { barLineFrom, LOOP_MARKER } from '../../song/time/ending.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { Deps } from '../core.ts';
import { type Section, sectionsOfSong } from '../editors/song-sections.ts';
import {
  absence,
  devicesFor,
  entryDevices,
  IN_ANOTHER_TAB,
  routesOf,
  syncedDevices,
} from '../setlist/needs.ts';
import type { SetlistPlayer } from '../setlist/setlist.svelte.ts';

/** Where the show is, and what is wrong with it, as the Stage screen tells them. */
export class Stage {
  constructor(
    private readonly deps: Deps<'current' | 'devices' | 'engine' | 'playhead' | 'remote' | 'transport'> & {
      setlist: SetlistPlayer;
    },
  ) {}

  private readonly meter = $derived.by(() => meterMap(this.deps.current.song));
  /** Just past the readout, which rounding can leave short of its beat. */
  private readonly tick = $derived.by(() => this.deps.playhead.readout + 0.5);
  private readonly routes = $derived.by(() => routesOf(this.deps.current.song));
  /** A device that follows the clock counts only once it has been seen: it may have been left at home. */
  private readonly needed = $derived.by(() => {
    const { devices, setlist } = this.deps;
    const own = entryDevices(setlist.entry, devices);
    const synced = syncedDevices(devices).filter((name) => devices.known.has(name));
    return new Set([...devicesFor(this.routes, devices), ...own, ...synced]);
  });

  readonly lines = $derived.by(() =>
    lyricsOf(this.deps.current.song, this.deps.current.encoding).verses.flatMap(({ lines }) => lines),
  );
  readonly sections: readonly Section[] = $derived.by(() => {
    const { song, info, end } = this.deps.current;
    const markers = info.markers.filter(({ tick, text }) => tick < end && !LOOP_MARKER.test(text));
    return sectionsOfSong(song, markers, end);
  });
  readonly section = $derived(this.sections.findLast(({ start }) => start <= this.tick));
  readonly position = $derived(this.meter.positionAt(this.tick));
  readonly beats = $derived(this.meter.meterAt(this.tick).numerator);
  /** The loop that playing will turn at, if any. */
  readonly loop = $derived.by(() => {
    const { engine, transport } = this.deps;
    const { loop } = engine.status.liveLoop ?? { loop: transport.activeLoop };
    return loop && this.tick < loop.end + 1 ? loop : undefined;
  });
  /** Whether the song's own loop is being left at its end. */
  readonly leaving = $derived.by(() => {
    const { engine, transport } = this.deps;
    return engine.status.liveLoop !== undefined && !this.loop && this.tick < (transport.activeLoop?.end ?? 0);
  });

  /** What comes next, and in how many bars, counting this one. Without a section, it is the song's end. */
  readonly coming: { section?: Section; bars: number } | undefined = $derived.by(() => {
    const { current, engine } = this.deps;
    const { tick, loop, sections, meter, position } = this;
    const at = (to: number): Section | undefined => sections.findLast(({ start }) => start <= to);
    const barsTo = (to: number): number => Math.max(1, meter.positionAt(to - 1).bar - position.bar + 1);
    const { queuedJump } = engine.status;
    if (queuedJump !== undefined) return { section: at(queuedJump), bars: 1 };
    const next = sections.find(({ start }) => start > tick);
    if (next && next.start < (loop?.end ?? Infinity)) return { section: next, bars: barsTo(next.start) };
    if (loop) return { section: at(loop.start) ?? { ...loop, name: 'Loop' }, bars: barsTo(loop.end) };
    return current.end > 0 && !engine.status.launches?.playing.length
      ? { bars: barsTo(barLineFrom(current.song, current.end)) }
      : undefined;
  });

  /** At the tempo that is heard, and with no more turns of a loop. */
  readonly timeLeft: Millis = $derived.by(() => {
    const { current, engine, playhead } = this.deps;
    const tempo = tempoMap(current.song);
    const scale = engine.status.bpm / tempo.bpmAt(engine.status.tick);
    return Math.max(0, tempo.millisAt(current.end) - tempo.millisAt(playhead.readout)) / scale;
  });

  readonly alerts: readonly string[] = $derived.by(() => {
    const { devices, engine, remote } = this.deps;
    if (devices.inAnotherTab) return [IN_ANOTHER_TAB];
    const { kind, ...source } = devices.sync.value;
    const leader = 'device' in source ? source.device : undefined;
    const inputs = [leader, ...remote.controls.map(({ device }) => device)];
    const missing = new Set([
      ...[...this.needed].filter((name) => !devices.outputs.includes(name)),
      ...inputs.flatMap((name) => (name && !devices.inputs.includes(name) ? name : [])),
    ]);
    const alerts = devices.settled ? [...missing].map((name) => `${name} ${absence(this.deps, name)}`) : [];
    if (leader && !missing.has(leader) && engine.status.lock === 'waiting')
      alerts.push(`No ${kind === 'clock' ? 'clock' : 'time code'} from ${leader}`);
    if (devices.isolated === false) alerts.push('Timing is not isolated from the page');
    return alerts;
  });

  /** Loops the section that is playing; or leaves the loop at its end; or takes that back. The song is not changed. */
  toggleLoop(): void {
    const { engine } = this.deps;
    const { section } = this;
    if (this.loop || this.leaving) void engine.tell('leaveLoop');
    else if (section) void engine.tell('loopLive', { start: section.start, end: section.end });
  }
}
