// A lock that is played must be undone wherever its pattern is cut short. So the last row of each lock has a mark as
// its payload: three bytes that name the parameter, and then the controller and value pairs that undo it. The row
// that does undo it has only the three.
import { channelOf, type Message, Status } from '../../midi/messages.ts';
import { parameterMessages } from '../../midi/parameters.ts';
import { halves, LOCK_KINDS, type Lockable } from './note-options.ts';

const NAME_BYTES = 3;

export interface Marked {
  readonly message: Message;
  readonly mark?: Uint8Array;
}

const pairsFor = (parameter: Lockable, value: number): number[] =>
  parameterMessages(0, parameter, value).flatMap(([, controller, data]) => [controller & 0x7f, data & 0x7f]);

function marked(channel: number, pairs: ArrayLike<number>, mark: Uint8Array): Marked[] {
  return Array.from({ length: pairs.length / 2 }, (_, i) => ({
    message: [Status.control | channel, pairs[2 * i], pairs[2 * i + 1]],
    mark: 2 * i + 2 === pairs.length ? mark : undefined,
  }));
}

/** The messages that lock a parameter until it returns to `rest`; or without one, that end its lock. */
export function setParameter(channel: number, parameter: Lockable, value: number, rest?: number): Marked[] {
  const name = [LOCK_KINDS.indexOf(parameter.kind), ...halves(parameter.number)];
  return marked(
    channel,
    pairsFor(parameter, value),
    Uint8Array.of(...name, ...(rest === undefined ? [] : pairsFor(parameter, rest))),
  );
}

/** What undoes the lock that a row's mark is of; nothing for any other row. */
export const returnsOf = (status: number, mark: Uint8Array): Marked[] =>
  status >> 4 === Status.control >> 4 && mark.length > NAME_BYTES
    ? marked(channelOf(status), mark.subarray(NAME_BYTES), mark.subarray(0, NAME_BYTES))
    : [];

/** The locks that are in force. */
export class OpenLocks {
  private readonly open = new Map<string, Marked[]>();

  /** `onEnded` is told of each lock that ends. */
  constructor(private readonly onEnded?: (reopen: () => void) => void) {}

  apply(status: number, mark: Uint8Array | undefined): void {
    if (!mark?.length || status >> 4 !== Status.control >> 4) return;
    const key = `${status} ${mark.subarray(0, NAME_BYTES)}`;
    if (mark.length === NAME_BYTES) this.end(key);
    else this.open.set(key, returnsOf(status, mark));
  }

  /** The messages that undo them. They count only once they are applied. */
  returns(): Marked[] {
    return [...this.open.values()].flat();
  }

  /** Ends those that are not among the others, and returns the messages that undo them. */
  keepOnly({ open }: OpenLocks): Message[] {
    return [...this.open.keys()]
      .flatMap((key) => (open.has(key) ? [] : this.end(key)))
      .map(({ message }) => message);
  }

  private end(key: string): Marked[] {
    const returns = this.open.get(key) ?? [];
    if (this.open.delete(key)) this.onEnded?.(() => this.open.set(key, this.open.get(key) ?? returns));
    return returns;
  }
}
