import { sameValues } from '../../common/collections.ts';
import { isBankSelect } from '../../midi/controllers.ts';
import { kindOf, type Message, Status } from '../../midi/messages.ts';
import type { PatchCommands } from '../score/score.ts';
import { Register } from './channel-state.ts';
import type { DeviceState } from './device-state.ts';

/** Whether a device has had a patch's commands, and since then no other choice but `program`, from the same bank. */
export function holdsPatch(
  state: DeviceState,
  { channel, messages }: PatchCommands,
  program?: number,
): boolean {
  const change = Status.program | channel;
  const chooses = (message: Message): boolean => message[0] === change || message[0] === Status.sysex;
  const [wanted, had] = [messages.filter(chooses), state.choices.filter(chooses)];
  const start = had.findLastIndex((_, at) =>
    wanted.every((message, index) => sameValues(message, had[at + index] ?? [])),
  );
  const later = had.slice(start + wanted.length);
  program ??= wanted.findLast((message) => message[0] === change)?.[1];
  // Sysex after the last program change is an edit, unless it is sysex that chooses the patch.
  const choices =
    wanted.at(-1)?.[0] === change
      ? later.slice(0, 1 + later.findLastIndex((message) => message[0] === change))
      : later;
  const controls = new Map(
    messages
      .filter((message) => kindOf(message[0]) === Status.control)
      .map((message) => [message[1], message]),
  );
  // A controller that chooses the bank does nothing until a program change follows it.
  const { order } = state.channel(channel);
  const last = messages.findLastIndex(([status]) => status === change);
  const waits = (message: Message): boolean =>
    !isBankSelect(message[1]) &&
    messages.indexOf(message) < last &&
    order[message[1]] > order[Register.program];
  return (
    (start >= 0 || wanted.length === 0) &&
    choices.every((message) => message[0] === change && message[1] === program) &&
    [...controls.values()].every((message) => state.holdsSound(message) && !waits(message)) &&
    (program === undefined || state.holdsSound([change, program]))
  );
}
