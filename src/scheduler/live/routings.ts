import type { Player, ThruRouting } from '../../protocol/players.ts';
import type { SchedulerSettings } from '../settings.ts';

/** Enough for input that is on its way while a fader moves. */
const KEPT = 64;

/** The routings that thru has been given, so that a key is recorded where it sounded, however they have changed since. */
export class Routings {
  /** The latest. */
  thru: ThruRouting = { serial: 0, players: [], except: [] };
  private text = '';
  private readonly bySerial = new Map<number, readonly Player[]>();

  update(players: readonly Player[], { learning, remoteControls }: SchedulerSettings): void {
    const text = JSON.stringify([players, learning, remoteControls]);
    if (text === this.text) return;
    const serial = this.thru.serial + 1;
    // A control that is about to be learnt is not meant for a synth, and could not take its value back afterwards.
    [this.text, this.thru] = [text, { serial, players: learning ? [] : players, except: remoteControls }];
    this.bySerial.set(serial, players);
    this.bySerial.delete(serial - KEPT);
  }

  playersOf(serial = this.thru.serial): readonly Player[] {
    return this.bySerial.get(serial) ?? this.bySerial.get(this.thru.serial) ?? [];
  }
}
