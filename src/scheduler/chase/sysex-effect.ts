import { type Message, toHex } from '../../midi/messages.ts';
import { type SysexEffect, sysexEffect } from '../../midi/sysex-effect.ts';
import { ANY, isResetSysex, startsWith } from '../../midi/system-exclusive.ts';

/** Messages that act once and leave no state: time code, machine control, and enquiries. */
const MOMENTARY = [
  [0xf0, 0x7f, ANY, 0x01],
  [0xf0, 0x7f, ANY, 0x06],
  [0xf0, 0x7e, ANY, 0x06],
];

export const isMomentarySysex = (message: Message): boolean =>
  MOMENTARY.some((pattern) => startsWith(message, pattern));

export interface SysexEntry extends SysexEffect {
  readonly message: Message;
  /** When it was sent, by its device's count of messages; 0 if the synth may have lost it. */
  readonly order: number;
}

/** The sysex that still shapes a synth: the last resets, and what came after them. */
export class SysexHistory {
  /** Resets in a row stay together: XG synths expect GM On before XG On. */
  resets: readonly SysexEntry[] = [];
  private byKey = new Map<string, SysexEntry>();
  /** Clones share one map until either writes. */
  private shared = false;

  /** By key, oldest first. */
  get entries(): ReadonlyMap<string, SysexEntry> {
    return this.byKey;
  }

  clone(): SysexHistory {
    const copy = new SysexHistory();
    copy.resets = this.resets;
    copy.byKey = this.byKey;
    copy.shared = this.shared = true;
    return copy;
  }

  /** With `doubts`, a reset is not trusted to undo another maker's messages, since the synth may know only theirs. */
  add(message: Message, order: number, doubts = false): SysexEntry {
    const entry = { ...sysexEffect(message), message, order };
    if (isResetSysex(message)) {
      const old = [...this.byKey.values()];
      const earlier = old.some(({ order }) => order > 0)
        ? []
        : this.resets.filter(({ key }) => key !== entry.key);
      this.resets = [...earlier, entry];
      const doubted = old.filter(
        (own) =>
          doubts &&
          own.undo &&
          own.message[1] !== message[1] &&
          (own.order === 0 || own.fingerprint !== toHex(own.undo)),
      );
      this.byKey = new Map(doubted.map((own) => [own.key, { ...own, order: 0 }]));
    } else {
      if (this.shared) this.byKey = new Map(this.byKey);
      this.byKey.delete(entry.key);
      this.byKey.set(entry.key, entry);
    }
    this.shared = false;
    return entry;
  }

  markUnknown(): void {
    this.resets = [];
    this.byKey = new Map([...this.byKey].map(([key, entry]) => [key, { ...entry, order: 0 }]));
  }
}
