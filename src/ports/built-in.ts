import type { WorkletSynthesizer } from 'spessasynth_lib';
import { isNoteOn, Status } from '../midi/messages.ts';
import type { Millis } from '../common/units.ts';
import type { SynthState } from '../protocol/frame-page.ts';
import { AudioOutput } from './audio-output.ts';
import type { StallWarning } from './stall-warning.ts';

const MAX_HELD_BACK = 10_000;
/** The synth plays a message at the start of the next block of 128 samples, which on average is this many late. */
const HALF_BLOCK = 64;

/** The General MIDI synth and the metronome's click, which sound through Web Audio. */
export class BuiltIn {
  private output: AudioOutput | undefined;
  private opening: Promise<AudioOutput | undefined> | undefined;
  private synth: WorkletSynthesizer | undefined;
  private state: SynthState = 'unloaded';
  /** Set-up that came while the synth was loading. */
  private heldBack: Uint8Array[] = [];
  private latest = 0;
  private songBank: string | undefined;
  private loads = 0;

  constructor(
    private readonly stalls: StallWarning,
    private readonly onState: (state: SynthState) => void,
    private readonly onLatency: (latency: Millis) => void,
  ) {}

  /** Zero until the output is open. */
  get latency(): Millis {
    return this.output?.clock.latency ?? 0;
  }

  /** Notices a change of the output's latency, as when headphones are connected. */
  measure(): void {
    this.output?.clock.measure();
  }

  /** Resolves to nothing if the output cannot be opened. The next call tries again. */
  async wake(): Promise<AudioOutput | undefined> {
    this.output = await (this.opening ??= this.stalls
      .during(async () => new AudioOutput(this.onLatency).steady())
      .catch(() => (this.opening = undefined)));
    this.output?.resume();
    return this.output;
  }

  load(): void {
    if (this.state === 'unloaded' || this.state === 'failed') void this.build();
  }

  /** Replaces the synth, if there is one, by one with the banks that are stored now. Returns whether it did. */
  useBanks(songBank: string | undefined): boolean {
    this.songBank = songBank;
    if (this.state === 'unloaded') return false;
    void this.build();
    return true;
  }

  private async build(): Promise<void> {
    const load = ++this.loads;
    this.synth?.destroy();
    this.synth = undefined;
    this.onState((this.state = 'loading'));
    const synth = await this.stalls
      .during(async () => {
        const output = await this.wake();
        const { createSynth } = await import('./general-midi-synth.ts');
        const synth = output && (await createSynth(output.context, this.songBank));
        await output?.steady();
        return synth;
      })
      .catch(() => undefined);
    if (load !== this.loads) return synth?.destroy();
    this.synth = synth;
    if (synth) for (const message of this.heldBack.splice(0)) synth.sendMessage(message);
    this.onState((this.state = synth ? 'ready' : 'failed'));
  }

  /** Plays one message on the synth, at once unless the time to hear it is given. */
  play(message: Uint8Array, time?: Millis): void {
    if (message[0] > Status.sysex) return;
    if (this.synth && this.output) {
      const early = HALF_BLOCK / this.output.context.sampleRate;
      // The synth's queue is sorted by time alone, so times must never step back.
      if (time !== undefined) this.latest = Math.max(this.latest, this.output.audioTime(time) - early);
      this.synth.sendMessage(message, 0, { time: time === undefined ? 0 : this.latest });
    } else if (isNoteOn(message[0], message[2])) {
      if (this.state === 'unloaded') this.load();
    } else if (message[0] >= Status.control && this.heldBack.length < MAX_HELD_BACK) {
      this.heldBack.push(message);
    }
  }

  /** A click that has to open the output first would be out of time, so it only does that. */
  click(message: Uint8Array, time: Millis = performance.now()): void {
    if (!this.output) void this.wake();
    else if (isNoteOn(message[0], message[2])) this.output.click(message[2], time);
  }
}
