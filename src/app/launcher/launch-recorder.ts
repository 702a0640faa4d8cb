import type { StreamEvent } from '../../scheduler/live/event-stream.ts';
import { countOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import { continueLoops, loopsOf } from '../../song/edit/clips.ts';
import { setFill } from '../../song/edit/fills.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { noteCount } from '../../song/notes.ts';
import { type Clip, type Song, songEnd, type TickRange } from '../../song/song.ts';
import { LaunchLog, type Stretch, withStretch } from '../../song/take/launches.ts';
import type { Deps } from '../core.ts';
import type { TakeOptions } from '../recording/recorder.svelte.ts';

interface Recording {
  /** The take's, so that its notes and its clips are one undo step. */
  readonly id: string;
  /** The loops of a song that had only loops, which go on for as long as the take; and how far they are written. */
  readonly loops: ReadonlyMap<number, Clip>;
  loopsEnd: Ticks;
  waiting: Stretch[];
  readonly fills: TickRange[];
  launched: boolean;
  played: boolean;
  erased: number;
  /** The bar line up to which autosave has been given what is still playing. */
  barLine?: Ticks;
}

const timelineNotes = ({ tracks }: Song): number =>
  tracks.reduce((sum, { events }) => sum + noteCount(events), 0);

/**
 * With Record on, writes what is launched as clips, each as soon as it ends. A take in which keys were played and
 * nothing new was launched only adds its notes.
 */
export class LaunchRecorder {
  private readonly log = new LaunchLog();
  private recording: Recording | undefined;
  /** While Fill is held: since when. */
  private fillFrom: Ticks | undefined;
  /** The tracks that a take has left muted. Their silence is in their clips, so the mute ends when the song stops. */
  private readonly muted = new Set<number>();

  constructor(
    private readonly deps: Deps<'current' | 'engine' | 'notices' | 'thru'> & { takeOptions: TakeOptions },
  ) {
    const { engine, current } = deps;
    engine.reports.on(({ events, reached, status }) => {
      for (const event of events) this.apply(event);
      if (reached !== undefined) this.keepSafe(reached);
      else if (status.state === 'stopped') this.unmute();
    });
    current.replaced.on(() => this.muted.clear());
    engine.restarted.on(() => this.end(this.log.stop(engine.status.tick)));
  }

  private begin(id: string): void {
    const { song } = this.deps.current;
    this.recording = {
      id,
      loops: loopsOf(song),
      loopsEnd: songEnd(song),
      waiting: [],
      fills: [],
      launched: false,
      played: false,
      erased: 0,
    };
  }

  private apply(event: StreamEvent): void {
    const { log, recording } = this;
    if (event.kind === 'record') {
      log.begin(event.position?.tick ?? 0);
      this.cutFill(event.position?.tick ?? 0);
      this.begin(event.id);
    } else if (event.kind === 'launch') {
      const { trackId, to, tick, offset, resumed } = event;
      if (recording && !resumed) recording.launched = true;
      this.write(
        log.launch(
          trackId,
          tick,
          to === 'arrangement' ? undefined : { pattern: to === 'stop' ? undefined : to, offset },
        ),
      );
    } else if (event.kind === 'mute') {
      if (recording) recording.launched = true;
      if (recording && event.muted) this.muted.add(event.trackId);
      else this.muted.delete(event.trackId);
      this.write(log.mute(event.trackId, event.tick, event.muted));
    } else if (event.kind === 'fill') {
      if (recording) recording.launched = true;
      this.cutFill(event.tick);
      this.fillFrom = event.on ? event.tick : undefined;
    } else if (event.kind === 'start') {
      log.begin(event.tick);
      this.fillFrom = undefined;
    } else if (event.kind === 'turn') this.jump(event.loop.end, event.loop.start);
    else if (event.kind === 'jump') this.jump(event.from, event.to);
    else if (event.kind === 'stop') this.halt(log.stop(event.tick), event.tick);
    else if (event.kind === 'record-end') {
      const tick = event.position?.tick;
      if (tick !== undefined) this.halt(log.jump(tick, tick), tick);
      this.end([]);
    } else if (event.kind === 'input' && event.performed && recording) recording.played = true;
  }

  /** Has autosave keep what is still playing, a bar at a time, so that a crash loses little. */
  private keepSafe(reached: Ticks): void {
    const { deps, recording } = this;
    if (!recording?.launched) return;
    const meter = meterMap(deps.current.song);
    const barLine = Math.round(meter.tickAt(meter.positionAt(Math.max(0, reached - 1)).bar));
    if (barLine === recording.barLine) return;
    recording.barLine = barLine;
    deps.current.unwritten = this.writer(recording, this.log.upTo(barLine), barLine);
  }

  private unmute(): void {
    for (const id of this.muted) this.deps.current.mix(id, { muted: false });
    this.muted.clear();
  }

  private jump(from: Ticks, to: Ticks): void {
    this.cutFill(from, to);
    this.write(this.log.jump(from, to));
  }

  /** Notes the fill that is held up to a tick, and lets it go on from another. */
  private cutFill(end: Ticks, from = end): void {
    if (this.fillFrom === undefined) return;
    this.recording?.fills.push({ start: this.fillFrom, end });
    this.fillFrom = from;
  }

  /** Nobody presses Stop on the beat, but a clip should end on one. */
  private halt(stretches: readonly Stretch[], tick: Ticks): void {
    this.cutFill(tick);
    const meter = meterMap(this.deps.current.song);
    const { bar, beat } = meter.positionAt(Math.max(0, tick - 1));
    const end = Math.min(meter.tickAt(bar, beat + 1), meter.tickAt(bar + 1));
    this.write(
      stretches.filter(({ start }) => start < tick).map((stretch) => ({ ...stretch, end })),
      { reached: end },
    );
  }

  /** The edit that writes stretches, and carries a song of loops on as far as `reached`. */
  private writer(recording: Recording, stretches: readonly Stretch[], reached: Ticks): (song: Song) => Song {
    const { takeOptions, thru } = this.deps;
    const keys = recording.played ? thru.players.map(({ trackId }) => trackId) : [];
    const punch = takeOptions.punching ? takeOptions.punch : undefined;
    const range = { start: recording.loopsEnd, end: reached };
    return (song) =>
      stretches.reduce(
        (result, stretch) => withStretch(result, stretch, keys.includes(stretch.trackId), punch),
        continueLoops(song, recording.loops, range),
      );
  }

  private write(stretches: readonly Stretch[], { last = false, reached = 0 } = {}): void {
    const { recording } = this;
    const { current } = this.deps;
    if (!recording) return;
    recording.waiting.push(...stretches);
    if (!recording.launched && !(last && !recording.played)) return;
    const waiting = recording.waiting.splice(0);
    if (waiting.length === 0 && reached === 0) return;
    const before = timelineNotes(current.song);
    const end = Math.round(Math.max(recording.loopsEnd, reached, ...waiting.map((stretch) => stretch.end)));
    current.edit('Take', this.writer(recording, waiting, end), recording.id);
    [recording.loopsEnd, recording.barLine, current.unwritten] = [end, undefined, undefined];
    recording.erased += before - timelineNotes(current.song);
  }

  private end(stretches: readonly Stretch[]): void {
    this.write(stretches, { last: true });
    const { id, fills = [], erased = 0 } = this.recording ?? {};
    this.deps.current.edit(
      'Take',
      (song) => fills.reduce((filled, range) => setFill(filled, range, true), song),
      id,
    );
    this.recording = this.deps.current.unwritten = undefined;
    if (erased > 0)
      this.deps.notices.info(
        `What you launched took the place of ${countOf(erased, 'note')} on the timeline. Undo brings them back.`,
      );
  }
}
