import { untrack } from 'svelte';
import type { Ticks } from '../../common/units.ts';
import { BUILT_IN_CLICK, BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import { TEMPO_SCALE } from '../../scheduler/settings.ts';
import { portChanges } from '../../song/gear/ports.ts';
import { hasNotes } from '../../song/notes.ts';
import type { TickRange } from '../../song/song.ts';
import { lapOf } from '../../song/take/laps.ts';
import { closingBarLine } from '../../song/time/bar-bounds.ts';
import { fileLoop } from '../../song/time/ending.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { same } from '../../store/same.ts';
import type { SongDocument } from '../../store/song-document.ts';
import type { Current } from '../document/current.svelte.ts';
import { Emitter } from '../emitter.ts';
import type { Environment } from '../environment.ts';
import type { Notices } from '../notices.svelte.ts';
import type { LiveTakes } from '../recording/live.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import type { Engine } from './engine.svelte.ts';
import type { PortFrame } from './port-frame.svelte.ts';

export { TEMPO_SCALE };

const BARS_IN_EMPTY_LOOP = 4;

type LoopSettings = Pick<SongDocument, 'loop' | 'looping' | 'loopFollows'>;

/** Play, stop, seek and loop, as the screen, the keys and the remote use them. */
export class Transport {
  /** Fires when the song has played to its end. */
  readonly ended = new Emitter();
  /** Fires on Pause, Stop and Panic, and when the song closes. */
  readonly interrupted = new Emitter();
  /** The loop's place is kept while it is switched off. */
  loop = $state.raw<TickRange>();
  looping = $state(false);
  /** True while the loop is the app's, at the file's loop points or around the whole song, and not one that the user set. */
  loopFollows = $state(false);
  tempoScale = $state(1);
  /** Meanwhile the position cannot be moved. */
  readonly recording = $derived.by(() => this.liveTakes.recording);
  /** What Play is waiting for, as the screen says it: the devices, the click's audio output, or the synth. */
  preparing = $state<'Connecting' | 'Starting' | 'Loading synth'>();
  /** Anything but stopped: playing, counting in, or waiting for the sync source. */
  readonly running = $derived.by(() => this.engine.status.state !== 'stopped');
  readonly activeLoop = $derived(this.looping ? this.loop : undefined);

  /** Where Stop returns to. Before a loop that is not the user's, that is the introduction. */
  readonly top = $derived.by(
    () => (this.loopFollows ? undefined : this.activeLoop?.start) ?? this.current.cue.start ?? 0,
  );

  /** Whether the loop is the one that a song of patterns has by itself. */
  private readonly automatic = $derived.by(() => {
    const { song } = this.current;
    const whole = this.loopFollows && this.activeLoop?.start === 0;
    return (
      whole && song.tracks.some(({ patterns }) => patterns?.length) && this.activeLoop?.end === lapOf(song)
    );
  });

  private stopAt: Ticks | undefined;
  /** Counts presses, so that a Stop overtakes a Play that is still preparing. */
  private presses = 0;
  private lastCommand = Promise.resolve();

  constructor(
    { browser }: Environment,
    private readonly current: Current,
    private readonly devices: Devices,
    private readonly portFrame: PortFrame,
    private readonly engine: Engine,
    private readonly liveTakes: LiveTakes,
    private readonly notices: Notices,
  ) {
    engine.restarted.on(() => {
      this.sendRange();
      this.setTempoScale(this.tempoScale);
    });
    engine.reports.on((report) => report.notices.some(({ kind }) => kind === 'ended') && this.ended.emit());
    const busy = $derived(
      this.running ||
        !!engine.status.startsAt ||
        engine.status.dumps.length > 0 ||
        devices.sync.value.kind !== 'internal',
    );
    $effect(() => {
      // Moving the loop would cut a take in two, unless the take runs on over it.
      const hasPatterns = current.song.tracks.some(({ patterns }) => patterns?.length);
      const whole = this.loopFollows && (!this.recording || hasPatterns) ? this.wholeSong() : undefined;
      const before = untrack(() => this.loop);
      if (whole && !same(whole, before)) this.loop = whole;
    });
    $effect(() => {
      void [this.loop, this.automatic, current.earlyEnd, current.cue];
      untrack(() => this.sendRange());
    });
    $effect(() => (busy ? browser.stayAwake() : undefined));
  }

  async play(countInBars = 0): Promise<void> {
    const { devices, engine, portFrame } = this;
    const press = ++this.presses;
    /** Resolves to whether this press still stands. */
    const waitFor = async (what: Transport['preparing'], ready: Promise<void>): Promise<boolean> => {
      this.preparing = what;
      await ready;
      return press === this.presses;
    };
    // Any sooner, the song would start on the built-in synth, and the gear would miss its opening.
    if (!devices.settled && !this.running) {
      // The drain makes sure that the worker has heard of the devices too.
      const connected = portFrame.settled().then(() => engine.drain());
      if (!(await waitFor('Connecting', connected))) return;
    }
    const clicks = devices.metronome.value || countInBars > 0 || this.current.cue.countIn;
    const waking = clicks && devices.click.value.device === BUILT_IN_CLICK && portFrame.wakeAudio();
    if (waking && !this.running && !(await waitFor('Starting', waking))) return;
    if (this.playsOnBuiltInSynth()) {
      const loaded = portFrame.loadSynth();
      // A take must not wait for a download: the player has already started.
      if (devices.synth !== 'ready' && !this.recording && !(await waitFor('Loading synth', loaded))) return;
    }
    this.preparing = undefined;
    await (this.lastCommand = engine.call('play', countInBars));
  }

  pause(): Promise<void> {
    return this.halt('pause');
  }

  async toggle(): Promise<void> {
    // Straight after Stop, the state on hand still says that the song is playing.
    for (let awaited; awaited !== this.lastCommand;) await (awaited = this.lastCommand);
    return this.running || this.preparing ? this.pause() : this.play();
  }

  stop(): Promise<void> {
    return this.halt('stop');
  }

  panic(): Promise<void> {
    this.portFrame.post({ type: 'release-thru' });
    return this.halt('panic');
  }

  seek(tick: Ticks): void {
    if (this.mayMove()) this.engine.seek(tick);
  }

  /** Jumps at the next bar line, or at once while stopped. */
  queue(tick: Ticks): void {
    if (this.mayMove()) void this.engine.tell('jumpAtNextBar', tick);
  }

  /** Sets the loop and switches it on. Without a range, removes it. */
  setLoop(range: TickRange | undefined): void {
    [this.loop, this.looping, this.loopFollows] = [range, range !== undefined, false];
    if (range && this.liveTakes.repeats)
      this.notices.info('This take runs on. The loop begins when it ends.');
    this.sendRange();
  }

  /** Loops between the file's loop points, or the whole song, whatever its length becomes. An empty one gets a few bars, which stay. */
  loopSong(): void {
    const whole = this.wholeSong();
    this.loop = whole ?? { start: 0, end: meterMap(this.current.song).tickAt(BARS_IN_EMPTY_LOOP + 1) };
    [this.looping, this.loopFollows] = [true, whole !== undefined];
    this.sendRange();
  }

  /** With no loop set, loops the whole song. */
  toggleLoop(): void {
    if (!this.loop) return this.loopSong();
    this.looping = !this.looping;
    this.sendRange();
  }

  /** Ends the song before a tick, as when one pattern is played singly. Without one, plays to the end again. */
  endAt(tick: Ticks | undefined): void {
    this.stopAt = tick;
    this.sendRange();
  }

  setTempoScale(scale: number): void {
    this.tempoScale = Math.min(TEMPO_SCALE.max, Math.max(TEMPO_SCALE.min, scale));
    void this.engine.call('setTempoScale', this.tempoScale);
  }

  /** Takes up the loop of a song that has just been opened. */
  reset({ loop, looping, loopFollows = false }: LoopSettings): void {
    this.loopFollows = loopFollows;
    [this.loop, this.looping, this.stopAt] = [loop, looping && loop !== undefined, undefined];
    this.sendRange();
    this.interrupt();
  }

  private wholeSong(): TickRange | undefined {
    const { song, end } = this.current;
    return end > 0 ? (fileLoop(song, end) ?? { start: 0, end: closingBarLine(song, end) }) : undefined;
  }

  private halt(command: 'pause' | 'stop' | 'panic'): Promise<void> {
    this.lastCommand = this.engine.call(command);
    this.interrupt();
    return this.lastCommand;
  }

  private playsOnBuiltInSynth(): boolean {
    const { song, liveTracks } = this.current;
    if (this.devices.byChannel.includes(BUILT_IN_SYNTH)) return true;
    return song.tracks.some((track) => {
      const sounds = liveTracks.includes(track) || hasNotes(track);
      const ports = [undefined, ...new Set(portChanges(track.events).map(({ port }) => port))];
      return sounds && ports.some((port) => this.devices.of(song, track, port) === BUILT_IN_SYNTH);
    });
  }

  private interrupt(): void {
    this.presses++;
    this.preparing = undefined;
    this.interrupted.emit();
  }

  private mayMove(): boolean {
    if (this.recording) this.notices.info('Stop recording before you move the playhead.');
    return !this.recording;
  }

  private sendRange(): void {
    const { activeLoop: loop, stopAt, top, current } = this;
    void this.engine.tell('setRange', {
      loop,
      automatic: this.automatic,
      stopAt,
      top,
      end: current.earlyEnd,
      countIn: current.cue.countIn,
    });
  }
}
