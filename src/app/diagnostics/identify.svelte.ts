import type { Millis } from '../../common/units.ts';
import { manufacturerAt } from '../../midi/manufacturers.ts';
import { toHex } from '../../midi/messages.ts';
import { IDENTITY_REQUEST, isIdentityReply } from '../../midi/system-exclusive.ts';
import type { Deps } from '../core.ts';

const REPLY_TIMEOUT: Millis = 2000;
/** One for each channel of a daisy chain. */
const MAX_REPLIES = 16;
const MAKER_AT = 5;

/** The maker, model and version in an identity reply. Makers lay out the numbers as they please, so they stay hex. */
export function describeIdentity(reply: Uint8Array): string {
  const data = reply.subarray(MAKER_AT + (reply[MAKER_AT] === 0 ? 3 : 1), -1);
  const parts = { family: data.subarray(0, 2), model: data.subarray(2, 4), version: data.subarray(4, 8) };
  const given = Object.entries(parts).filter(([, bytes]) => bytes.length > 0);
  return [manufacturerAt(reply, MAKER_AT), ...given.map(([name, bytes]) => `${name} ${toHex(bytes)}`)].join(
    ', ',
  );
}

interface Identity {
  readonly waiting: boolean;
  readonly replies: readonly string[];
}

/** Asks devices what they are. */
export class Identify {
  constructor(private readonly deps: Deps<'clock' | 'devices' | 'engine'>) {}

  byDevice = $state.raw<ReadonlyMap<string, Identity>>(new Map());
  private latest = '';

  ask(device: string): void {
    if (this.byDevice.get(device)?.waiting) return;
    const { clock, devices, engine } = this.deps;
    const replies = new Set<string>();
    const show = (waiting: boolean): void => {
      this.byDevice = new Map(this.byDevice).set(device, { waiting, replies: [...replies] });
    };
    const stop = engine.reports.on(({ inputs }) => {
      for (const { device: input, bytes } of inputs) {
        // A synth may answer on a port that is not paired with it. Such a reply is for whichever was asked last.
        const paired = devices.pairs.get(input) ?? '';
        const asked = this.byDevice.get(paired)?.waiting ? paired : this.latest;
        if (asked !== device || !isIdentityReply(bytes) || replies.size === MAX_REPLIES) continue;
        replies.add(describeIdentity(bytes) + (paired === device ? '' : ` (answered on ${input})`));
        show(true);
      }
    });
    this.latest = device;
    show(true);
    void engine.call('send', device, IDENTITY_REQUEST).then(() =>
      clock.after(REPLY_TIMEOUT, () => {
        stop();
        show(false);
      }),
    );
  }
}
