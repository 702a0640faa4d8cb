import { Status } from '../../midi/messages.ts';
import { RELEASE_VELOCITY } from '../../midi/sounding.ts';
import { bendMessage, bendValue } from './bend.ts';
import { Habits } from './habits.ts';
import { type LiveFrame, LiveTones } from './joint.ts';
import { LiveVoice } from './live-voice.ts';
import { checkVoices, type Tone, velocityOf } from './pitch.ts';
import type { Scale } from './snap.ts';

export interface LiveOptions {
  readonly sampleRate: number;
  /** The most that sing at once, from 1 (the default) to 3. */
  readonly voices?: number;
  /** Follows a solo by pitch bend, over ±2 semitones. Several voices share one channel, so they get none. */
  readonly bend?: boolean;
  /** Plays only the keys of this scale. Bend is then from the key sung, so that it does not undo the move. */
  readonly scale?: Scale;
}

export interface LiveMessage {
  /**
   * When it was sung, in samples from the first one pushed. Send the message at once, and record it at
   * this time. For any one key, the times never go backwards.
   */
  readonly sample: number;
  /** On the first channel, as from a keyboard. */
  readonly bytes: readonly number[];
}

/** A voice that has had no tone for this many seconds has stopped. */
const RELEASE = 0.025;
/** A tone further than this many semitones from a voice's last is another voice. */
const REACH = 3;
/** The level at an attack that gives velocity 110. */
const LOUD = -18;

/** Plays a microphone like a keyboard: blocks of samples go in, and MIDI messages come out. */
export class LiveTranscriber {
  private readonly tones: LiveTones;
  private readonly habits = new Habits();
  private readonly sampleRate: number;
  private readonly limit: number;
  private readonly bends: boolean;
  private readonly scale: Scale | undefined;
  private voices: LiveVoice[] = [];
  /** Each key that is down, with the voice that holds it. */
  private readonly down = new Map<number, LiveVoice>();
  /** The time of the latest message for each key. */
  private readonly latest = new Float64Array(128);
  private bent = bendValue(0);
  private now = 0;
  private messages: LiveMessage[] = [];

  constructor({ sampleRate, voices = 1, bend = false, scale }: LiveOptions) {
    checkVoices(voices);
    this.tones = new LiveTones(sampleRate, voices);
    this.sampleRate = sampleRate;
    this.limit = voices;
    this.bends = bend && voices === 1;
    this.scale = scale;
  }

  /** Takes the next mono block, of any length, and returns the messages to send now. */
  push(block: Float32Array): LiveMessage[] {
    for (const frame of this.tones.push(block)) this.trackVoices(frame);
    return this.messages.splice(0);
  }

  /** Ends the notes that are sounding and centres the bend. Call it when the microphone closes. */
  release(): LiveMessage[] {
    for (const voice of this.voices.splice(0)) this.endNote(voice, this.now);
    this.bendTo(0, this.now);
    return this.messages.splice(0);
  }

  private trackVoices({ seconds, tones, clear }: LiveFrame): void {
    const { hop } = this.tones;
    this.now = seconds;
    const pairs = this.voices
      .flatMap((voice) =>
        tones.map((tone) => ({ voice, tone, gap: Math.abs(tone.pitch - voice.tone.pitch) })),
      )
      .filter(({ gap }) => gap < REACH)
      .sort((a, b) => a.gap - b.gap);
    const unclaimed = new Set<Tone>(tones);
    for (const voice of this.voices) voice.missed++;
    for (const { voice, tone } of pairs) {
      if (!voice.missed || !unclaimed.delete(tone)) continue;
      if (voice.push(tone, clear)) this.startNote(voice);
      if (voice.key === undefined) continue;
      if (this.down.get(voice.key) === voice) this.bendTo(voice.bend, seconds);
    }
    this.voices = this.voices.filter((voice) => {
      const stopped = voice.missed * hop > RELEASE;
      if (stopped) this.endNote(voice, seconds - voice.missed * hop);
      return !stopped;
    });
    for (const tone of unclaimed) this.voices.push(new LiveVoice(hop, tone, this.habits, this.scale));
  }

  private startNote(voice: LiveVoice): void {
    const { key, tone } = voice;
    if (key === undefined) return;
    const onset = this.now - voice.age * this.tones.hop;
    this.endNote(voice, onset);
    // Another voice gives way if it holds this key, or if it has gone quiet and the keys have run out.
    const quietest = [...this.down.values()].sort((a, b) => b.missed - a.missed)[0];
    const rival = this.down.get(key) ?? (this.down.size >= this.limit ? quietest : undefined);
    if (rival) this.endNote(rival, onset);
    this.down.set(key, voice);
    this.bendTo(voice.bend, onset);
    this.sendNote([Status.noteOn, key, velocityOf(tone.level, LOUD)], onset);
  }

  private endNote(voice: LiveVoice, seconds: number): void {
    for (const [key, holder] of this.down) {
      if (holder !== voice) continue;
      this.down.delete(key);
      this.sendNote(
        [Status.noteOff, key, RELEASE_VELOCITY],
        Math.max(seconds, this.latest[key] + this.tones.hop),
      );
    }
  }

  private sendNote(bytes: readonly number[], seconds: number): void {
    const key = bytes[1];
    this.latest[key] = Math.max(this.latest[key], seconds);
    this.messages.push({ sample: Math.round(this.latest[key] * this.sampleRate), bytes });
  }

  private bendTo(semitones: number, seconds: number): void {
    const value = bendValue(semitones);
    if (!this.bends || value === this.bent) return;
    this.bent = value;
    this.messages.push({ sample: Math.round(seconds * this.sampleRate), bytes: bendMessage(0, value) });
  }
}
