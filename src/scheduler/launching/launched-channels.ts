// How chase shares a device's channels with the patterns that are launched on them.
import type { Ticks } from '../../common/units.ts';
import {
  AT_REST,
  choosesSound,
  isParameterControl,
  leavesState,
  registerOf,
} from '../../midi/controllers.ts';
import { channelOf, Control, type Message, Status } from '../../midi/messages.ts';
import { Held } from '../../midi/sounding.ts';
import type { Events } from '../../song/events.ts';
import { memoize } from '../../common/memo.ts';
import { Register, withModesPaired } from '../chase/channel-state.ts';
import type { DeviceState } from '../chase/device-state.ts';
import type { Launcher } from './launcher.ts';
import { type ClipSource, type Feed, messageAt, type Score } from '../score/score.ts';

/** A channel's RPNs and NRPNs count as one, since their messages mean something only in sequence. */
function keyOf(status: number, data1: number): number {
  const register = registerOf(status, data1);
  return (
    16 * (isParameterControl(register) ? Control.dataMsb : withModesPaired(register)) + channelOf(status)
  );
}

const keysOf = memoize(({ status, data1 }: Events): number[] => [
  ...new Set(Array.from(status, (byte, row) => keyOf(byte, data1[row]))),
]);

export class LaunchedChannels {
  /** The programs that launching has chosen here. On a shared channel, the last launch's. */
  readonly programs: Message[];
  private readonly channels: number[] = [];
  /** What the launched tracks' patterns may have set. Chase knows only their timelines. */
  private readonly patternKeys = new Set<number>();
  private readonly held = new Held();

  constructor(launcher: Launcher, score: Score, feeds: readonly Feed[], device: string, tick: Ticks) {
    const order = ({ trackId }: ClipSource): number =>
      launcher.playing.get(trackId)?.serial ?? Number.MAX_VALUE;
    const sources = [...score.sources.values()].filter((source) => source.device === device);
    const programs = new Map<number, Message>();
    for (const { trackId, clips, passes, channels } of sources.sort((a, b) => order(a) - order(b))) {
      const [program, playing] = [launcher.program(score, trackId), launcher.playing.get(trackId)];
      if (program) programs.set(program[0], program);
      if (!playing) continue;
      this.channels.push(...channels);
      for (const id of new Set([
        playing.pattern,
        ...(playing.earlier ?? []),
        ...clips.map(({ pattern }) => pattern),
      ])) {
        const pass = id === undefined ? undefined : passes(id);
        for (const key of pass ? keysOf(pass.events) : []) this.patternKeys.add(key);
        if (pass?.program) this.patternKeys.add(keyOf(pass.program[0], 0));
      }
    }
    this.programs = [...programs.values()];
    for (const feed of feeds.filter((other) => other.launched && other.device === device))
      for (const row of feed.controls.row)
        if (feed.events.tick[row] < tick && leavesState(feed.events.status[row]))
          this.held.apply(messageAt(feed, row));
  }

  /** Whether a pedal or wheel is the patterns' to move. The timeline keeps its modulation, unless they use it. */
  plays(message: Message): boolean {
    const register = registerOf(message[0], message[1]);
    return register === Control.modulation
      ? this.patternKeys.has(keyOf(message[0], register))
      : register in AT_REST && this.channels.includes(channelOf(message[0]));
  }

  /** Of chase's `changes`, those that may go; and of the `releases` that may not, those that no pattern holds. */
  allow(changes: readonly Message[], releases: readonly Message[], has: DeviceState): Message[] {
    const kept = this.held.releases().map(String);
    // Chase sends a bank with each program, also with one that is left out.
    const isSpare = (message: Message): boolean =>
      choosesSound(message[0], message[1]) &&
      this.decides([Status.program | channelOf(message[0])], has) &&
      has.holdsSound(message);
    return [
      ...changes.filter(
        (message) => !this.plays(message) && !this.decides(message, has) && !isSpare(message),
      ),
      ...releases.filter((release) => this.plays(release) && !kept.includes(String(release))),
    ];
  }

  /** Whether the device's value may be a pattern's, or is about to be. One that has none gets the timeline's. */
  private decides(message: Message, has: DeviceState): boolean {
    const register = registerOf(message[0], message[1]);
    if (register < 0) return false;
    const { values } = has.channel(channelOf(message[0]));
    return (
      this.programs.some((program) => program[0] === message[0]) ||
      (this.patternKeys.has(keyOf(message[0], message[1])) &&
        values[isParameterControl(register) ? Register.nrpnSelected : withModesPaired(register)] >= 0)
    );
  }
}
