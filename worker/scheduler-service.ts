// All of the scheduler worker but its entry point: the scheduler, its link to the port frame, and the takes.
import type { Millis } from '../src/common/units.ts';
import { Status } from '../src/midi/messages.ts';
import { keySlot, noteOffFor } from '../src/midi/sounding.ts';
import { MAX_SILENCE, type NumberedInput, type TimedBytes } from '../src/protocol/frame-worker.ts';
import { accepts } from '../src/protocol/players.ts';
import type { Host } from '../src/scheduler/host.ts';
import { describeInput } from '../src/scheduler/live/event-stream.ts';
import { AT_ONCE } from '../src/scheduler/output/pacer.ts';
import { Scheduler } from '../src/scheduler/scheduler.ts';
import { LookAhead } from '../src/scheduler/time/look-ahead.ts';
import { emptySong } from '../src/song/song.ts';
import type { Journal } from '../src/store/journal.ts';
import type { Clock } from './clock.ts';
import { FrameLink } from './frame-link.ts';
import { LeftRecord } from './left-record.ts';
import { stepsAround } from './position-steps.ts';
import { Recordings } from './recording/recordings.ts';
import { Remote } from './remote/remote.ts';
import { ReportQueue } from './report-queue.ts';
import type { SchedulerApi, WorkerReport } from './scheduler-api.ts';
import { SongChanger } from './setlist/song-changer.ts';
import { applyPatch, type SongPatch } from './song-patch.ts';

/** The least time between pumps and between pings: while input matters, and otherwise. */
const INTERVALS = { listening: { pump: 5, ping: 25 }, sending: { pump: 10, ping: 900 } };
/** Browsers stretch a repeated timer to this, which would be too late for a live note. */
const SHORTEST_TIMER: Millis = 4;
/** After a command or input, more is likely, and the frame has a record to bring up to date. */
const STAYS_AWAKE: Millis = 200;
/** A pulse is stamped only after it has come in: a byte's time on a cable, and about as much through the browser. */
const PULSE_AGE: Millis = 0.32;

/** A generous guess at how long a song takes to prepare, up to what Stop can be kept waiting. */
const workFor = ({ tracks }: SongPatch): Millis =>
  Math.min(500, tracks.reduce((sum, { events }) => sum + (events?.[0].middle.length ?? 0), 0) / 400);

const isPulse = ([status]: Uint8Array): boolean => status === Status.clock || status === Status.quarterFrame;

/** `connect` takes the port to each new frame. */
export function startSchedulerService(
  clock: Clock,
  journal: Pick<Journal, 'append'>,
  push: (report: WorkerReport) => void,
): { api: SchedulerApi; connect(port: MessagePort): void; dispose(): void } {
  const lookAhead = new LookAhead();
  const queue = new ReportQueue();
  const { events } = queue;
  let changer!: SongChanger;
  /** The serial of the last change reported. */
  let reported = 0;
  let link: FrameLink | undefined;
  let song = emptySong();
  let awakeUntil: Millis = -Infinity;
  let nextStep: Millis = Infinity;
  /** The decision on a live note that the timer was set for. */
  let wakesFor: Millis = Infinity;
  let cancelTimer: (() => void) | undefined;

  const host: Host = {
    now: clock.now,
    aliveAt: () => link?.aliveAt,
    receivedUpTo: () => link?.receivedUpTo,
    givenUpTo: () => link?.givenUpTo,
    send(device, bytes, time, untimed) {
      const returns = outlets.get(device).locks.returns();
      const lockReturns = returns.length > 0 ? returns.map(({ message }) => message) : undefined;
      const heardAfter = outlets.audioLatencyOf(device);
      link?.add({ device, bytes, time, untimed, lockReturns, heardAfter });
      queue.monitor('sent', { device, bytes, time: time + heardAfter });
    },
    notify: (notice) => queue.notify(notice),
    emit(event) {
      if (event.kind === 'input' && isPulse(event.bytes))
        return void (queue.monitoring && events.push(event));
      events.push(event);
      recordings.apply(event, scheduler.stream.run);
    },
  };
  const scheduler: Scheduler = new Scheduler(host, (own) => (changer = new SongChanger(own, host)));
  const remote = new Remote(scheduler, (event) => queue.remote.push(event));
  const { studio } = scheduler;
  const { outlets } = studio;
  const recordings = new Recordings(studio, journal);
  const leftRecord = new LeftRecord(studio);

  function pump(extra: Millis = 0): void {
    scheduler.setLookAhead(lookAhead.at(clock.now()) + extra);
    scheduler.pump();
    if (remote.light()) scheduler.pump();
    link?.route(studio.routings.thru);
    link?.flush(intervals().ping);
    leftRecord.update(clock.now());
  }

  const intervals = (): (typeof INTERVALS)['sending'] =>
    INTERVALS[clock.now() < awakeUntil || scheduler.listening ? 'listening' : 'sending'];

  /** Waking costs more than the work that is done, so the worker sleeps for as long as it can. */
  function sleep(): void {
    const now = clock.now();
    const limit = Math.min(nextStep, queue.deadline, now + (link?.within ?? Infinity));
    const resting = now >= awakeUntil && !queue.hasNews;
    const usual = Math.max(intervals().pump, resting ? scheduler.rest(limit) - now : 0);
    const decision = (wakesFor = studio.chains.nextDecision) - now;
    cancelTimer?.();
    cancelTimer = clock.after(
      Math.ceil(decision < usual + SHORTEST_TIMER ? Math.max(0, decision) : usual),
      turn,
    );
  }

  /** Comes before a command or input, which must find the song where it now is. */
  function wake(): void {
    const slept = clock.now() >= awakeUntil;
    awakeUntil = clock.now() + STAYS_AWAKE;
    if (!slept) return;
    pump();
    sleep();
  }

  function turn(): void {
    try {
      pump();
      const now = clock.now();
      if (now >= nextStep || queue.isDue(now, scheduler.listening)) report();
    } finally {
      sleep();
    }
  }

  function report(): void {
    const time = clock.now();
    const status = scheduler.status(time);
    const reached = scheduler.stream.advance(scheduler.completeUpTo);
    if (scheduler.recording) recordings.cutter.loop = scheduler.playRange().loop;
    const recording = recordings.advance(reached, time);
    const changes = [...studio.changes.values()].filter(({ serial }) => serial > reported);
    reported = Math.max(reported, ...changes.map(({ serial }) => serial));
    const ticksPerMilli = Math.max(0, scheduler.status(time + 1).tick - status.tick);
    const { last: step, nextIn } = stepsAround(status, ticksPerMilli, studio.score.tempo);
    const onStep = time >= nextStep;
    nextStep = time + nextIn;
    push({
      ...queue.take(time),
      time,
      status,
      ticksPerMilli,
      step: onStep ? step : undefined,
      lookAhead: lookAhead.at(time),
      activeTracks: studio.takeActiveTracks(),
      changes,
      recording,
      reached: reached?.tick,
      journalFailing: recordings.writer.failing,
    });
  }

  function receive(
    { device, bytes, time, serial }: NumberedInput,
    routing: number,
    thru: readonly TimedBytes[],
  ): void {
    scheduler.receive(device, bytes, time - (isPulse(bytes) ? PULSE_AGE : 0), serial, routing);
    for (const passed of thru) {
      studio.passedLive(passed.device, passed.bytes);
      queue.monitor('sent', passed);
    }
    if (bytes[0] < Status.sysex) remote.receive({ device, bytes, time });
    // What a sync message or a key for an effect sets off may be due already.
    if (bytes[0] >= Status.sysex || studio.chains.busy || studio.routings.thru.serial !== routing) pump();
    if (studio.chains.nextDecision < wakesFor - 1) sleep();
    if (clock.now() - queue.reportedAt > MAX_SILENCE) report();
  }

  function connect(port: MessagePort): void {
    // To the scheduler, a new frame is every device being unplugged and plugged back in.
    link?.close();
    scheduler.connect([]);
    recordings.cutter.forgetKeys();
    studio.live.clear();
    link = new FrameLink(port, clock, {
      wake,
      outputs(names) {
        const plugged = names.map((name) => outlets.get(name)).filter(({ connected }) => !connected);
        scheduler.connect(names);
        for (const outlet of plugged)
          void leftRecord.read(
            outlet,
            command(() => scheduler.takeUpChange(() => undefined)),
          );
        remote.reconnect();
      },
      input: receive,
      ignored: (input) => queue.monitor('ignored', input),
      // It is too late to act on, but not to keep.
      missed(input) {
        const players = studio.routings.playersOf();
        const described = describeInput(input, studio.settings, players, scheduler.learnt);
        events.push({ ...described.input, kind: 'input' });
        for (const { device, bytes, playedAt } of described.played)
          for (const player of players.filter((own) => accepts(own, device, bytes)))
            events.push({ kind: 'played', player, device, bytes, playedAt, muted: false });
      },
      late(by, dropped) {
        lookAhead.late(by, clock.now());
        if (dropped) scheduler.resynchronise();
      },
      audioLatency: (latency) => outlets.setAudioLatency(latency),
      mayStall(on) {
        lookAhead.mayStall = scheduler.transport.frameMayStall = on;
        pump();
      },
    });
    link.flush(0);
    wake();
  }

  const command =
    <Args extends unknown[]>(run: (...args: Args) => unknown) =>
    (...args: Args): void => {
      wake();
      run(...args);
      pump();
      report();
      if (studio.chains.nextDecision < wakesFor - 1) sleep();
    };

  /** The same for a command about one song. It is moot once a setlist has gone on to another. */
  const aboutSong = <Args extends unknown[]>(
    run: (...args: Args) => unknown,
  ): ((songId: string, ...args: Args) => void) =>
    command((songId, ...args) => songId === changer.songId && run(...args));

  const api: SchedulerApi = {
    load: command((songId, patch) => {
      changer.songId = songId;
      scheduler.load((song = applyPatch(patch, song)));
    }),
    edit: command((patch, mix) => {
      song = applyPatch(patch, song);
      if (!changer.ahead) scheduler.edit(studio.mixed(song, mix));
    }),
    configure: command((settings) => scheduler.configure(settings)),
    play: command((countInBars) => scheduler.play(countInBars)),
    pause: command(() => scheduler.pause()),
    stop: command(() => scheduler.stop()),
    panic: command(() => {
      scheduler.panic();
      remote.relight();
    }),
    seek: aboutSong((tick) => scheduler.seek(tick)),
    jumpAtNextBar: aboutSong((tick) => scheduler.jumpAtNextBar(tick)),
    launch: aboutSong((launches, timing) => scheduler.launch(launches, timing)),
    setFill: command((on) => scheduler.setFill(on)),
    acknowledgeChanges(upTo) {
      const { changes } = studio;
      for (const [subject, { serial }] of changes) if (serial <= upTo) changes.delete(subject);
    },
    setRange: aboutSong((range) => scheduler.setRange(range.loop, range.stopAt, range)),
    loopLive: aboutSong((loop) => scheduler.loopLive(loop)),
    leaveLoop: aboutSong(() => scheduler.leaveLoop()),
    setTempoScale: command((scale) => scheduler.setTempoScale(scale)),
    record: command((setup, since) =>
      scheduler.recorder.start((recordings.setup = setup), setup.header.id, since),
    ),
    describeRecording(setup) {
      recordings.setup = setup;
      if (studio.recording) studio.recording.mode = setup;
    },
    turn: command((device, move) => scheduler.recorder.turn(device, move)),
    endRecording: command(() => scheduler.recorder.punchOut()),
    send: command((device, ...messages) => messages.forEach((message) => outlets.send(device, message))),
    sendLive: command((device, ...messages) => outlets.get(device).sendLive(messages, AT_ONCE)),
    audition: command((device, noteOn, length) => {
      scheduler.resting.hurry();
      outlets.send(device, noteOn);
      outlets.send(device, noteOffFor(keySlot(noteOn[0], noteOn[1])), length);
    }),
    announce: aboutSong((announcement, delay) => changer.cue(announcement, delay)),
    offerNext: aboutSong((next, patch) => {
      // The song that is playing is sent far enough ahead to outlast the work on this one.
      if (patch) pump(workFor(patch));
      changer.hold(next, patch && applyPatch(patch, emptySong()));
    }),
    catchUp() {
      song = changer.ahead ?? song;
      changer.ahead = undefined;
    },
    sendDump: command((...dump) => outlets.sendDump(...dump)),
    cancelDumps: command(() => outlets.cancelDumps()),
    setMonitoring: (on) => void (queue.monitoring = on),
    setSurroundings: (surroundings) => void Object.assign(lookAhead, surroundings),
    async drain() {
      const time = clock.now();
      wake();
      await link?.drain(time + scheduler.maxInputLatency);
      scheduler.stream.advance(time);
      report();
    },
    readSent: () => studio.sent.reader(0)(),
    flushJournal: () => recordings.writer.written,
  };
  wake();
  return { api, connect, dispose: () => cancelTimer?.() };
}
