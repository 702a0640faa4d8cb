import type { Millis } from '../../common/units.ts';
import { accepts, isHeard } from '../../protocol/players.ts';
import type { StreamEvent } from '../../scheduler/live/event-stream.ts';
import type { Position } from '../../scheduler/time/timebase.ts';
import { noteCount } from '../../song/notes.ts';
import { findTrack, type Song, type TickRange } from '../../song/song.ts';
import { CaptureBuffer, type CapturedMessage, CapturedRun } from '../../song/take/capture-buffer.ts';
import { capturedRecordings, type CaptureRoute } from '../../song/take/captured.ts';
import { type Moment, withStripsHeard } from '../../song/take/jam.ts';
import { hasContent, withRecording } from '../../song/take/keep.ts';
import { withFadersBack } from '../../song/take/moves.ts';
import type { TakePlace } from '../../song/take/played.ts';
import type { RecordingLog } from '../../song/take/recording-log.ts';
import type { Deps } from '../core.ts';
import { newTakeName, tellSideEffects } from './take.ts';

/** Of a loop that goes round for days. */
const MAX_SPANS = 10_000;

/** Holds what was played lately, and makes a take of it on request. */
export class Capture {
  /** True once there is anything to keep. */
  ready = $state(false);
  private readonly buffer = new CaptureBuffer();
  private run = new CapturedRun();
  /** Of the transport's run: how often it has turned, and had when `run` began; and the ticks of the laps that `run` lays out. */
  private passes = { now: 0, first: 0, shift: 0 };
  /** The page's clock less the worker's, which starts afresh when the worker is replaced. */
  private offset: Millis | undefined;
  /** By the song that each capture gave: when it was made. A second press must not double it. */
  private readonly keptAt = new WeakMap<Song, Millis>();
  /** A new worker knows nothing of what was sent before it. */
  private workerStarted: Millis = -Infinity;

  constructor(private readonly deps: Deps<'clock' | 'current' | 'engine' | 'notices' | 'thru'>) {
    const { engine, current, clock } = deps;
    engine.reports.on(({ events, time, reached }) => {
      const offset = (this.offset ??= clock.now() - time);
      for (const event of events) this.apply(event, offset);
      if (reached !== undefined) this.run.jam.reach(reached + this.passes.shift);
    });
    engine.restarted.on(() => ([this.offset, this.workerStarted] = [undefined, clock.now()]));
    current.replaced.on(() => this.buffer.unplace());
  }

  /** Adds the last `span` of playing to the song, or without one the last phrase, as one undo step. */
  async keep(span?: Millis): Promise<void> {
    const { engine, current, notices } = this.deps;
    const [, sent] = await Promise.all([engine.drain(), engine.call('readSent')]);
    const now = engine.now() + (this.offset ?? 0);
    const keptUpTo = this.keptAt.get(current.song) ?? -Infinity;
    const from = Math.max(keptUpTo, span === undefined ? this.buffer.phraseStart() : now - span);
    const tick = Math.round(engine.status.tick);
    const logs = capturedRecordings(
      this.buffer,
      from,
      current.song,
      tick,
      now,
      (message) => this.route(message),
      { sent: from > this.workerStarted ? sent : undefined, cueTranspose: current.cue.transpose },
    ).filter(hasContent);
    if (logs.length === 0) {
      const text =
        from === keptUpTo && from > -Infinity
          ? 'What you played is in the song already. To capture another length, undo that first.'
          : 'Nothing was played in that time. Play something, then capture it.';
      return notices.info(text, { key: 'take' });
    }
    const ids = new Set<number | undefined>();
    const keep = (before: Song, log: RecordingLog): Song => {
      const kept = withRecording(before, log);
      const { song, takes, toggled } = kept;
      tellSideEffects(this.deps, { ...kept, added: [] });
      for (const { id } of [...kept.added, ...takes.map(({ target }) => target)]) ids.add(id);
      return withStripsHeard(song, toggled);
    };
    current.amend(
      withFadersBack(
        current.song,
        logs.flatMap(({ moves }) => moves),
      ),
    );
    if (!current.edit('Capture', (song) => logs.reduce(keep, song))) return;
    this.keptAt.set(current.song, now);
    const tracks = current.song.tracks.filter((track) => ids.has(track.id) && noteCount(track.events) > 0);
    for (const { id } of tracks.toReversed())
      current.choosePattern((current.selectedTrackId = id), undefined);
    const names = tracks.map((track) => `“${current.nameOf(track)}”`).join(' and ');
    notices.info(`What you played is now ${names ? `on ${names}` : 'in the arrangement'}.`, { key: 'take' });
  }

  /** Keys go where they sounded. Those that had no track and no sound go to the tracks that would take them now. */
  private route({
    trackId,
    channel,
    device = '',
    bytes = [],
    layered,
    sounded,
  }: CapturedMessage): ReturnType<CaptureRoute> {
    const { current, thru } = this.deps;
    const name = newTakeName(current);
    if (trackId === undefined ? sounded : findTrack(current.song, trackId))
      return [{ target: { id: trackId, name }, channel }];
    const players = layered ? [] : thru.players.filter((player) => accepts(player, device, bytes));
    return players.map((player) => ({ target: { id: player.trackId, name }, channel: player.channel }));
  }

  private apply(event: StreamEvent, offset: Millis): void {
    const { run, passes, buffer } = this;
    const placed = ({ tick, pass }: Position): TakePlace =>
      run.repeats ? { tick: tick + passes.shift, pass: 0 } : { tick, pass: Math.max(0, pass - passes.first) };
    if (event.kind === 'stop' || event.kind === 'jump')
      run.jam.leave(('from' in event ? event.from : event.tick) + passes.shift);
    if (event.kind === 'start' || event.kind === 'jump')
      [this.run, this.passes] = [new CapturedRun(), { now: 0, first: 0, shift: 0 }];
    else if (event.kind === 'turn') this.turn(event.loop);
    else if (event.kind === 'move')
      run.moves.push({
        time: event.time + offset,
        move: { ...event.move, tick: event.move.tick + passes.shift },
      });
    else if (event.kind === 'moment') {
      const { moment, tick, time, repeats } = event;
      const launched = moment.launched.map((own) => ({ ...own, origin: own.origin + passes.shift }));
      const before = run.jam.open ?? run.jam.spans.at(-1);
      const gist = ({ launched, silent, fill }: Moment): string =>
        JSON.stringify([launched.map(({ trackId, pattern }) => [trackId, pattern]), silent, fill]);
      run.repeats = repeats && (run.repeats || passes.now === passes.first);
      run.jam.change(tick + passes.shift, {
        ...moment,
        launched,
        zero: moment.zero && moment.zero + passes.shift,
      });
      if (before && gist(before) === gist(moment)) return;
      buffer.add({
        time: time + offset,
        place: placed({ tick, pass: passes.now }),
        run,
        launches: moment.jams,
      });
      this.ready ||= moment.jams;
    } else if (event.kind === 'played') {
      const { playedAt, bytes, device, position, muted, layered, sentAs, player } = event;
      const [{ trackId, channel }, sounded] = [player, isHeard(player, device, bytes)];
      buffer.add({
        time: playedAt + offset,
        bytes,
        device,
        trackId,
        channel,
        muted,
        layered,
        sounded,
        sentAs,
        place: position && placed(position),
        run,
      });
      this.ready = true;
    }
  }

  private turn(loop: TickRange): void {
    const { run, passes } = this;
    const moved = run.turnedAt && (loop.start !== run.turnedAt.start || loop.end !== run.turnedAt.end);
    passes.now++;
    if (moved || !run.repeats) run.jam.leave(loop.end + passes.shift);
    if (moved) [this.run, this.passes] = [new CapturedRun(), { ...passes, first: passes.now, shift: 0 }];
    else if (run.repeats) passes.shift += loop.end - loop.start;
    this.run.turnedAt = loop;
    run.jam.spans.splice(0, run.jam.spans.length - MAX_SPANS);
  }
}
