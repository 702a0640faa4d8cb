import type { Millis } from '../../common/units.ts';
import { channelOf, isNoteOff, isNoteOn, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { keySlot, noteOffFor } from '../../midi/sounding.ts';
import { isHeard, type Player } from '../../protocol/players.ts';
import { Arpeggio, arpeggiatorOf, type Key, LATE_START } from '../../song/effects/arpeggio.ts';
import { hash, seedOf } from '../../song/patterns/chance.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { type Arpeggiator, audibility, findPattern, type Track } from '../../song/song.ts';
import { swungTick, unswung } from '../../song/effects/swing.ts';
import { shiftedKey } from '../../song/effects/transposer.ts';
import type { InputEvent } from './event-stream.ts';
import type { Launcher } from '../launching/launcher.ts';
import type { Outlets } from '../output/outlets.ts';
import type { Score } from '../score/score.ts';
import type { Pulses } from '../sync/follower.ts';
import type { Span } from '../time/timebase.ts';
import type { Transposers } from './transposers.ts';

/** The first step waits this long for the rest of a chord; and from a stop it is put this far ahead, to be on time. */
const CHORD_WAIT: Millis = 10;
const FIRST_STEP: Millis = 18;
/** While stopped, the beat goes on for this many quarter notes after the keys, so that the next chord keeps to it. */
const COASTS_FOR = 1;

/** A place for a step. */
interface Line {
  readonly time: Millis;
  readonly length: Millis;
  readonly number: number;
  /** While stopped, its place among a followed clock's pulses. */
  readonly pulse?: number | undefined;
  /** While a take goes into the track's pattern, the pass that it is in. */
  readonly pass?: number | undefined;
}

interface Voice {
  track: Track;
  settings: Arpeggiator;
  readonly arpeggio: Arpeggio;
  /** The channel that its keys were last played on the track with. */
  channel?: number;
  /** The lines that have had no step, and may still get one. */
  lines: Line[];
  /** The last line made. */
  last?: Line | undefined;
  /** When the phrase's first key was played, and when it arrived. */
  began: { readonly played: Millis; readonly arrived: Millis };
  soundedAt: Millis;
  /** That of the last line played. */
  pass?: number | undefined;
}

/** Arpeggiates live keys: on the song's grid while it plays, and from the first key while it does not. */
export class LiveArpeggios {
  /** By track id. A latched one plays on after its track is disarmed. */
  private readonly voices = new Map<number, Voice>();

  constructor(
    private readonly studio: {
      readonly score: Score;
      readonly outlets: Outlets;
      readonly launcher: Launcher;
      readonly transposers: Transposers;
    },
  ) {}

  get busy(): boolean {
    return [...this.voices.values()].some(({ arpeggio }) => !arpeggio.empty);
  }

  /** Takes up the studio's new score. */
  follow(): void {
    const old = new Map(this.voices);
    this.voices.clear();
    for (const track of this.studio.score.song.tracks) {
      const settings = arpeggiatorOf(track.settings);
      if (!settings) continue;
      const fresh = {
        arpeggio: new Arpeggio(),
        lines: [],
        began: { played: 0, arrived: 0 },
        soundedAt: -Infinity,
      };
      const voice = { ...(old.get(track.id) ?? fresh), track, settings };
      if (!settings.latch && old.get(track.id)?.settings.latch) voice.arpeggio.unlatch();
      this.voices.set(track.id, voice);
    }
  }

  /** Ends the latched keys, or with `all` those that are down too. */
  letGo(all: boolean): void {
    if (all) this.voices.clear();
    for (const { arpeggio } of this.voices.values()) arpeggio.unlatch();
    this.follow();
  }

  unlatch(trackId = -1): void {
    this.voices.get(trackId)?.arpeggio.unlatch();
  }

  /** The keys that only a track's latch holds. */
  latched(trackId = -1): readonly Key[] {
    return this.voices.get(trackId)?.arpeggio.latched ?? [];
  }

  /** For when the outlets have dropped what was waiting. */
  interrupt(now: Millis): void {
    for (const voice of this.voices.values()) {
      voice.lines = [];
      if (voice.last && voice.last.time > now) voice.last = { ...voice.last, time: now, pulse: undefined };
    }
  }

  receive(
    { device, bytes, playedAt, performed }: Omit<InputEvent, 'kind'>,
    players: readonly Player[],
    now: Millis,
  ): void {
    const id = `${keySlot(bytes[0], bytes[1])} ${device}`;
    // A release counts wherever its key went, whatever has been rerouted since.
    if (isNoteOff(bytes[0], bytes[2]))
      for (const { arpeggio, settings } of this.voices.values()) arpeggio.release(id, settings.latch);
    if (!performed || !isNoteOn(bytes[0], bytes[2])) return;
    for (const player of players) {
      const voice = this.voices.get(player.trackId ?? -1);
      if (!voice || !isHeard(player, device, bytes)) continue;
      if (voice.arpeggio.empty) voice.began = { played: playedAt, arrived: now };
      voice.channel = player.channel;
      voice.arpeggio.press(id, { channel: channelOf(bytes[0]), key: bytes[1], velocity: bytes[2] });
    }
  }

  /** Makes the lines of a stretch of the song. */
  advance({ from, to, timeAt }: Span, shift: number): void {
    const { score, launcher } = this.studio;
    for (const voice of this.voices.values()) {
      const { step, swing, stepLength, tickOf } = this.gridOf(voice, from);
      for (
        let number = Math.floor(unswung(from, swing, stepLength) / step) - 1;
        tickOf(number) < to;
        number++
      ) {
        if (tickOf(number) < from) continue;
        const time = timeAt(tickOf(number));
        const pass = launcher.passOfTake(score, voice.track.id, tickOf(number) + shift);
        voice.lines.push((voice.last = { time, length: timeAt(tickOf(number + 1)) - time, number, pass }));
      }
    }
  }

  /** Makes lines up to a time while the song stands at a tick. */
  idle(now: Millis, until: Millis, tick: number, bpm: number, pulses: Pulses | undefined): void {
    const quarter = this.studio.score.tempo.tickAtQuarters(1);
    const beat = 60_000 / bpm;
    for (const voice of this.voices.values()) {
      const { arpeggio, last } = voice;
      const coasting = now - voice.soundedAt < COASTS_FOR * beat;
      if (last && ((arpeggio.empty && !coasting) || last.time + 2 * last.length < now))
        [voice.last, voice.lines] = [undefined, []];
      if (!voice.last && arpeggio.empty) continue;
      const { tickOf } = this.gridOf(voice, tick);
      const quartersAfter = (number: number): number => (tickOf(number + 1) - tickOf(number)) / quarter;
      for (;;) {
        const before = voice.last;
        const number = before ? before.number + 1 : 0;
        const gap = before ? quartersAfter(before.number) : 0;
        const guess = before ? before.time + gap * beat : now + FIRST_STEP;
        let pulse =
          pulses &&
          (before?.pulse === undefined
            ? Math.ceil(pulses.indexAt(guess) - (before ? 0.5 : 0))
            : before.pulse + 24 * gap);
        // A source that starts its pulses afresh has lost the count.
        if (pulses && pulse !== undefined && Math.abs(pulses.timeOf(pulse) - guess) > beat / 12)
          pulse = undefined;
        const time = pulses && pulse !== undefined ? pulses.timeOf(pulse) : guess;
        if (time > until) break;
        voice.lines.push((voice.last = { time, length: quartersAfter(number) * beat, number, pulse }));
        if (gap === 0 && before) break;
      }
    }
  }

  /** Gives each line that has keys its step. */
  play(now: Millis): void {
    for (const voice of this.voices.values()) {
      const { arpeggio, began } = voice;
      if (!arpeggio.empty && now < began.arrived + CHORD_WAIT) continue;
      voice.lines = voice.lines.filter((line) => {
        const closes = line.time + LATE_START * line.length;
        // From its next pass the pattern plays the latched keys itself.
        if ((line.pass ?? NaN) > (voice.pass ?? NaN) && arpeggio.count > 0) arpeggio.unlatch();
        voice.pass = line.pass;
        if (arpeggio.empty) return closes + FIRST_STEP > now;
        if (closes >= began.played && line.time + line.length > now) this.sound(voice, line, now);
        return false;
      });
    }
  }

  private sound(voice: Voice, { time, length, number }: Line, now: Millis): void {
    const { track, settings, arpeggio } = voice;
    const { song, deviceOf } = this.studio.score;
    const { channel, key, velocity } = arpeggio.step(settings, hash(seedOf(song, track), number));
    const route = {
      ...track.settings,
      channel: track.settings.channel ?? voice.channel,
      drums: drumChannels(song, track),
    };
    const noteOn = routedMessage(route, Status.noteOn | channel, key, velocity);
    const at = (voice.soundedAt = Math.max(time, now));
    if (!noteOn || !audibility(song)(track)) return;
    const outlet = this.studio.outlets.get(deviceOf(track));
    const sent = shiftedKey(noteOn[1], this.studio.transposers.semitones(track.id, noteOn[0]));
    outlet.send([noteOn[0], sent, noteOn[2]], at);
    // A little short of the next line, so that rounding cannot put the release after a restrike.
    outlet.send(
      noteOffFor(keySlot(noteOn[0], sent)),
      Math.min(at + settings.gate * length, Math.max(at, time + length - 0.01)),
    );
  }

  /** The swing is that of the pattern which the track is playing, or else of its timeline. */
  private gridOf(
    { track, settings }: Voice,
    tick: number,
  ): { step: number; swing: number; stepLength: number; tickOf(number: number): number } {
    const { score, launcher } = this.studio;
    const quarter = score.tempo.tickAtQuarters(1);
    const { pattern } = launcher.playing.get(track.id) ?? clipAt(track.clips, tick) ?? {};
    const { swing = 0.5, stepLength = quarter / 4 } = findPattern(track, pattern) ?? track.settings;
    const step = settings.rate * quarter;
    return {
      step,
      swing,
      stepLength,
      tickOf: (number) => swungTick(Math.round(number * step), swing, stepLength),
    };
  }
}
