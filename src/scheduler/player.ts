import type { Millis, Ticks } from '../common/units.ts';
import { isAllMeta } from '../song/meta.ts';
import { type Song, songEnd, type TickRange } from '../song/song.ts';
import { Scheduler } from './scheduler.ts';
import { DEFAULT_SETTINGS } from './settings.ts';

/** Milliseconds that never run backward, such as `performance`. */
export interface Clock {
  now(): Millis;
}

/** Takes whole messages, one or more at a time, for a time on the clock. A Web MIDI output is one. */
export interface Sink {
  send(bytes: Uint8Array, time: Millis): void;
}

/** The transport of one song. */
export interface Player {
  readonly playing: boolean;
  readonly position: Ticks;
  /** Sends what falls within the look-ahead. Call it several times in each look-ahead. */
  pump(): void;
  play(): void;
  pause(): void;
  /** Pauses, and returns to the start of the loop or the song. */
  stop(): void;
  seek(tick: Ticks): void;
  setLoop(loop: TickRange | undefined): void;
  /** From 0.25 to 4. */
  setTempoScale(scale: number): void;
}

const DEVICE = 'sink';

function finite(value: number, name: string): number {
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${value}.`);
  return value;
}

/** Plays one song on one sink. It starts no timer: call `pump` while it plays. */
export function createPlayer(song: Song, options: { clock: Clock; sink: Sink; lookAhead?: Millis }): Player {
  const { clock, sink, lookAhead = 30 } = options;
  if (finite(lookAhead, 'The look-ahead') <= 0) throw new RangeError('The look-ahead must be above zero.');
  const scheduler = new Scheduler({
    now: () => clock.now(),
    send: (_device, bytes, time) => sink.send(bytes, time),
    notify: () => undefined,
  });
  const tracks = song.tracks.map((track) => ({ ...track, settings: { ...track.settings, device: DEVICE } }));
  // In the app a song with nothing to send runs for ever, as a clock. Here that would hang a caller's loop.
  const silent = tracks.every(({ events, clips }) => isAllMeta(events) && !clips?.length);
  const stopAt = silent ? songEnd(song) : undefined;
  scheduler.setLookAhead(lookAhead);
  scheduler.configure({ ...DEFAULT_SETTINGS, output: DEVICE });
  scheduler.connect([DEVICE]);
  scheduler.load({ ...song, tracks });
  scheduler.setRange(undefined, stopAt);

  const thenPump =
    <Args extends unknown[]>(command: (...args: Args) => void) =>
    (...args: Args): void => {
      command(...args);
      scheduler.pump();
    };

  return {
    get playing() {
      return scheduler.status().state !== 'stopped';
    },
    get position() {
      return scheduler.status().tick;
    },
    pump: () => scheduler.pump(),
    play: thenPump(() => scheduler.play()),
    pause: thenPump(() => scheduler.pause()),
    stop: thenPump(() => scheduler.stop()),
    seek: thenPump((tick) => scheduler.seek(Math.min(finite(tick, 'The tick'), stopAt ?? Infinity))),
    setLoop: (loop) => scheduler.setRange(loop, stopAt),
    setTempoScale: (scale) => scheduler.setTempoScale(finite(scale, 'The tempo scale')),
  };
}
