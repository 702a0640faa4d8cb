import { isAtRest, restOf } from '../../src/midi/controllers.ts';
import { channelOf, isHoldPedal, isNoteOn } from '../../src/midi/messages.ts';
import { isRelease } from '../../src/midi/sounding.ts';
import { controlKey } from '../../src/protocol/players.ts';
import type { PlayedEvent } from '../../src/scheduler/live/event-stream.ts';

/** Whether what is held is a key or a pedal, and not a wheel. */
export const isKey = ({ bytes }: PlayedEvent): boolean => !restOf(bytes);

/** The presses of the keys and pedals that are down, and the last move of each wheel that is not at rest. */
export class HeldControls {
  private readonly down = new Map<string, PlayedEvent>();

  /** Returns what held the same control before, if anything did. */
  apply(event: PlayedEvent): PlayedEvent | undefined {
    const { bytes, player, device } = event;
    const isWheel = !isKey(event);
    const control = `${isWheel ? -bytes[0] : controlKey(bytes)} ${player.trackId} ${device}`;
    const press = this.down.get(control);
    if (isRelease(bytes) || (isWheel && isAtRest(bytes))) this.down.delete(control);
    else if (isWheel || isNoteOn(bytes[0], bytes[2]) || isHoldPedal(bytes[0], bytes[1]))
      this.down.set(control, event);
    return press;
  }

  get keysDown(): boolean {
    return [...this.down.values()].some(isKey);
  }

  on(trackId: number | undefined): PlayedEvent[] {
    return [...this.down.values()].filter(({ player }) => player.trackId === trackId);
  }

  /** Of some `earlier` presses and all that is held now: the keys, and the wheels on their channels. */
  sounding(earlier: readonly PlayedEvent[]): PlayedEvent[] {
    const all = [...new Set([...earlier, ...this.down.values()])];
    const keys = all.filter(isKey);
    return all.filter(({ device, bytes }) =>
      keys.some((key) => key.device === device && channelOf(key.bytes[0]) === channelOf(bytes[0])),
    );
  }

  forget(trackId: number | undefined): void {
    for (const [control, { player }] of this.down) if (player.trackId === trackId) this.down.delete(control);
  }

  clear(): void {
    this.down.clear();
  }
}
