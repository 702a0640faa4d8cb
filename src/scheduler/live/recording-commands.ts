import type { Millis } from '../../common/units.ts';
import { parameterMessages } from '../../midi/parameters.ts';
import { isAllLoops } from '../../song/edit/clips.ts';
import { lapOf } from '../../song/take/laps.ts';
import type { KnobMove, Move } from '../../song/take/moves.ts';
import { heldValue } from '../chase/held-value.ts';
import type { Host } from '../host.ts';
import type { SongRange } from '../range.ts';
import type { SchedulerStatus } from '../status.ts';
import type { Studio } from '../studio.ts';
import type { Transport } from '../transport.ts';
import { Recording, type RecordingMode } from './recording.ts';

/** A knob's move takes the place of what the song has for this long after it. */
const KNOB_LASTS: Millis = 250;

/** The scheduler, as far as a recording works it. */
interface Recorded {
  readonly studio: Studio;
  readonly transport: Transport;
  readonly range: SongRange;
  readonly obeying: Millis | undefined;
  liveLoop: SchedulerStatus['liveLoop'];
  status(): SchedulerStatus;
  pause(): void;
  endGap(): void;
  rearrange(): void;
  takeUpChange(change: () => void): void;
}

/** Starts and ends a recording, and gives it the mixer's moves. */
export class RecordingCommands {
  constructor(
    private readonly scheduler: Recorded,
    private readonly host: Host,
  ) {}

  /** Until recording ends, which any stop sees to, the song does not. `since` is when Record was pressed. */
  start(mode: RecordingMode, id: string, since: Millis): void {
    const { scheduler, host } = this;
    const { studio, transport, range } = scheduler;
    const { playback } = transport;
    scheduler.liveLoop = undefined;
    scheduler.endGap();
    playback?.playOn();
    const repeats =
      studio.settings.sync.kind !== 'timecode' &&
      !mode.punch &&
      (range.loop ? !!range.automatic : isAllLoops(studio.song));
    if (!playback) studio.arranger.tick = transport.stoppedAt;
    const begin = (): void => {
      studio.recording = new Recording(mode, repeats, playback ? undefined : transport.stoppedAt);
      if (repeats) studio.arranger.laps = undefined;
      studio.stream.record(host.now(), { id, since, repeats, pass: playback?.timebase.pass });
      scheduler.takeUpChange(() => studio.update());
      studio.chains.startAfresh();
    };
    studio.live.restate(begin, { time: host.now() });
  }

  /** Ends recording and lets the song play on. A count-in, or the wait for a sync source, was only for the take. */
  punchOut(): void {
    const { scheduler } = this;
    if (scheduler.studio.recording && scheduler.status().state !== 'playing') scheduler.pause();
    this.end();
  }

  end(): void {
    const { studio, transport, range, obeying = this.host.now() } = this.scheduler;
    const { recording, arranger } = studio;
    if (!recording) return;
    this.unlatch();
    studio.stream.endRecording(obeying);
    recording.follow([], arranger);
    studio.recording = undefined;
    const lap = lapOf(studio.song);
    if (recording.repeats && range.loop && arranger.tick > lap)
      transport.playback?.jumpAtNextBar((at) => at % lap);
    else arranger.repeated = undefined;
    this.scheduler.takeUpChange(() => studio.update());
  }

  /** The take has its latched keys now. */
  unlatch(): void {
    const { studio, obeying: time = this.host.now() } = this.scheduler;
    studio.live.unlatch([...(studio.recording?.tracks.keys() ?? [])], { time });
  }

  /** Sends a knob's value at once. A take keeps it, and the song plays on as it will then. */
  turn(device: string, knob: Omit<KnobMove, 'tick' | 'lasts'>): void {
    const { studio, transport } = this.scheduler;
    const outlet = studio.outlets.get(device);
    // A later move would find only what the first one left.
    const was = studio.arranger.hasMoved(knob)
      ? undefined
      : heldValue(outlet.state, studio.conditionsOf(outlet, false), knob.channel, knob.parameter);
    for (const message of parameterMessages(knob.channel, knob.parameter, knob.value))
      studio.outlets.send(device, message);
    if (!transport.playback || !studio.recording) return;
    const { tick, bpm } = this.scheduler.status();
    const lasts = Math.round(studio.score.tempo.tickAtQuarters((KNOB_LASTS * bpm) / 60_000));
    const move = { ...knob, tick: Math.round(tick), lasts, was };
    this.move(move);
    studio.arranger.addMove(move);
    this.scheduler.rearrange();
  }

  move(move: Move): void {
    this.scheduler.studio.stream.happens({ kind: 'move', time: this.host.now(), move });
  }
}
