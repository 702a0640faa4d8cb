import { addTo, sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { isMode, registerOf, settingKey } from '../../midi/controllers.ts';
import {
  channelOf,
  isChannelStatus,
  isNoteOff,
  isNoteOn,
  kindOf,
  type Message,
  Status,
} from '../../midi/messages.ts';
import { isDataEntry, Selections } from '../../midi/selections.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import { PAIR_TICKS } from '../edit/selections.ts';
import { MessageList, type Played } from './played.ts';

/** A message's `settingKey`. A mode message has none here, or it would be sent again in each pass. */
export const carriedKey = (message: Message): number =>
  isMode(registerOf(message[0], message[1])) ? -1 : settingKey(message[0], message[1]);

/** Everything played during a take, as it came. Adding costs the same however long the take is. */
export class TakeLog {
  readonly messages = new MessageList();
  readonly tick: Ticks[] = [];
  readonly pass: number[] = [];
  /** The row of each note-on's release; -1 while the key is down, and for other messages. */
  readonly release: number[] = [];
  /** The rows of the notes that were muted. */
  readonly muted = new Set<number>();
  /** By row, as in `Played`. */
  readonly sentAs: (number | undefined)[] = [];
  readonly channels = new Set<number>();
  /** By pass: its rows, and the rows that set the controllers as they stood when it began. */
  private readonly passes: { rows: number[]; opening: readonly number[] }[] = [];
  private readonly settings = new Map<number, number>();
  private readonly held = new Map<number, number[]>();
  private readonly selections = new Selections();
  /** By status, the rows of its last two controllers. */
  private readonly controls = new Map<number, number[]>();

  /**
   * The release of a key that went down before the take is left out. The messages of one NRPN or 14-bit value go on
   * one tick, with a selection of their own, so that nothing on the track can come between them.
   */
  add(played: Played): void {
    const { tick, pass, bytes } = played;
    const [status, controller] = [bytes[0], bytes[1]];
    if (kindOf(status) !== Status.control) return this.push(played);
    const rows = (this.controls.get(status) ?? []).filter((row) => this.pass[row] === pass);
    const last = rows.at(-1) ?? -1;
    const endsPair =
      controller < 64 &&
      this.messages.at(last)[1] === controller - 32 &&
      tick - this.tick[last] <= PAIR_TICKS;
    this.selections.apply(status, controller, bytes[2]);
    if (!endsPair && isDataEntry(status, controller) && this.selections.nrpnOf(status) !== undefined) {
      const selection = this.selections.of(status);
      const selected = selection.every((selector) =>
        rows.some((row) => sameValues(this.messages.at(row), selector)),
      );
      if (selected) for (const row of rows) this.tick[row] = tick;
      else for (const selector of selection) this.push({ tick, pass, bytes: selector });
    }
    this.controls.set(status, [...rows.slice(-1), this.tick.length]);
    this.push(endsPair ? { ...played, tick: this.tick[last] } : played);
  }

  private push({ tick, pass, bytes, muted, sentAs }: Played): void {
    const row = this.tick.length;
    const status = bytes[0];
    // On a transposed track, two notes can be written on one key.
    const slot = keySlot(status, bytes[1]) + KEY_SLOTS * (sentAs ?? 0);
    if (isNoteOn(status, bytes[2])) {
      addTo(this.held, slot, row);
      if (muted) this.muted.add(row);
    } else if (isNoteOff(status, bytes[2])) {
      const presses = this.held.get(slot);
      if (!presses) return;
      this.release[presses[0]] = row;
      if (presses.length > 1) presses.shift();
      else this.held.delete(slot);
    }
    while (this.passes.length <= pass) this.passes.push({ rows: [], opening: [...this.settings.values()] });
    this.passes[pass].rows.push(row);
    this.messages.push(bytes);
    this.tick.push(tick);
    this.pass.push(pass);
    this.release.push(-1);
    this.sentAs.push(sentAs);
    if (isChannelStatus(status)) this.channels.add(channelOf(status));
    const key = carriedKey(bytes);
    if (key < 0) return;
    // Deleting first keeps the map in the order played, so a bank stays before its program.
    this.settings.delete(key);
    this.settings.set(key, row);
  }

  rowsOf(pass: number): readonly number[] {
    return this.passes[pass]?.rows ?? [];
  }

  openingOf(pass: number): readonly number[] {
    return this.passes[pass]?.opening ?? [...this.settings.values()];
  }
}
