// How the port frame is served, and what it and the scheduler worker say to each other.
// All times are on the frame's clock.
import type { Millis } from '../common/units.ts';
import type { Message } from '../midi/messages.ts';
import type { ThruRouting } from './players.ts';

/** With this header, and only the port frame gets it, Chromium gives the frame a process of its own. */
export const ISOLATION = { 'Document-Isolation-Policy': 'isolate-and-credentialless' } as const;

export const PORT_FRAME = 'port-frame.html';

export const BUILT_IN_SYNTH = 'Built-in synth';
/** An output that only the metronome uses, so that a click never has to load the synth. */
export const BUILT_IN_CLICK = 'Built-in click';

/** Notes and clock that are later than this are skipped, never sent in a burst. */
export const STALE: Millis = 250;

/** What was sent this shortly before a device was found to be gone may never have reached it. */
export const IN_FLIGHT: Millis = 1000;

/** After a silence this long the page has replaced a frame that died, so only one that never started is given up on. */
export const MAX_INPUT_WAIT: Millis = 3000;

/**
 * The page takes two seconds of silence from the frame or the worker for its death. Pings and timers wait behind a
 * backlog of input, so a thread that has been silent for this long speaks up from the midst of that.
 */
export const MAX_SILENCE: Millis = 1200;

export interface TimedBytes {
  readonly device: string;
  readonly bytes: Uint8Array;
  readonly time: Millis;
}

export interface Send extends TimedBytes {
  /** Goes at once, ahead of all that is queued. Such sends keep their order among themselves whatever happens. */
  readonly untimed?: boolean;
  /** What would undo the steps' locks that are in force after it, should the scheduler not live to. */
  readonly lockReturns?: readonly Message[];
  /** For a built-in device: `time` is when the audio output must have it, and it is heard this much later. */
  readonly heardAfter?: Millis;
}

/** `serial` counts a frame's input from 1. */
export interface NumberedInput extends TimedBytes {
  readonly serial: number;
}

export type ToFrame =
  | { readonly type: 'batch'; readonly sends: readonly Send[] }
  | { readonly type: 'thru'; readonly routing: ThruRouting }
  /** Answers `may-stall`, behind the batch that it set off. */
  | { readonly type: 'sent-ahead' }
  /** `sent` is on the worker's clock, and comes back in the pong. */
  | { readonly type: 'ping'; readonly sent: Millis };

export type FromFrame =
  /** The frame has no timers, which a hidden tab would slow. While it has anything to watch, it asks for a ping `within` a time. */
  | {
      readonly type: 'pong';
      readonly sent: Millis;
      readonly time: Millis;
      readonly timeOrigin: Millis;
      readonly within?: Millis;
    }
  | { readonly type: 'outputs'; readonly names: readonly string[] }
  | {
      readonly type: 'input';
      readonly input: NumberedInput;
      /** The serial of the routing that thru went by, and what it sent. */
      readonly routing: number;
      readonly thru?: readonly Omit<TimedBytes, 'time'>[];
    }
  /** An echo of our own, or a message that was replaced by releases. Only the monitor shows it. */
  | { readonly type: 'ignored'; readonly input: TimedBytes }
  /** What an earlier worker was sent, but never told the page. */
  | { readonly type: 'missed'; readonly inputs: readonly NumberedInput[] }
  /** The frame is about to do work that freezes it, or has finished that. */
  | { readonly type: 'may-stall'; readonly on: boolean }
  /** How long the built-in devices' sound takes to be heard. */
  | { readonly type: 'audio-latency'; readonly latency: Millis }
  /** A batch came too late for its time. If `dropped`, its note-ons and clock were not sent. */
  | { readonly type: 'late'; readonly by: Millis; readonly dropped: boolean };
