import { Status } from '../../midi/messages.ts';
import { RELEASE_VELOCITY } from '../../midi/sounding.ts';
import type { VirtualInputMessage } from '../../protocol/frame-page.ts';
import { COMPUTER_KEYS } from '../../protocol/players.ts';
import type { Deps } from '../core.ts';

/** From C upward, by their places on the keyboard, which are the same in every layout. */
const CODES = [...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`).concat('Semicolon');
const OCTAVES = { KeyZ: -12, KeyX: 12 } as Record<string, number | undefined>;
const VELOCITY = 100;

/** Makes an input of the computer's keyboard. */
export class ComputerKeys {
  constructor(private readonly deps: Deps<'portFrame'>) {}

  /** The key that `A` plays. */
  base = $state(60);
  private port: MessagePort | undefined;
  private readonly down = new Map<string, number>();

  /** Is an input until the returned function is called. */
  open(): () => void {
    const { portFrame } = this.deps;
    const connect = (): void => void (this.port = portFrame.openVirtualInput(COMPUTER_KEYS));
    const stop = portFrame.started.on(connect);
    connect();
    return () => {
      stop();
      this.releaseAll();
      this.port?.postMessage(null);
    };
  }

  /** Returns whether the key is one of its own. `age` is how long ago it was pressed, in milliseconds. */
  press(code: string, repeat: boolean, age: number): boolean {
    const [step, octave] = [CODES.indexOf(code), OCTAVES[code]];
    if (repeat || this.down.has(code)) return step >= 0 || octave !== undefined;
    if (octave) this.base = Math.max(0, Math.min(108, this.base + octave));
    if (step < 0) return octave !== undefined;
    this.down.set(code, this.base + step);
    this.send([Status.noteOn, this.base + step, VELOCITY], age);
    return true;
  }

  release(code: string, age = 0): void {
    const key = this.down.get(code);
    if (key !== undefined && this.down.delete(code)) this.send([Status.noteOff, key, RELEASE_VELOCITY], age);
  }

  releaseAll(): void {
    for (const code of [...this.down.keys()]) this.release(code);
  }

  private send(bytes: number[], age: number): void {
    this.port?.postMessage({ bytes: Uint8Array.from(bytes), age } satisfies VirtualInputMessage);
  }
}
