import { untrack } from 'svelte';
import type { SchedulerApi, SongCommands, WorkerReport } from '../../../worker/scheduler-api.ts';
import { buffersOf, makePatch } from '../../../worker/song-patch.ts';
import { messageOf } from '../../common/text.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import type { InputEvent } from '../../scheduler/live/event-stream.ts';
import type { SchedulerSettings } from '../../scheduler/settings.ts';
import type { SchedulerStatus } from '../../scheduler/status.ts';
import { mixChanges, subjectOf, withChange } from '../../song/live-change.ts';
import { emptySong, type Song } from '../../song/song.ts';
import { moving, type WorkerClient, WorkerEnded } from '../browser/worker-client.ts';
import type { Current } from '../document/current.svelte.ts';
import { Emitter } from '../emitter.ts';
import type { Environment } from '../environment.ts';
import type { Notices } from '../notices.svelte.ts';
import type { Remote } from '../remote/remote.svelte.ts';
import type { SongDumps } from '../sysex/song-dumps.svelte.ts';
import type { Devices } from './devices.svelte.ts';
import type { PortFrame } from './port-frame.svelte.ts';
import { noticeText } from './scheduler-notices.ts';
import type { Thru } from './thru.svelte.ts';
import { Watchdog } from './watchdog.ts';

export type { InputEvent };

export interface Report extends WorkerReport {
  /** The input among `events`. */
  readonly inputs: readonly InputEvent[];
}

/** Preparing a song of millions of events keeps the worker from reporting. */
const GRACE_PER_EVENT: Millis = 0.005;
/** A worker that fails again this soon is not restarted, or a song that breaks it would do so for ever. */
const MIN_LIFE: Millis = 1000;
/** Lets the estimate of the worker's clock rise again, should the clocks part. */
const CREEP: Millis = 0.05;

/** Undefined if the worker has failed. */
type Answer<Name extends keyof SchedulerApi> = Promise<Awaited<ReturnType<SchedulerApi[Name]>> | undefined>;

/** The scheduler worker as the page sees it. It gives the worker the song and the settings, and mirrors its mix. */
export class Engine {
  /** 30 times a second while input comes, and three to five while the song plays. */
  readonly reports = new Emitter<Report>();
  /** Fires when a failed worker has been replaced. The new one is stopped, and its clock starts afresh. */
  readonly restarted = new Emitter();
  /** Fires, ahead of the rest of its report, when the worker has changed to the song that was offered with this serial. */
  readonly changedSong = new Emitter<number>();
  status = $state.raw<SchedulerStatus>({ state: 'stopped', tick: 0, pass: 0, bpm: 120, dumps: [] });
  lookAhead = $state<Millis>(0);
  /** A hidden tab needs a longer look-ahead. */
  hidden = $state(false);

  private worker: WorkerClient<SchedulerApi> | undefined;
  private startedAt = -Infinity;
  /** The serial of the last input reported from this frame. */
  private lastSerial = 0;
  /** The page's clock less the worker's, by the quickest report so far. */
  private offset: Millis = Infinity;
  private sent: { song?: Song; transpose?: number; opened?: number; settings?: SchedulerSettings } = {};
  /** A song with the mix that the worker has, or has been asked for. */
  private mixed = emptySong();
  /** By subject, the last request for a change of the mix, until it is answered. It is newer than any report. */
  private readonly asked = new Map<string, Promise<void>>();
  /** A seek that the worker has yet to answer, and the status that it last gave. */
  private seeking: { tick: Ticks; reported: SchedulerStatus } | undefined;
  private readonly watchdog;
  private readonly settings: SchedulerSettings = $derived.by(() => ({
    ...this.devices.schedulerSettings,
    keys: this.thru.keys,
    remoteControls: this.remote.controls,
    learning: this.remote.learnRequest,
    padLights: this.remote.padLights,
    dumps: this.songDumps.forScheduler,
  }));

  constructor(
    private readonly environment: Environment,
    private readonly current: Current,
    private readonly devices: Devices,
    private readonly portFrame: PortFrame,
    private readonly thru: Thru,
    private readonly remote: Remote,
    private readonly songDumps: SongDumps,
    private readonly notices: Notices,
  ) {
    this.watchdog = new Watchdog(environment.clock, () => this.restart());
    portFrame.started.on(() => {
      this.lastSerial = 0;
      this.link();
    });
    current.edited.on(() => untrack(() => this.sendChanges()));
    this.startWorker();
    portFrame.start();
    $effect(() => this.sendChanges());
    $effect(() => this.tellSurroundings());
    $effect(() => () => this.worker?.terminate());
  }

  /** The time on the worker's clock, or a little before it. */
  now(): Millis {
    return Math.max(0, this.environment.clock.now() - this.offset);
  }

  /** Resolves once all that happened before this call has been reported. */
  drain(): Promise<void> {
    return this.call('drain');
  }

  /** Runs a scheduler command, after any change to the song or the settings. A failure becomes a notice. */
  call<Name extends keyof SchedulerApi>(name: Name, ...args: Parameters<SchedulerApi[Name]>): Answer<Name> {
    untrack(() => this.sendChanges());
    return this.post(name, ...args);
  }

  /** The same for a command about the open song. */
  tell<Name extends keyof SongCommands>(name: Name, ...args: Parameters<SongCommands[Name]>): Promise<void> {
    return this.call(
      name,
      ...([untrack(() => this.current.id), ...args] as unknown as Parameters<SchedulerApi[Name]>),
    );
  }

  /** The status has the new place at once, so that the next key acts there. */
  seek(to: Ticks): void {
    const reported = this.seeking?.reported ?? untrack(() => this.status);
    const seeking = (this.seeking = { tick: Math.max(0, to), reported });
    this.status = { ...reported, tick: seeking.tick };
    void this.tell('seek', to).then(() => {
      if (this.seeking === seeking) [this.status, this.seeking] = [seeking.reported, undefined];
    });
  }

  /** Says what the worker has changed to by itself, just before the page opens it too. */
  catchUp(has: { song: Song; transpose: number; opened: number }): void {
    [this.sent, this.mixed] = [{ ...this.sent, ...has }, has.song];
    this.asked.clear();
    void this.post('catchUp');
  }

  private async post<Name extends keyof SchedulerApi>(
    name: Name,
    ...args: Parameters<SchedulerApi[Name]>
  ): Answer<Name> {
    try {
      return await this.worker?.call(name, ...args);
    } catch (error) {
      if (!(error instanceof WorkerEnded)) this.notices.error(messageOf(error), { key: 'scheduler' });
      return undefined;
    }
  }

  private sendChanges(): void {
    const { songHeard: song, transpose, opened } = this.current;
    const { sent, settings } = this;
    this.sent = { song, transpose, opened, settings };
    if (settings !== sent.settings) void this.post('configure', settings);
    if (song === sent.song && transpose === sent.transpose && opened === sent.opened) return;
    const patch = { ...makePatch(song, sent.song), transpose };
    const moved = moving(patch, buffersOf(patch));
    const mix = mixChanges(this.mixed, song);
    this.mixed = song;
    if (opened !== sent.opened) {
      this.asked.clear();
      return void this.post('load', this.current.id, moved);
    }
    const answer = this.post('edit', moved, mix);
    for (const subject of mix.map(subjectOf)) {
      this.asked.set(subject, answer);
      void answer.then(() => this.asked.get(subject) === answer && this.asked.delete(subject));
    }
  }

  private tellSurroundings(): void {
    void this.post('setSurroundings', { isolated: this.devices.isolated ?? true, hidden: this.hidden });
  }

  private startWorker(): void {
    this.startedAt = this.environment.clock.now();
    [this.sent, this.offset] = [{}, Infinity];
    this.watchdog.pause();
    this.worker = this.environment.scheduler({
      onPush: (report) => this.receive(report),
      onCrash: () => this.restart(),
    });
  }

  /** Linking makes the frame release the old worker's notes, and the worker those that the old frame held. */
  private link(): void {
    const { port1, port2 } = this.environment.browser.channel();
    this.worker?.sendPorts(port1);
    this.portFrame.post({ type: 'link', lastSerial: this.lastSerial }, port2);
  }

  private restart(): void {
    const { tick } = this.status;
    const hopeless = this.environment.clock.now() - this.startedAt < MIN_LIFE;
    this.worker?.terminate();
    this.seeking = undefined;
    this.status = { ...this.status, state: 'stopped', dumps: [] };
    if (hopeless) this.watchdog.pause();
    else this.startWorker();
    this.link();
    this.restarted.emit();
    if (hopeless) {
      const action = { label: 'Try again', run: () => this.restart() };
      return this.notices.error('The playback engine keeps failing. Your song is safe.', {
        key: 'scheduler',
        action,
      });
    }
    this.tellSurroundings();
    void this.tell('seek', tick);
    this.notices.error(
      'The playback engine failed and was restarted. Notes were released, and your song is safe.',
      { key: 'scheduler' },
    );
  }

  private receive(report: WorkerReport): void {
    const { notices } = this;
    const events = this.sent.song?.tracks.reduce((sum, { events }) => sum + events.length, 0) ?? 0;
    const inputs = report.events.filter((event) => event.kind === 'input');
    this.watchdog.reset(events * GRACE_PER_EVENT);
    this.offset = Math.min(this.offset + CREEP, this.environment.clock.now() - report.time);
    this.lastSerial = inputs.at(-1)?.serial ?? this.lastSerial;
    if (this.seeking) this.seeking.reported = report.status;
    this.status = this.seeking ? { ...report.status, tick: this.seeking.tick } : report.status;
    this.lookAhead = Math.round(report.lookAhead);
    for (const notice of report.notices)
      if (notice.kind === 'changed-song') this.changedSong.emit(notice.serial);
    for (const text of report.notices.map((notice) => noticeText(notice, this.current)))
      if (text && !notices.list.some((shown) => shown.text === text)) notices.warn(text);
    for (const { change } of report.changes) {
      if (this.asked.has(subjectOf(change))) continue;
      this.mixed = withChange(this.mixed, change);
      this.current.mirror(change);
    }
    if (report.changes.length > 0)
      void this.call('acknowledgeChanges', Math.max(...report.changes.map(({ serial }) => serial)));
    this.reports.emit({ ...report, inputs });
  }
}
