// A track's effects, in order: the arpeggiator, and then transposition. The scheduler runs a chain as the song plays,
// and export and "write out" run it offline. It cannot tell a timeline's notes from a clip's or a player's.
import { addTo } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { type Route, routedMessage } from '../../midi/route.ts';
import { keySlot } from '../../midi/sounding.ts';
import { type Events, EventsBuilder, listEvents, type TrackEvent } from '../events.ts';
import { MAX_EVENTS } from '../limits.ts';
import { drumChannels } from '../gear/drums.ts';
import { notesOf } from '../notes.ts';
import { seedOf } from '../patterns/chance.ts';
import { clipAt, modulo, type Passes, turnOf } from '../patterns/clips.ts';
import { patternPasses } from '../render/render.ts';
import { findPattern, settingsIn, type Song, type Track } from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { arpeggiatorOf, Arpeggio, CHORD_WAIT, type Grid, type Step } from './arpeggiator.ts';
import { type Swing, swingOf } from './swing.ts';
import { homeKey, shiftedKey, type Transposer } from './transposer.ts';

/** A track's effects as they are set. */
export interface Effects {
  readonly grid?: Grid;
  /** The track's own transposition and velocity, which come after its arpeggiator. */
  readonly route: Route;
  semitonesAt(tick: Ticks, channel: number): number;
}

export interface EffectOptions {
  /** By track id. Without them, nothing is transposed. */
  readonly transposer?: (id: number) => Transposer;
  /** The chain's ticks less the song's. */
  readonly shift?: Ticks;
  /** Given, the song stands at this tick, and the arpeggio runs on freely with the swing there. */
  readonly standsAt?: Ticks;
}

const transposersIn = memoize(({ tracks }: Song) => tracks.filter(({ settings }) => settings.transposes));

/** The tracks that transpose this one. */
export const transposersOf = (song: Song, { id, settings }: Track): Track[] =>
  settings.transposes ? [] : transposersIn(song).filter((other) => other.settings.transposes?.includes(id));

export const hasEffects = (song: Song, track: Track): boolean =>
  arpeggiatorOf(track.settings) !== undefined || transposersOf(song, track).length > 0;

/** Of the notes that a track's clip holds across a tick: the start of the first in their unbroken run. */
function phraseStart(track: Track, passes: Passes, tick: Ticks): Ticks {
  const clip = clipAt(track.clips, tick);
  const pass = clip && passes(clip.pattern);
  if (!pass) return tick;
  const [written, { length }] = [pass.swing.written(tick), pass];
  const turn = Math.round(written - modulo(written - clip.start + clip.offset, length));
  let [began, until] = [Infinity, -Infinity];
  for (const at of turn > clip.start - clip.offset ? [turn - length, turn] : [turn]) {
    const count = Math.round((at - clip.start + clip.offset) / length);
    const { start, end } = notesOf(pass.vary?.(turnOf(clip, count, length)) ?? pass.events);
    for (let note = 0; pass.swing.heard(at + start[note]) < tick; note++) {
      if (at + start[note] >= until) began = at + start[note];
      until = Math.max(until, at + end[note]);
    }
  }
  return began < tick && pass.swing.heard(until) > tick ? pass.swing.heard(began) : tick;
}

/** The arpeggio swings with the pattern that the track is playing, or else with its timeline. */
function gridOf(song: Song, track: Track, { shift = 0, standsAt }: EffectOptions): Grid | undefined {
  const settings = arpeggiatorOf(track.settings);
  if (!settings) return undefined;
  const quarter = tempoMap(song).tickAtQuarters(1);
  const [step, { elapsed = 0 }] = [settings.rate * quarter, settings];
  const passes = patternPasses(song, track);
  const swings = new Map<number | undefined, Swing>();
  function swingAt(tick: Ticks): Swing {
    const id = clipAt(track.clips, standsAt ?? tick)?.pattern;
    const swing = swings.get(id) ?? swingOf(song, findPattern(track, id) ?? track.settings);
    swings.set(id, swing);
    return swing;
  }
  return {
    ...settings,
    seed: seedOf(song, track),
    chordWait: CHORD_WAIT * quarter,
    tickOf: (line, like = line) =>
      swingAt(Math.round(like * step) - elapsed).heard(Math.round(line * step) - elapsed) + shift,
    phraseStart: (tick) => (standsAt === undefined ? phraseStart(track, passes, tick - shift) + shift : tick),
    lineAt: (tick) => (swingAt(tick - shift).written(tick - shift) + elapsed) / step,
  };
}

export function effectsOf(song: Song, track: Track, options: EffectOptions = {}): Effects {
  const { transposer } = options;
  const { transpose, velocityScale } = settingsIn(song, track);
  const [drums, transposers] = [drumChannels(song, track), transposersOf(song, track)];
  return {
    grid: gridOf(song, track, options),
    route: { transpose, velocityScale, drums },
    semitonesAt: (tick, channel) =>
      (drums.includes(channel) ? [] : transposers).reduce(
        (sum, { id, settings }) =>
          sum + (transposer?.(id).keyAt(tick) ?? homeKey(settings)) - homeKey(settings),
        0,
      ),
  };
}

/** What a chain is given. With `resumes`, it says only how many steps the phrase that is held has had. */
export type ChainEvent = TrackEvent & { readonly resumes?: number };

const strikes = ({ status, data2 }: TrackEvent): boolean => isNoteOn(status, data2);

/** What a chain does next, at a tick: take an event, or play a step. */
export interface Action {
  readonly tick: Ticks;
  readonly step?: Step;
}

/** Takes events in order of tick, and acts on them one at a time. Their other fields pass on to the notes that they make. */
export class Chain<Event extends ChainEvent = ChainEvent> {
  readonly arpeggio = new Arpeggio();
  /** What has been played goes by the events up to this tick, so a new one must come after it. */
  settled: Ticks = -Infinity;
  private input: Event[] = [];
  private head = 0;
  /** What the arpeggio's last note was transposed by. */
  private semitones = 0;
  /** By key slot, for each note that has passed the arpeggiator by, oldest first: the key that it was sent as. */
  private readonly sent = new Map<number, number[]>();

  get waiting(): readonly Event[] {
    return this.input.slice(this.head);
  }

  /** On one tick, a key that comes up does so before another goes down, whichever source each is from. */
  push(event: Event): void {
    const { input } = this;
    let at = input.length;
    while (at > this.head && input[at - 1].tick > event.tick) at--;
    const isOtherKey = ({ tick, status, data1 }: Event): boolean =>
      tick === event.tick &&
      status < Status.keyPressure &&
      keySlot(status, data1) !== keySlot(event.status, event.data1);
    if (isNoteOff(event.status, event.data2))
      for (let other = at - 1; other >= this.head && isOtherKey(input[other]); other--)
        if (strikes(input[other])) at = other;
    input.splice(at, 0, event);
  }

  /** The next action, with no line before `from`. If it `listens` for live keys, lines count even with no key down. */
  next({ grid }: Effects, from: Ticks, listens = false): Action {
    const step = grid && (listens || !this.arpeggio.idle) ? this.arpeggio.next(grid, from) : undefined;
    const { tick = Infinity } = this.input[this.head] ?? {};
    if (step && tick > step.gathers) return { tick: step.at, step };
    return { tick: Math.min(tick, step?.at ?? Infinity) };
  }

  act(effects: Effects, { step }: Action, emit: (event: Event) => void): void {
    const { arpeggio } = this;
    if (step && effects.grid) {
      this.settled = Math.max(this.settled, step.gathers);
      return this.emitMade(arpeggio.play(effects.grid, step), effects, emit);
    }
    const event = this.input[this.head++];
    if (this.head === this.input.length) [this.input, this.head] = [[], 0];
    this.settled = Math.max(this.settled, event.tick);
    if (event.resumes !== undefined) return arpeggio.resume(event.tick, event.resumes);
    if (event.status >= Status.control) return emit(event);
    // The arpeggiator may have been switched since a key went down, so a release goes both ways.
    if (effects.grid || !strikes(event)) this.emitMade(arpeggio.receive(event, effects.grid), effects, emit);
    if (!effects.grid || isNoteOff(event.status, event.data2)) this.pass(event, effects, emit);
  }

  /** Sends the events of one note of the arpeggio, all at the pitch that its start had. */
  private emitMade(events: TrackEvent[], effects: Effects, emit: (event: Event) => void): void {
    for (const event of events) {
      const routed = routedMessage(effects.route, event.status, event.data1, event.data2);
      if (strikes(event)) this.semitones = effects.semitonesAt(event.tick, channelOf(event.status));
      if (routed)
        emit({ ...(event as Event), data1: shiftedKey(routed[1], this.semitones), data2: routed[2] });
    }
  }

  private pass(event: Event, { semitonesAt }: Effects, emit: (event: Event) => void): void {
    const { tick, status, data1, data2 } = event;
    const slot = keySlot(status, data1);
    if (strikes(event)) addTo(this.sent, slot, shiftedKey(data1, semitonesAt(tick, channelOf(status))));
    const keys = this.sent.get(slot);
    const key = isNoteOff(status, data2) ? keys?.shift() : (keys?.at(-1) ?? data1);
    if (key !== undefined) emit({ ...event, data1: key });
  }
}

/** Runs a chain over a track's events, up to a tick. */
export function throughChain(events: Events, effects: Effects, end = Infinity, chain = new Chain()): Events {
  const out = new EventsBuilder(events.length);
  for (const event of listEvents(events)) chain.push(event);
  for (let action; (action = chain.next(effects, -Infinity)).tick < end;) {
    chain.act(effects, action, (event) => out.push(event));
    if (out.length > MAX_EVENTS)
      throw new RangeError('Its arpeggio comes to more than 12 million events. Shorten the song.');
  }
  return out.build();
}
