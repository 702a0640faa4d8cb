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

/** What to keep of a capture. The name is given the date, and a mark if it is `incomplete`. */
export interface Backup {
  readonly name?: string;
  readonly messages: readonly Uint8Array[];
  readonly incomplete?: boolean;
}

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
  readonly received = new Emitter<Uint8Array>();
  readonly ended = new Emitter();
  readonly kept = new Emitter<{ messages: readonly Uint8Array[]; input: string; output?: string }>();
  /** The output of the device that is being captured from, if it has one. */
  private output: string | undefined;
  private backup: (() => Backup) | undefined;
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

  /** Without `backup`, all that comes is kept. */
  start(output = this.deps.devices.pairs.get(this.device), backup?: () => Backup): void {
    const device = (this.chosen = this.device);
    this.output = output;
    this.backup = backup;
    this.progress = { device, messages: 0, bytes: 0 };
  }

  /** Puts what the device has sent into the library. */
  async finish(): Promise<void> {
    const { engine, notices } = this.deps;
    await engine.drain();
    if (!this.progress) return;
    const { device } = this.progress;
    const advice = this.backup ? '' : ' Start the capture first, then the dump on the device.';
    const kept = this.keep();
    if (!kept) notices.info(`No sysex came from ${device}.${advice}`);
    else if (kept.incomplete) notices.warn(`Kept “${kept.name}”.`, { key: 'capture' });
  }

  /** Ends the capture, and keeps nothing. */
  cancel(): void {
    [this.messages, this.progress, this.backup] = [[], undefined, undefined];
    this.ended.emit();
  }

  /** Ends the capture, and returns what was kept. Unless it has a name, the dump takes its synth's or its maker's. */
  keep(): Backup | undefined {
    const { progress, output } = this;
    if (!progress) return undefined;
    const { name: given, messages, incomplete }: Backup = this.backup?.() ?? { messages: this.messages };
    this.cancel();
    if (messages.length === 0) return undefined;
    const when = new Date().toLocaleString('sv').replaceAll(':', '.');
    const title = given ?? contentsOf(messages).models.at(0) ?? manufacturerOf(messages[0]);
    const name = `${title} ${when}${incomplete ? ' (incomplete)' : ''}`;
    this.deps.dumps.keep(name, messages, output);
    this.kept.emit({ messages, input: progress.device, output });
    return { name, messages, incomplete };
  }

  private collect(inputs: readonly InputEvent[]): void {
    for (const { device, bytes } of inputs) {
      const { progress } = this;
      if (device !== progress?.device || bytes[0] !== Status.sysex) continue;
      if (progress.messages === MAX.messages || progress.bytes + bytes.length > MAX.bytes)
        return this.cutShort('A capture holds at most 32 MB or 250,000 messages');
      this.progress = { device, messages: this.messages.push(bytes), bytes: progress.bytes + bytes.length };
      this.received.emit(bytes);
    }
  }

  private cutShort(cause: string): void {
    const kept = this.keep() ? ' What had come was kept, but may be incomplete.' : '';
    this.deps.notices.error(`${cause}, so the capture ended.${kept}`, { key: 'capture' });
  }
}
