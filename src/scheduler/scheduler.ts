import type { Millis, Ticks } from '../common/units.ts';
import { isNoteOn, Status } from '../midi/messages.ts';
import { LearntFilter } from '../protocol/learnt-filter.ts';
import type { LiveChange } from '../song/live-change.ts';
import { ENDLESS, type Song, songEnd, type TickRange } from '../song/song.ts';
import { barLineAt } from '../song/time/meter-map.ts';
import type { Host } from './host.ts';
import { jamStart } from './launching/jam-start.ts';
import { type Launch, startsPattern } from './launching/launches.ts';
import { describeInput, EventStream } from './live/event-stream.ts';
import { RecordingCommands } from './live/recording-commands.ts';
import type { PlayRange, SongRange } from './range.ts';
import { Resting } from './resting.ts';
import type { EntryProgram } from './score/barred.ts';
import { sendLevels } from './score/levels.ts';
import { noSetlist, type SetlistHooks } from './setlist-hooks.ts';
import { type LaunchTiming, type SchedulerSettings, TEMPO_SCALE } from './settings.ts';
import { playingStatus, type SchedulerStatus } from './status.ts';
import { Studio } from './studio.ts';
import { ClockIn } from './sync/clock-in.ts';
import type { Follower } from './sync/follower.ts';
import { followerTransport, obeyMachineControl } from './sync/sync-in.ts';
import { TimecodeIn } from './sync/timecode-in.ts';
import { roundTick } from './time/timebase.ts';
import { Transport } from './transport.ts';

/** The scheduler's commands. Each takes effect at the next `pump`, which the owner calls every few milliseconds, or when `rest` says. */
export class Scheduler {
  readonly stream: EventStream;
  /** Input can have been played this long before it is stamped. */
  maxInputLatency: Millis = 0;
  /** When the message that is being obeyed was played. */
  obeying: Millis | undefined;
  readonly studio: Studio;
  readonly transport: Transport;
  readonly resting: Resting;
  readonly recorder: RecordingCommands;
  readonly learnt = new LearntFilter();
  private readonly setlist: SetlistHooks;
  range: SongRange = {};
  liveLoop: SchedulerStatus['liveLoop'];
  private follower: Follower | undefined;
  /** Play was pressed, but the sync source has not started. */
  waiting = false;

  constructor(
    private readonly host: Host,
    makeSetlist: (scheduler: Scheduler) => SetlistHooks = noSetlist,
  ) {
    this.studio = new Studio(host);
    this.stream = this.studio.stream;
    this.transport = new Transport(this.studio, host);
    this.resting = new Resting(this.studio, this.transport, host);
    this.recorder = new RecordingCommands(this, host);
    this.setlist = makeSetlist(this);
  }

  get recording(): boolean {
    return this.studio.recording !== undefined;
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
    this.resting.pump();
    const endedAt = transport.pump(this.playRange(), this.bpmAt(transport.stoppedAt), follower?.pulses);
    if (endedAt !== undefined) {
      follower?.leave();
      this.resting.request('all');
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
    const range: SongRange = this.studio.recording?.repeats ? { ...own, loop: undefined } : own;
    return { ...range, ...this.setlist.joining(range) };
  }

  /** After a pump: the time, at most `limit`, up to which no other is needed unless a command or input comes. */
  rest(limit: Millis): Millis {
    const { studio, transport } = this;
    const playing = transport.playback !== undefined;
    const working =
      this.listening ||
      this.setlist.busy ||
      this.resting.waiting ||
      studio.chains.busy ||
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
  takeUp(song: Song, range: SongRange, programs: readonly EntryProgram[] = []): void {
    [this.range, this.liveLoop] = [range, undefined];
    this.transport.stoppedAt = range.top ?? 0;
    this.studio.load(song, programs);
    this.resting.request('all');
  }

  /** Takes up a changed version of the song without stopping. */
  edit(song: Song): void {
    this.takeUpChange(() => this.studio.edit(song));
  }

  change(change: LiveChange): void {
    this.takeUpChange(() => this.studio.change([change]));
  }

  /** Makes a change to the studio, and has playback and the devices' levels take it up. */
  takeUpChange(edit: () => void): void {
    const { studio, transport } = this;
    const [before, { playback }] = [studio.score, transport];
    edit();
    playback?.refresh();
    this.resting.request('edited');
    const moved = sendLevels(studio, before, playback?.scheduledUpTo ?? transport.stoppedAt, !playback);
    for (const move of playback ? moved : [])
      this.recorder.move({ ...move, tick: Math.round(this.status().tick) });
  }

  rearrange(): void {
    this.studio.rearrange();
    this.transport.playback?.refresh();
  }

  setFill(on: boolean): void {
    const { launcher, tick } = this.studio.arranger;
    if (on === launcher.filling) return;
    launcher.setFill(on, Math.ceil(tick));
    this.rearrange();
  }

  configure(settings: SchedulerSettings): void {
    const changesSource = JSON.stringify(settings.sync) !== JSON.stringify(this.studio.settings.sync);
    if (changesSource) this.pause();
    this.studio.configure(settings);
    const { sync, devices } = settings;
    this.maxInputLatency = Math.max(0, ...Object.values(devices).map(({ inputLatency = 0 }) => inputLatency));
    const Source = { internal: undefined, clock: ClockIn, timecode: TimecodeIn }[sync.kind];
    if (changesSource) this.follower = Source && new Source(followerTransport(this, this.host));
    this.resting.request('edited');
    this.transport.playback?.refresh();
  }

  /** Says which outputs are plugged in. */
  connect(names: readonly string[]): void {
    const { studio, transport } = this;
    for (const name of names) if (!studio.outlets.get(name).connected) transport.playback?.forget(name);
    studio.connect(names);
    this.resting.request('edited');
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
    const { score, song, arranger } = this.studio;
    const { empty } = score;
    const end = score.end < ENDLESS ? score.end : songEnd(song);
    const { top = 0, countIn = 0 } = range;
    const atEnd = transport.stoppedAt >= Math.max(end, range.loop?.end ?? 0);
    const tick =
      atEnd && !empty && !this.recording && arranger.launcher.playing.size === 0 ? top : transport.stoppedAt;
    transport.start(tick, countInBars || (tick <= top ? countIn : 0), notBefore);
  }

  pause(): void {
    this.endGap();
    this.waiting = false;
    this.follower?.leave();
    this.recorder.unlatch();
    this.transport.halt(undefined, this.obeying);
    this.recorder.end();
  }

  /** Pauses, ends any dump and all launches, and returns to the top. */
  stop(): void {
    this.studio.unlatch();
    this.pause();
    this.studio.outlets.cancelDumps();
    this.studio.endLaunches();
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
    this.resting.request('all');
  }

  /** While stopped, this is a seek. */
  jumpAtNextBar(tick: Ticks): void {
    if (this.setlist.committed) return;
    this.liveLoop = undefined;
    if (this.transport.playback) this.transport.playback.jumpAtNextBar(() => tick);
    else this.seek(tick);
  }

  /** While stopped, they take effect at the start, which goes back to a bar line. */
  launch(launches: readonly Launch[], timing: LaunchTiming): void {
    const { transport, studio } = this;
    const { arranger } = studio;
    if (this.setlist.committed) return;
    transport.playback?.playOn();
    const from =
      launches.some(startsPattern) && !this.follower
        ? jamStart(studio, transport.playback, this.status().tick)
        : undefined;
    const tick = from === undefined ? transport.playback?.scheduledUpTo : undefined;
    arranger.launcher.request(arranger.arranged, launches, timing, tick, this.playRange().loop);
    if (from !== undefined) {
      this.stream.falseStart(this.host.now());
      return transport.start(from);
    }
    if (!transport.playback && !this.follower)
      transport.stoppedAt = barLineAt(studio.song, transport.stoppedAt);
    this.rearrange();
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

  /** Pauses, and silences every device, whoever started its notes. */
  panic(): void {
    this.studio.live.clear();
    this.pause();
    this.studio.outlets.cancelDumps();
    this.studio.outlets.panic();
  }

  /** Takes a message from an input. `routing` is the serial of the one that thru went by. */
  receive(device: string, bytes: Uint8Array, time: Millis, serial = 0, routing?: number): void {
    const { settings, song, live, routings, recording } = this.studio;
    const players = routings.playersOf(routing);
    const { sync } = settings;
    // After a stall, the loop may have turned since the song was last walked.
    if (this.transport.playback && time > this.transport.sentUpTo && bytes[0] <= Status.sysex) this.pump();
    const { input, played } = describeInput({ device, bytes, time, serial }, settings, players, this.learnt);
    this.stream.input(input);
    if (recording && input.performed) recording.untouched = false;
    if (isNoteOn(bytes[0], bytes[2])) this.resting.hurry();
    // A release ends its key, even if that has been learnt since.
    if (bytes[0] <= Status.sysex)
      for (const own of input.performed ? played : [input]) live.receive(own, song, players);
    this.obeying = Math.min(input.playedAt, this.host.now());
    if (sync.kind !== 'internal' && sync.device === device) this.follower?.receive(bytes, input.playedAt);
    if (bytes[0] === Status.sysex && settings.obeyMachineControl && !this.follower)
      obeyMachineControl(this, device, bytes);
    this.obeying = undefined;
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

  endGap(): void {
    this.setlist.startsAt = undefined;
  }

  private bpmAt(tick: Ticks): number {
    return (
      this.follower?.bpm ?? this.studio.score.tempo.bpmAt(tick) * (this.follower ? 1 : this.transport.scale)
    );
  }
}
