import { Status } from '../midi/messages.ts';
import type { Millis, Ticks } from '../common/units.ts';
import type { LiveChange } from '../song/live-change.ts';
import { loopsOf } from '../song/edit/clips.ts';
import type { Song, TickRange } from '../song/song.ts';
import { EventStream } from './live/event-stream.ts';
import type { Host } from './host.ts';
import type { Launch } from './launching/launches.ts';
import { sendLevels } from './score/levels.ts';
import { describeInput, playLive } from './live/live-input.ts';
import type { PlayRange, SongRange } from './playback.ts';
import { type LaunchTiming, type SchedulerSettings, TEMPO_SCALE } from './settings.ts';
import { playingStatus, type SchedulerStatus } from './status.ts';
import { Studio } from './studio.ts';
import { ClockIn } from './sync/clock-in.ts';
import type { Follower } from './sync/follower.ts';
import { followerTransport, obeyMachineControl } from './sync/sync-in.ts';
import { TimecodeIn } from './sync/timecode-in.ts';
import { type Position, roundTick } from './time/timebase.ts';
import { Transport } from './transport.ts';

export interface RecordingMode {
  /** Tracks to keep quiet, because the take replaces them. */
  readonly silenced: readonly number[];
  /** Given, they are quiet only here. */
  readonly punch?: TickRange;
  /** The patterns that the takes go into. They loop for as long as recording lasts. */
  readonly into?: readonly { readonly trackId: number; readonly pattern: number; readonly silent: boolean }[];
}

/** What the scheduler asks of a setlist. */
export interface SetlistHooks {
  startsAt: Millis | undefined;
  readonly busy: boolean;
  /** Whether a device has had the next song's sounds, so that it is too late to go round again. */
  readonly committed: boolean;
  joining(range: PlayRange): Partial<PlayRange> | undefined;
  prepare(range: PlayRange): void;
  ended(time: Millis): boolean;
  clear(): void;
}

const noSetlist = (): SetlistHooks => ({
  startsAt: undefined,
  busy: false,
  committed: false,
  joining: () => undefined,
  prepare: () => undefined,
  ended: () => false,
  clear: () => undefined,
});

/** The scheduler's commands. Each takes effect at the next `pump`, which the owner calls every few milliseconds, or when `rest` says. */
export class Scheduler {
  readonly stream = new EventStream((event) => this.host.emit?.(event));
  /** Input can have been played this long before it is stamped. */
  maxInputLatency: Millis = 0;
  recording = false;
  /** When the message that is being obeyed was played. */
  obeying: Millis | undefined;
  readonly studio: Studio;
  readonly transport: Transport;
  private readonly setlist: SetlistHooks;
  range: SongRange = {};
  private liveLoop: SchedulerStatus['liveLoop'];
  private follower: Follower | undefined;
  /** Play was pressed, but the sync source has not started. */
  waiting = false;

  constructor(
    private readonly host: Host,
    makeSetlist: (scheduler: Scheduler) => SetlistHooks = noSetlist,
  ) {
    this.studio = new Studio(host);
    this.transport = new Transport(this.studio, host, this.stream);
    this.setlist = makeSetlist(this);
  }

  /** Whether what happens next depends on input, or on the frame's answers. */
  get listening(): boolean {
    const { follower, studio } = this;
    const following = follower !== undefined && follower.lock !== 'waiting';
    return (
      this.recording || following || this.stream.waiting || studio.outlets.connected.some(({ dump }) => dump)
    );
  }

  /** The time up to which all playing has been received. */
  get completeUpTo(): Millis {
    return (this.host.receivedUpTo?.() ?? this.host.now()) - this.maxInputLatency;
  }

  pump(): void {
    const { transport, studio, follower } = this;
    // A source whose pulses are only waiting to be read has not fallen silent.
    follower?.check(this.host.receivedUpTo?.() ?? this.host.now());
    this.setlist.prepare(this.playRange());
    const endedAt = transport.pump(this.playRange(), this.bpmAt(transport.stoppedAt), follower?.pulses);
    if (endedAt !== undefined) {
      follower?.leave();
      this.liveLoop = undefined;
      transport.stoppedAt = this.range.top ?? 0;
      if (!this.setlist.ended(endedAt)) this.host.notify({ kind: 'ended' });
    }
    this.stream.advance(Math.max(this.completeUpTo, this.host.givenUpTo?.() ?? -Infinity));
    studio.chase.prepare();
  }

  playRange(): PlayRange {
    // Time code dictates the position, so there is no loop under it.
    const own =
      this.studio.settings.sync.kind === 'timecode'
        ? { end: this.range.end }
        : { ...this.range, ...this.liveLoop };
    const range = { ...own, endless: this.recording };
    return { ...range, ...this.setlist.joining(range) };
  }

  /** After a pump: the time, at most `limit`, up to which no other is needed unless a command or input comes. */
  rest(limit: Millis): Millis {
    const { studio, transport } = this;
    const playing = transport.playback !== undefined;
    const working =
      this.listening ||
      this.setlist.busy ||
      studio.arpeggios.busy ||
      !studio.chase.prepared ||
      studio.sync.pulses(playing) ||
      (playing && studio.settings.metronome) ||
      studio.outlets.connected.some(({ idle }) => !idle);
    return working ? -Infinity : transport.rest(this.playRange(), limit);
  }

  setLookAhead(lookAhead: Millis): void {
    this.transport.lookAhead = lookAhead;
  }

  /** Stops, and takes up another song at its start. */
  load(song: Song): void {
    this.pause();
    this.setlist.clear();
    this.studio.leaveSong();
    this.takeUp(song, {});
  }

  /** The same for a transport that has stopped already, or is about to start again. */
  takeUp(song: Song, range: SongRange): void {
    [this.range, this.liveLoop] = [range, undefined];
    this.transport.stoppedAt = range.top ?? 0;
    this.studio.load(song);
  }

  /** Takes up a changed version of the song without stopping. */
  edit(song: Song): void {
    this.follow(() => this.studio.edit(song));
  }

  change(change: LiveChange): void {
    this.follow(() => this.studio.change([change]));
  }

  private follow(edit: () => void): void {
    const { studio, transport } = this;
    const before = studio.score;
    edit();
    transport.playback?.refresh();
    sendLevels(studio, before, transport.playback?.scheduledUpTo ?? transport.stoppedAt, !transport.playback);
  }

  setFill(on: boolean): void {
    const { launcher } = this.studio;
    const { playback } = this.transport;
    if (on === launcher.filling) return;
    if (playback) playback.setFill(on);
    else launcher.setFill(on, 0);
  }

  configure(settings: SchedulerSettings): void {
    const changesSource = JSON.stringify(settings.sync) !== JSON.stringify(this.studio.settings.sync);
    if (changesSource) this.pause();
    this.studio.configure(settings);
    const { sync, devices } = settings;
    this.maxInputLatency = Math.max(0, ...Object.values(devices).map(({ inputLatency = 0 }) => inputLatency));
    const Source = { internal: undefined, clock: ClockIn, timecode: TimecodeIn }[sync.kind];
    if (changesSource) this.follower = Source && new Source(followerTransport(this, this.host));
    this.transport.playback?.refresh();
  }

  /** Says which outputs are plugged in. */
  connect(names: readonly string[]): void {
    const { studio, transport } = this;
    for (const name of names) if (!studio.outlets.get(name).connected) transport.playback?.forget(name);
    studio.connect(names);
    transport.playback?.refresh();
  }

  play(countInBars = 0, notBefore?: Millis): void {
    const { transport, follower, range } = this;
    this.endGap();
    if (transport.playback) return;
    if (follower) {
      this.waiting = true;
      if (!this.recording) follower.join();
      return;
    }
    const { end, empty } = this.studio.score;
    const { top = 0, countIn = 0 } = range;
    const atEnd = transport.stoppedAt >= Math.max(end, range.loop?.end ?? 0);
    const tick =
      atEnd && !empty && !this.recording && this.studio.launcher.playing.size === 0
        ? top
        : transport.stoppedAt;
    transport.start(tick, countInBars || (tick <= top ? countIn : 0), notBefore);
  }

  pause(): void {
    this.endGap();
    this.waiting = false;
    this.follower?.leave();
    this.transport.halt(undefined, this.obeying);
    this.endRecording();
  }

  /** Pauses, ends any dump and all launches, and returns to the top. */
  stop(): void {
    this.pause();
    this.studio.outlets.cancelDumps();
    this.studio.launcher.clear();
    this.studio.arpeggios.letGo(false);
    this.studio.transposers.clear();
    this.seek(this.range.top ?? this.range.loop?.start ?? 0);
  }

  seek(tick: Ticks): void {
    const { transport, studio } = this;
    const target = Math.max(0, roundTick(tick));
    this.liveLoop = undefined;
    if (transport.playback && !this.follower) return transport.start(target);
    // Under a sync source, its next pulse or frame starts the song again.
    if (transport.playback) transport.halt();
    transport.stoppedAt = target;
    studio.sync.locate(target, studio.score);
  }

  /** While stopped, this is a seek. */
  jumpAtNextBar(tick: Ticks): void {
    if (this.setlist.committed) return;
    this.liveLoop = undefined;
    if (this.transport.playback) this.transport.playback.jumpAtNextBar(tick);
    else this.seek(tick);
  }

  /** While stopped, they take effect at the start, which goes back to a bar line. */
  launch(launches: readonly Launch[], timing: LaunchTiming): void {
    const { transport, studio } = this;
    const { playback } = transport;
    const { meter } = studio.score;
    if (this.setlist.committed) return;
    playback?.playOn();
    const place = playback && { ...playback.place, loop: this.playRange().loop };
    studio.launcher.request(studio.score, launches, timing, place);
    if (!playback && !this.follower)
      transport.stoppedAt = Math.round(meter.tickAt(meter.positionAt(transport.stoppedAt).bar));
  }

  setRange(loop: TickRange | undefined, stopAt?: Ticks, rest?: SongRange): void {
    const old = this.range.loop;
    if (loop?.start !== old?.start || loop?.end !== old?.end) this.liveLoop = undefined;
    this.range = { ...rest, loop, stopAt };
    if (loop && loop.start === old?.start) this.transport.playback?.wrapInto(loop, old.end);
  }

  /** Loops a range until it is left, or the transport is moved. The song's own loop stays as it is. */
  loopLive(loop: TickRange): void {
    if (!this.recording && !this.setlist.committed) this.liveLoop = { loop };
  }

  /** Plays on when the loop next ends. A second call takes that back. */
  leaveLoop(): void {
    if (!this.recording) this.liveLoop = this.liveLoop || !this.range.loop ? undefined : { loop: undefined };
  }

  setTempoScale(scale: number): void {
    const { transport } = this;
    transport.scale = Math.min(TEMPO_SCALE.max, Math.max(TEMPO_SCALE.min, scale));
    if (!this.follower)
      transport.playback?.timebase.rescale(transport.playback.scheduledUpTo, transport.scale);
  }

  /** After pulses were lost on the way out, tells the devices that follow us where we are. */
  resynchronise(): void {
    const { playback } = this.transport;
    if (!playback) return;
    this.studio.sync.interrupt(playback.reached);
    this.host.notify({ kind: 'skipped-after-stall' });
  }

  /** Until recording ends, which any stop sees to, the song does not. `since` is when Record was pressed. */
  record(mode: RecordingMode, id: string, since: Millis): void {
    [this.recording, this.liveLoop] = [true, undefined];
    this.endGap();
    this.stream.record(this.host.now(), id, since);
    const { playback } = this.transport;
    playback?.playOn();
    // A key from before the take would be heard in it, but not be in it.
    if (!playback) this.studio.transposers.clear();
    for (const into of mode.into ?? []) this.studio.launcher.hold(this.studio.score, into, playback?.place);
    this.silenceForTake(mode);
  }

  /** Ends recording and lets the song play on. A count-in, or the wait for a sync source, was only for the take. */
  punchOut(): void {
    if (this.recording && this.status().state !== 'playing') this.pause();
    this.endRecording();
  }

  /** Pauses, and silences every device, whoever started its notes. */
  panic(): void {
    this.pause();
    this.studio.outlets.cancelDumps();
    this.studio.arpeggios.letGo(true);
    this.studio.outlets.panic();
  }

  /** Takes a message from an input, and returns where in the music it fell, if the song is playing. */
  receive(device: string, bytes: Uint8Array, time: Millis, serial = 0): Position | undefined {
    const { settings } = this.studio;
    const { sync } = settings;
    // After a stall, the loop may have turned since the song was last walked.
    if (this.transport.playback && time > this.transport.sentUpTo && bytes[0] <= Status.sysex) this.pump();
    const input = describeInput({ device, bytes, time, serial }, settings);
    const position = this.stream.input(input);
    playLive(input, this.studio, this.host.now());
    this.obeying = Math.min(input.playedAt, this.host.now());
    if (sync.kind !== 'internal' && sync.device === device) this.follower?.receive(bytes, input.playedAt);
    if (bytes[0] === Status.sysex && settings.obeyMachineControl && !this.follower)
      obeyMachineControl(this, device, bytes);
    this.obeying = undefined;
    return position;
  }

  status(time: Millis = this.host.now()): SchedulerStatus {
    const status = playingStatus(this.transport, this.studio, time, this.waiting);
    return {
      ...status,
      bpm: this.bpmAt(status.tick),
      lock: this.follower?.lock,
      liveLoop: this.liveLoop,
      startsAt: this.setlist.startsAt,
    };
  }

  private endGap(): void {
    this.setlist.startsAt = undefined;
  }

  endRecording(): void {
    if (!this.recording) return;
    this.recording = false;
    this.stream.endRecording(this.obeying ?? this.host.now());
    this.studio.launcher.letGo();
    // The take plays the latched keys from here.
    for (const { trackId } of this.studio.settings.players) this.studio.arpeggios.unlatch(trackId);
    this.silenceForTake({ silenced: [] });
  }

  private silenceForTake(mode: RecordingMode): void {
    const { silenced, punch, into } = mode;
    this.studio.edit(undefined, {
      silenced,
      punch,
      loops: this.recording ? loopsOf(this.studio.score.song) : undefined,
      silencedPatterns: into?.flatMap(({ silent, trackId }) => (silent ? trackId : [])),
    });
    this.transport.playback?.refresh();
  }

  private bpmAt(tick: Ticks): number {
    return (
      this.follower?.bpm ?? this.studio.score.tempo.bpmAt(tick) * (this.follower ? 1 : this.transport.scale)
    );
  }
}
