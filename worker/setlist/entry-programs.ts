import type { Millis, Ticks } from '../../src/common/units.ts';
import { channelOf } from '../../src/midi/messages.ts';
import type { Chase } from '../../src/scheduler/chase/chase.ts';
import type { DeviceState } from '../../src/scheduler/chase/device-state.ts';
import { type ChannelState, Register, UNSET } from '../../src/scheduler/chase/channel-state.ts';
import { RESET_SETTLE } from '../../src/scheduler/output/cable.ts';
import type { Outlet } from '../../src/scheduler/output/outlet.ts';
import { AT_ONCE } from '../../src/scheduler/output/pacer.ts';
import type { Outlets } from '../../src/scheduler/output/outlets.ts';
import type { Announcement } from './next-song.ts';

type Program = Announcement['programs'][number];

/** The banks and programs of the entry that is cued. They are the player's own choice, so chase does not undo them. */
export class EntryPrograms {
  /** For each that has gone out, the channel that it went to. A reset replaces that. */
  private readonly sentTo = new Map<Program, ChannelState>();

  constructor(
    private readonly outlets: Outlets,
    private readonly programs: readonly Program[],
    time: Millis,
  ) {
    for (const program of programs) this.send(program, time);
  }

  /** Whether `keep` has work to do. */
  get wiped(): boolean {
    return [...this.sentTo].some(([program, channel]) => channel !== this.channelOf(program));
  }

  /** For a start: sends those that a later program of the song's had replaced. */
  restart(chase: Chase, tick: Ticks): void {
    for (const program of this.programs) {
      if (this.channelOf(program).values[Register.program] === UNSET) continue;
      const { wants, next } = chase.targetsAt(tick).get(program.device) ?? {};
      const chooses = (state?: DeviceState): boolean =>
        (state?.channel(program.channel ?? channelOf(program.message[0])).values[Register.program] ??
          UNSET) !== UNSET;
      if (!chooses(wants) && !chooses(next)) this.send(program, AT_ONCE);
    }
  }

  /** Sends those that a reset has wiped, or that a device was away for. A program of the song's own is left in force. */
  keep(horizon: Millis, applies: (outlet: Outlet) => boolean): void {
    for (const program of this.programs) {
      const outlet = this.outlets.get(program.device);
      // A synth that is away may have been switched off.
      if (!outlet.connected) this.sentTo.delete(program);
      const [before, channel] = [this.sentTo.get(program), this.channelOf(program)];
      if (!outlet.connected || !applies(outlet) || (before ? before === channel : !outlet.idle)) continue;
      this.sentTo.set(program, channel);
      // Only a reset that is part of set-up holds back what follows it.
      const time = before && outlet.readyAt(0) < horizon ? horizon + RESET_SETTLE : AT_ONCE;
      outlet.defer(time, () => {
        if (this.channelOf(program).values[Register.program] === UNSET) this.send(program, time);
        return [];
      });
    }
  }

  private channelOf({ device, message, channel }: Program): ChannelState {
    return this.outlets.get(device).state.channel(channel ?? channelOf(message[0]));
  }

  private send(program: Program, time: Millis): void {
    const outlet = this.outlets.get(program.device);
    outlet.sendLive([program.message], time);
    outlet.defer(time, () => {
      this.sentTo.set(program, this.channelOf(program));
      return [];
    });
  }
}
