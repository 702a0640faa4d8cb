import { on } from 'svelte/events';
import { manufacturerOf } from '../../midi/manufacturers.ts';
import { Status } from '../../midi/messages.ts';
import type { Deps } from '../core.ts';
import type { InputEvent } from '../engine/engine.svelte.ts';
import { Emitter } from '../emitter.ts';
import type { Dumps } from '../library/collection.svelte.ts';
import { contentsOf } from './librarian.ts';

/** So that a saved capture can be opened again, and a device that never stops cannot fill the memory. */
const MAX = { messages: 250_000, bytes: 32_000_000 };

/** Collects the sysex that one input sends, whichever tab is on screen. */
export class DumpCapture {
  constructor(
    private readonly deps: Deps<'devices' | 'engine' | 'notices' | 'stayAwake'> & { dumps: Dumps },
  ) {
    deps.engine.reports.on(({ inputs }) => this.collect(inputs));
    $effect(() => {
      const { source } = this;
      if (source === undefined) return;
      $effect(() => deps.stayAwake());
      $effect(() =>
        on(window, 'beforeunload', (event) => this.messages.length > 0 && event.preventDefault()),
      );
      $effect(() => {
        if (!deps.devices.inputs.includes(source))
          queueMicrotask(() => this.cutShort(`${source} was unplugged`));
      });
    });
  }

  /** Undefined between captures. */
  progress = $state.raw<{ device: string; messages: number; bytes: number }>();
  messages: Uint8Array[] = [];
  readonly received = new Emitter();
  readonly ended = new Emitter();
  readonly kept = new Emitter<{ messages: readonly Uint8Array[]; input: string; output?: string }>();
  /** The output of the device that is being captured from, if it has one. */
  private output: string | undefined;
  private chosen = $state<string>();
  private readonly source = $derived(this.progress?.device);

  /** Until one is chosen: the input of the synth that is the main output, or else the first. */
  get device(): string {
    const { inputs, output } = this.deps.devices;
    return this.chosen ?? this.deps.devices.inputsOf(output).at(0) ?? inputs.at(0) ?? '';
  }

  set device(name: string) {
    this.chosen = name;
  }

  start(output = this.deps.devices.pairs.get(this.device)): void {
    const device = (this.chosen = this.device);
    this.output = output;
    this.progress = { device, messages: 0, bytes: 0 };
  }

  /** Puts all that the device has sent into the library. */
  async finish(): Promise<void> {
    await this.deps.engine.drain();
    if (this.progress && this.messages.length === 0)
      this.deps.notices.info(
        `No sysex came from ${this.progress.device}. Start the capture first, then the dump on the device.`,
      );
    this.keep();
  }

  /** Ends the capture. Unless it is given a name, the dump takes its synth's or its maker's. */
  keep(name?: string): void {
    const { messages, progress } = this;
    if (!progress) return;
    [this.messages, this.progress] = [[], undefined];
    this.ended.emit();
    if (messages.length === 0) return;
    const when = new Date().toLocaleString('sv').replaceAll(':', '.');
    this.deps.dumps.keep(
      name ?? `${contentsOf(messages).models[0] ?? manufacturerOf(messages[0])} ${when}`,
      messages,
      this.output,
    );
    this.kept.emit({ messages, input: progress.device, output: this.output });
  }

  private collect(inputs: readonly InputEvent[]): void {
    for (const { device, bytes } of inputs) {
      const { progress } = this;
      if (device !== progress?.device || bytes[0] !== Status.sysex) continue;
      if (progress.messages === MAX.messages || progress.bytes + bytes.length > MAX.bytes)
        return this.cutShort('A capture holds at most 32 MB or 250,000 messages');
      this.progress = { device, messages: this.messages.push(bytes), bytes: progress.bytes + bytes.length };
      this.received.emit();
    }
  }

  private cutShort(cause: string): void {
    const kept = this.messages.length > 0 ? ' What had come was kept, but may be incomplete.' : '';
    this.keep();
    this.deps.notices.error(`${cause}, so the capture ended.${kept}`, { key: 'capture' });
  }
}
