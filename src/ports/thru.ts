import { sameValues } from '../common/collections.ts';
import type { Millis } from '../common/units.ts';
import { registerOf, restOf } from '../midi/controllers.ts';
import {
  channelOf,
  Control,
  isChannelStatus,
  isHoldPedal,
  isNoteOff,
  isNoteOn,
  kindOf,
  type Message,
  Status,
} from '../midi/messages.ts';
import { routedMessage, scaledVolume } from '../midi/route.ts';
import { isRelease } from '../midi/sounding.ts';
import { LearntFilter } from '../protocol/learnt-filter.ts';
import { controlKey, isHeard, type Player, type ThruRouting } from '../protocol/players.ts';
import { FeedbackDetector } from './feedback.ts';

interface Passed {
  readonly device: string;
  readonly bytes: Uint8Array;
}

function routed(player: Player, input: string, bytes: Uint8Array): Passed | undefined {
  const { device, withoutKeys, muted, withheld, levels } = player;
  const register = registerOf(bytes[0], bytes[1]);
  const isKept = bytes[0] < Status.control ? withoutKeys || muted : withheld?.includes(register);
  if (device === undefined || isKept || !isHeard(player, input, bytes)) return undefined;
  const message = routedMessage(player, bytes[0], bytes[1], bytes[2]);
  if (message && register === Control.volume)
    message[2] = scaledVolume(message[2], levels?.[channelOf(message[0])] ?? 1);
  return message && { device, bytes: Uint8Array.from(message.slice(0, bytes.length)) };
}

/** Passes live playing on to the devices of its players, and sends each release to where its press went. */
export class Thru {
  routing: ThruRouting = { serial: 0, players: [], except: [] };
  /** By input, then by key or pedal: what was sent for each press, oldest first. */
  private readonly down = new Map<string, Map<number, Passed[][]>>();
  /** By device and status: what would put a wheel or pressure back at rest. */
  private readonly rests = new Map<string, Passed & { readonly input: string }>();
  private readonly looping = new Set<string>();
  private readonly learnt = new LearntFilter();
  /** One for each player. */
  private feedback: FeedbackDetector[] = [];

  constructor(
    private readonly send: (device: string, bytes: Uint8Array, input: string) => void,
    private readonly onFeedback: (input: string) => void,
  ) {}

  /** A new routing also gives an input that was cut off for feedback another chance. */
  setRouting(routing: ThruRouting): void {
    const pathOf = ({ device, channel, input, inputChannel }: Player): string =>
      JSON.stringify([device, channel, input, inputChannel]);
    // The wheel's way back will go elsewhere, which would leave the old synth out of tune.
    if (this.routing.players.some((old) => !routing.players.map(pathOf).includes(pathOf(old))))
      this.resetWheels();
    this.routing = routing;
    this.looping.clear();
    this.feedback = routing.players.map(() => new FeedbackDetector());
  }

  /** Returns what was sent. */
  pass(input: string, bytes: Uint8Array, time: Millis): Passed[] {
    if (!isChannelStatus(bytes[0])) return [];
    if (isRelease(bytes)) return this.release(input, bytes);
    return this.learnt.pass(this.routing.except, input, bytes).flatMap((own) => this.play(input, own, time));
  }

  private play(input: string, bytes: Uint8Array, time: Millis): Passed[] {
    const { players } = this.routing;
    if (this.looping.has(input)) return [];
    const note = isNoteOn(bytes[0], bytes[2]);
    const presses = note || isHoldPedal(bytes[0], bytes[1]) ? this.presses(input, bytes) : undefined;
    const passed = players.map((player) => routed(player, input, bytes));
    if (
      passed.some(
        (own, i) => own && this.feedback[i].loops(bytes, own.bytes, time, note && presses?.length !== 0),
      )
    ) {
      this.looping.add(input);
      this.releaseAll(input);
      this.onFeedback(input);
      return [];
    }
    const sent = passed.filter((own) => own !== undefined);
    // A pedal reports its travel in many messages, but comes up in one.
    const pressed = sent.filter(
      (own) =>
        note ||
        !presses?.flat().some((press) => press.device === own.device && press.bytes[0] === own.bytes[0]),
    );
    if (pressed.length > 0) presses?.push(pressed);
    for (const { device, bytes: message } of sent) {
      const rest = restOf(message);
      if (rest && sameValues(message, rest)) this.rests.delete(`${rest[0]} ${device}`);
      else if (rest) this.rests.set(`${rest[0]} ${device}`, { device, bytes: Uint8Array.from(rest), input });
      this.send(device, message, input);
    }
    return sent;
  }

  /** Each device with the release of a key, pedal or wheel that is held on it. */
  held(): [string, Message[]][] {
    const byDevice = new Map<string, Message[]>();
    for (const { device, bytes } of [...this.releases(), ...this.rests.values()])
      byDevice.set(device, [...(byDevice.get(device) ?? []), bytes]);
    return [...byDevice];
  }

  /** Lets go of what one input holds, or every input. */
  releaseAll(only?: string): void {
    for (const { device, bytes, input } of this.releases(only)) this.send(device, bytes, input);
    if (only === undefined) this.down.clear();
    else this.down.delete(only);
    this.resetWheels(only);
  }

  private *releases(only?: string): Generator<Passed & { readonly input: string }> {
    for (const [input, keys] of this.down) {
      if (only !== undefined && input !== only) continue;
      for (const { device, bytes } of [...keys.values()].flat(2)) {
        const status = kindOf(bytes[0]) === Status.control ? bytes[0] : Status.noteOff | channelOf(bytes[0]);
        yield { device, input, bytes: Uint8Array.of(status, bytes[1], 0) };
      }
    }
  }

  private resetWheels(only?: string): void {
    for (const [wheel, { input, device, bytes }] of this.rests) {
      if (only !== undefined && input !== only) continue;
      this.send(device, bytes, input);
      this.rests.delete(wheel);
    }
  }

  private release(input: string, bytes: Uint8Array): Passed[] {
    const presses = this.presses(input, bytes);
    const releases = presses
      .splice(0, isNoteOff(bytes[0], bytes[2]) ? 1 : Infinity)
      .flat()
      .map((press) => ({
        device: press.device,
        bytes: Uint8Array.of(kindOf(bytes[0]) | channelOf(press.bytes[0]), press.bytes[1], bytes[2]),
      }));
    for (const { device, bytes: release } of releases) this.send(device, release, input);
    return releases;
  }

  private presses(input: string, bytes: Uint8Array): Passed[][] {
    const keys = this.down.get(input) ?? new Map<number, Passed[][]>();
    const presses = keys.get(controlKey(bytes)) ?? [];
    this.down.set(input, keys.set(controlKey(bytes), presses));
    return presses;
  }
}
