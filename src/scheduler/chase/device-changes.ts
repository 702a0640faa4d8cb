import { sameValues } from '../../common/collections.ts';
import { DRUM_BANKS } from '../../midi/drum-parts.ts';
import { DRUM_CHANNEL, type Message, toHex } from '../../midi/messages.ts';
import { ChannelChanges } from './channel-changes.ts';
import { Register, UNKNOWN, UNSET } from './channel-state.ts';
import { DeviceState } from './device-state.ts';
import { holdsPatch } from './held-patch.ts';
import { type ChaseTarget, type Conditions, Plan, type Step } from './plan.ts';
import type { SysexEntry } from './sysex-effect.ts';

/** The channels on which a program change may wipe what a sysex wrote. */
function channelsWiping(
  { has, target, conditions }: Plan,
  { part, drumSetup, opaque }: SysexEntry,
): number[] {
  return has.channels.flatMap((state, channel) => {
    if (!state) return [];
    const drums =
      channel === DRUM_CHANNEL ||
      state.order[Register.partSysex] > 0 ||
      DRUM_BANKS.includes(state.values[Register.programBankMsb]);
    const editsPatch =
      opaque && !conditions.generalMidi && target.wants.channels[channel]?.order[Register.program];
    return channel === part || (drumSetup && drums) || editsPatch ? [channel] : [];
  });
}

/** Undoes the sysex that the song has not reached, where it can, and returns a step for each that it has. */
function sysexChanges(plan: Plan): Step[] {
  const { has, target } = plan;
  const { wants, next, tickOrder } = target;
  /** By group, the order on the device of the newest message that is not wanted. */
  const unwanted = new Map<string, number>();
  for (const { key, group, order, undo, alias, fingerprint } of [...has.sysex.entries.values()]) {
    if (wants.sysex.entries.has(key) || next.sysex.entries.has(key)) continue;
    if (!undo) plan.exact = false;
    else if (order === 0 || fingerprint !== toHex(undo)) {
      plan.send(undo);
      // The song's own value for that controller must follow.
      const values = alias && has.channels[alias[0]]?.values;
      if (values && values[alias[1]] !== UNSET) values[alias[1]] = UNKNOWN;
    }
    unwanted.set(group, Math.max(unwanted.get(group) ?? 0, has.sysex.entries.get(key)?.order ?? 0));
  }

  /** By group, the order on the device of the last wanted message so far. */
  const previous = new Map<string, number>();
  const take = (entry: SysexEntry): void => {
    const { key, group, order } = entry;
    const held = has.sysex.entries.get(key);
    const channels = channelsWiping(plan, entry);
    const programs = channels
      .filter((channel) => (wants.channels[channel]?.order[Register.program] ?? 0) < order)
      .map((channel) => has.channel(channel).order[Register.program]);
    // A maker's other messages rarely overwrite this one, and sending all of a song's set-up again takes long.
    const later = entry.opaque && order <= tickOrder ? 0 : (unwanted.get(group) ?? 0);
    const overwrittenAt = Math.max(previous.get(group) ?? 0, later, ...programs);
    if (held?.fingerprint !== entry.fingerprint || held.order <= overwrittenAt) {
      plan.send(entry.message);
      for (const channel of channels)
        if ((wants.channels[channel]?.order[Register.program] ?? 0) > order) plan.reloads.add(channel);
    }
    previous.set(group, has.sysex.entries.get(key)?.order ?? 0);
  };
  // A patch's own sysex goes with the rest of its commands.
  const commands = target.patches?.flatMap(({ messages }) => messages) ?? [];
  return [...wants.sysex.entries.values()]
    .filter(({ message }) => !commands.some((own) => sameValues(own, message)))
    .filter(({ key }) => !next.sysex.entries.has(key))
    .filter(({ key, undo }) => !plan.conditions.resting || (undo && has.sysex.entries.has(key)))
    .map((entry) => ({ order: entry.order, take: () => take(entry) }));
}

/** Sends a patch's commands whole, just before the program that is wanted, which may be a pattern's. */
function patchSteps(plan: Plan): Step[] {
  const { wants, patches = [] } = plan.target;
  return (plan.conditions.resting ? [] : patches).map((patch) => {
    const { values, order } = wants.channel(patch.channel);
    const program = values[Register.program] < 0 ? undefined : values[Register.program];
    const take = (): void => {
      if (!plan.reloads.delete(patch.channel) && holdsPatch(plan.has, patch, program)) return;
      for (const message of patch.messages) plan.send(message);
    };
    return { order: Math.max(0, order[Register.program] - patch.messages.length) + 0.5, take };
  });
}

function planChanges(plan: Plan, resets: readonly SysexEntry[]): Plan {
  const { has, target } = plan;
  for (const { message } of resets) plan.send(message);
  const steps = [...sysexChanges(plan), ...patchSteps(plan)];
  const channels = [...Array(16).keys()]
    .filter((channel) => has.channels[channel] ?? target.wants.channels[channel])
    .map((channel) => new ChannelChanges(plan, channel));
  for (const channel of channels) channel.undo();
  const allSteps = steps.concat(...channels.map((channel) => channel.steps()));
  for (const { take } of allSteps.sort((a, b) => a.order - b.order)) take();
  for (const channel of channels) channel.finish();
  return plan;
}

/**
 * The messages that bring a device to a target. First what the song has not yet set is undone, where its
 * earlier value is known. Then what the song has set is sent in the song's order, where the device lacks it.
 */
export function deviceChanges(has: DeviceState, target: ChaseTarget, conditions: Conditions): Message[] {
  if (target.next.sysex.resets.length > 0) {
    // The song's reset is about to come, so all there is to do is to undo what would be in doubt after it.
    const after = has.clone();
    for (const { message } of target.next.sysex.resets) after.apply(message);
    const plan = new Plan(after, { ...target, wants: new DeviceState() }, { ...conditions, resting: true });
    return planChanges(plan, []).messages;
  }
  const { resets } = target.wants.sysex;
  const plan = (first: readonly SysexEntry[]): Plan =>
    planChanges(new Plan(has.clone(), target, conditions), first);
  const held = has.sysex.resets.map(({ key }) => key);
  if (conditions.resting) return plan([]).messages;
  if (resets.every(({ key }) => held.includes(key))) {
    const { messages, exact } = plan([]);
    // Where there is time, the song's own reset takes back what nothing else can.
    const suffices = exact && held.at(-1) === resets.at(-1)?.key;
    if (suffices || conditions.hurried || resets.length === 0) return messages;
  }
  return plan(resets).messages;
}
