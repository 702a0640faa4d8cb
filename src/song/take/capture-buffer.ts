import type { Millis, Ticks } from '../../common/units.ts';
import { isHoldPedal, isNoteOn, type Message } from '../../midi/messages.ts';
import { Sounding } from '../../midi/sounding.ts';
import type { TickRange } from '../song.ts';
import { JamLog } from './jam.ts';
import type { Move } from './moves.ts';
import { MessageList, type TakePlace } from './played.ts';

export const CAPTURE_LENGTH: Millis = 30 * 60_000;
/** A silence this long, with no key down, comes before a new phrase. */
export const PHRASE_GAP: Millis = 8000;
/** Twice what three DIN cables carry in half an hour. Only a flood gets here, and then the oldest goes early. */
const MAX_BYTES = 32 * 2 ** 20;
const BLOCK_ROWS = 4096;

/** One stretch of playback without a stop or a seek, and what was launched and mixed in it. */
export class CapturedRun {
  readonly jam = new JamLog();
  readonly moves: { readonly time: Millis; readonly move: Move }[] = [];
  /** True if the song went round by itself. Its places then run on from lap to lap. */
  repeats = false;
  turnedAt: TickRange | undefined;

  get loop(): TickRange | undefined {
    return this.repeats ? undefined : this.turnedAt;
  }
}

/** Whose a message was. As in `PlayedEvent`. */
interface Source {
  readonly device?: string;
  readonly trackId?: number;
  readonly channel?: number;
  readonly muted?: boolean;
  readonly layered?: boolean;
  /** Whether thru passed it on. */
  readonly sounded?: boolean;
  /** Given in the place of a message, for a start or a change of the jam: whether anything was launched then. */
  readonly launches?: boolean;
}

export interface CapturedMessage extends Source {
  readonly time: Millis;
  readonly bytes?: Message;
  readonly sentAs?: number;
  /** Both are given while the song plays. */
  readonly run?: CapturedRun;
  readonly place?: TakePlace;
}

class Block {
  readonly messages = new MessageList();
  readonly time: Millis[] = [];
  readonly source: Source[] = [];
  readonly tick: Ticks[] = [];
  readonly pass: number[] = [];
  readonly sentAs: number[] = [];
  readonly run: (CapturedRun | undefined)[] = [];
  bytes = 0;
}

/** The last half hour of playing, whether or not it was being recorded. */
export class CaptureBuffer {
  private readonly blocks: Block[] = [];
  /** So that messages can share them. */
  private readonly sources = new Map<string, Source>();
  private bytes = 0;

  add({ time, bytes = [], sentAs = 0, run, place, ...source }: CapturedMessage): void {
    const { blocks } = this;
    if ((blocks.at(-1)?.time.length ?? BLOCK_ROWS) === BLOCK_ROWS) blocks.push(new Block());
    const block = blocks[blocks.length - 1];
    block.messages.push(bytes);
    block.time.push(time);
    const key = Object.values(source).join();
    block.source.push(this.sources.get(key) ?? (this.sources.set(key, source), source));
    block.tick.push(place?.tick ?? 0);
    block.pass.push(place?.pass ?? 0);
    block.sentAs.push(sentAs);
    block.run.push(place && run);
    block.bytes += bytes.length;
    this.bytes += bytes.length;
    while (blocks.length > 1 && (blocks[1].time[0] < time - CAPTURE_LENGTH || this.bytes > MAX_BYTES))
      this.bytes -= blocks.shift()?.bytes ?? 0;
  }

  /** Forgets where in the song things were played, as when another song is opened. */
  unplace(): void {
    for (const source of this.sources.values())
      Object.assign(source, { trackId: undefined, sounded: false, launches: source.launches && false });
    this.sources.clear();
    for (const { run } of this.blocks) run.fill(undefined);
  }

  /**
   * When the last phrase began: the last one with notes, so that a brushed wheel does not hide it, or else a later
   * run's launches. Each run starts a phrase, so that a false start is left out. A launch
   * carries one on.
   */
  phraseStart(): Millis {
    const keys = new Sounding();
    let [start, last] = [-Infinity, -Infinity];
    let running: CapturedRun | undefined;
    let best: { start: Millis; run?: CapturedRun } | undefined;
    for (const { time, bytes, run = running, launches } of this.since(-Infinity)) {
      const silence = time - last;
      // A key whose release never came must not join everything into one phrase.
      const rested =
        !launches && silence >= PHRASE_GAP && (silence >= 8 * PHRASE_GAP || keys.releases().length === 0);
      if (rested || run !== running) start = time;
      if (bytes ? isNoteOn(bytes[0], bytes[2]) : launches && best?.run !== run) best = { start, run };
      if (bytes && !isHoldPedal(bytes[0], bytes[1])) keys.apply(bytes);
      [last, running] = [time, run];
    }
    return best?.start ?? start;
  }

  *since(from: Millis): Generator<CapturedMessage> {
    for (const { messages, time, source, tick, pass, sentAs, run } of this.blocks) {
      for (let row = 0; row < time.length; row++) {
        if (time[row] < from) continue;
        const place = run[row] && { tick: tick[row], pass: pass[row] };
        const bytes = source[row].launches === undefined ? messages.at(row) : undefined;
        yield { ...source[row], time: time[row], bytes, sentAs: sentAs[row], run: run[row], place };
      }
    }
  }
}
