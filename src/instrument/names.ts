import { isMode, isParameterControl } from '../midi/controllers.ts';
import { describeMessage } from '../midi/describe.ts';
import { controllerName, instrumentName, noteName } from '../midi/general-midi.ts';
import { channelOf, Control, HOLD_PEDALS, type Message, Status } from '../midi/messages.ts';
import { addressOf, isNrpn, lsbOf, type Parameter, parameterKey } from '../midi/parameters.ts';
import { isDataEntry, Selections } from '../midi/selections.ts';
import type { Instrument, NamedControl, NamedPatch, Sound } from './instrument.ts';

/** These mean the same on nearly every synth. */
const UNIVERSAL: readonly number[] = [0, 1, 7, 10, 11, 32, ...HOLD_PEDALS];

/** Of a patch, or of a sound that was chosen from one. */
export const manualBankOf = (sound: Sound & Partial<NamedPatch>): string | undefined =>
  sound.manual ? sound.bank : sound.manualBank;

/** The names on one channel of one device. */
export class Names {
  /** True if its keys are sounds and not pitches. */
  readonly drums: boolean;
  readonly patches: readonly NamedPatch[];
  /** Each address once, under its first name. */
  readonly controls: readonly NamedControl[];
  /** The keys that have names of the user's instrument, in its order. */
  readonly ownKeys: readonly number[];
  /** Which of its lists of note names is in force, if it has several. */
  readonly kit: string | undefined;
  private readonly keys = new Map<number, string>();

  /** `standard` fills in what `own` leaves out. `sound` is the patch whose keys are named. */
  constructor(
    readonly own: Instrument | undefined,
    private readonly standard: Instrument | undefined,
    drumPart: boolean,
    sound: Sound = {},
    channel?: number,
  ) {
    const layers = [own ?? [], standard ?? []].flat();
    this.drums = drumPart || own?.drums === true;
    this.patches = own?.patches.length ? own.patches : (standard?.patches ?? []);
    const controls = new Map<string, NamedControl>();
    const ownParameters = new Set(own?.controls.map(parameterKey));
    const rest = standard?.controls.filter((control) => !ownParameters.has(parameterKey(control)));
    for (const control of [...(own?.controls ?? []), ...(rest ?? [])])
      if (!controls.has(addressOf(control))) controls.set(addressOf(control), control);
    this.controls = [...controls.values()];
    const chosenKit = this.patch(sound)?.kit;
    const [ownKeys = []] = layers.map((layer) => {
      const notes = layer.notes.filter((note) => (note.channel ?? channel) === channel);
      const named = notes.some(({ kit }) => kit !== undefined && kit === chosenKit);
      const kit = named ? chosenKit : this.drums ? notes.find((note) => note.kit)?.kit : undefined;
      const inForce = [kit, undefined].flatMap((wanted) => notes.filter((note) => note.kit === wanted));
      for (const { key, name } of inForce) if (!this.keys.has(key)) this.keys.set(key, name);
      return inForce.map(({ key }) => key);
    });
    this.ownKeys = own ? [...new Set(ownKeys)] : [];
    this.kit = own?.notes.find(
      ({ kit, key, name }) =>
        kit !== undefined && this.keys.get(key) === name && (kit === chosenKit || this.drums),
    )?.kit;
  }

  /** With no bank chosen, the first that has the program. */
  patch({ program, bankMsb, bankLsb, commands, manualBank }: Sound): NamedPatch | undefined {
    const fits = (own: number | undefined, chosen: number | undefined): boolean =>
      own === undefined || chosen === undefined || own === chosen;
    // A bank that was chosen in another instrument says nothing here.
    const named = manualBank !== undefined && this.patches.some(({ bank }) => bank === manualBank);
    const found = this.patches.filter(
      (patch) =>
        patch.program === program &&
        (!named || patch.bank === manualBank) &&
        fits(patch.bankMsb, bankMsb) &&
        fits(patch.bankLsb, bankLsb) &&
        (!commands || `${patch.commands}` === `${commands}`),
    );
    const rank = (patch: NamedPatch): number =>
      4 * Number(!!patch.drums === this.drums) +
      Number(!patch.commands) +
      2 * Number(patch.bankMsb === bankMsb && patch.bankLsb === bankLsb);
    const [best] = found.sort((a, b) => rank(b) - rank(a));
    // A standard's melodic name would be wrong for a drum part, and its kit's for any other.
    return this.patches === this.standard?.patches && !!best?.drums !== this.drums ? undefined : best;
  }

  /** Another program in a sound's bank. Where no bank is chosen, the one that is named for it. */
  withProgram(sound: Sound, program: number | undefined): Sound {
    const { bankMsb, bankLsb, commands } = sound;
    const manualBank = program === undefined ? undefined : manualBankOf(sound);
    const plain = { program, bankMsb, bankLsb, manualBank };
    if (!commands || program === undefined) return { ...plain, commands: this.patch(plain)?.commands };
    const last = commands.findLastIndex(([status]) => status === Status.program);
    if (last >= 0) return { ...plain, commands: commands.with(last, [Status.program, program]) };
    const bank = this.patch(sound)?.bank;
    const sibling = this.patches.find((patch) => patch.bank === bank && patch.program === program);
    return { ...plain, commands: sibling?.commands };
  }

  /** Undefined where the synth's own name is not known. */
  patchName(sound: Sound): string | undefined {
    const general = this.patches === this.standard?.patches && !this.drums && sound.program !== undefined;
    return this.patch(sound)?.name ?? (general ? instrumentName(sound.program) : undefined);
  }

  key(key: number): string {
    return this.keys.get(key) ?? noteName(key);
  }

  /**
   * The instrument's account of a parameter, which may give it another width and range. Of several on one
   * controller it is the first, or with `exact` the one that has the same address.
   */
  control(parameter: Parameter, exact = false): NamedControl {
    const key = parameterKey(parameter);
    const name = isNrpn(parameter) ? addressOf(parameter) : this.commonName(parameter.number);
    const found = this.controls.filter((control) => parameterKey(control) === key);
    return (
      found.find((control) => exact && addressOf(control) === addressOf(parameter)) ??
      found.at(0) ?? { ...parameter, name }
    );
  }

  /** As `describeMessage`, in these names. `earlier` gives the messages before it on its way, newest first. */
  describe(message: Message, earlier: Iterable<Message> = []): string {
    const channel = channelOf(message[0]);
    /** The latest value of each of these controllers, oldest first. */
    const latest = (...controllers: number[]): Message[] => {
      const found: Message[] = [];
      for (const other of earlier) {
        const isNew = controllers.includes(other[1]) && !found.some(([, known]) => known === other[1]);
        if (other[0] === (Status.control | channel) && isNew && found.unshift(other) === 2) break;
      }
      return found;
    };
    return describeMessage(message, this.drums, {
      key: (key) => this.key(key),
      program: (program) => {
        const banks = latest(Control.bankMsb, Control.bankLsb);
        const [bankMsb, bankLsb] = [Control.bankMsb, Control.bankLsb].map(
          (own) => banks.find(([, other]) => other === own)?.[2],
        );
        return this.patchName({ program, bankMsb, bankLsb }) ?? (this.drums ? 'drum kit' : undefined);
      },
      controller: (number) => {
        const pair = this.controls.find((control) => control.kind === 'cc14' && lsbOf(control) === number);
        const name = pair ? `${pair.name} LSB` : this.control({ kind: 'cc', number }).name;
        if (!isDataEntry(message[0], number)) return name;
        const selections = new Selections();
        for (const [status, data1, data2] of latest(98, 99, 100, 101)) selections.apply(status, data1, data2);
        const nrpn = selections.nrpnOf(message[0]);
        return nrpn === undefined ? name : `${name}: ${this.control({ kind: 'nrpn', number: nrpn }).name}`;
      },
    });
  }

  private commonName(number: number): string {
    const holds = this.standard || UNIVERSAL.includes(number) || isParameterControl(number) || isMode(number);
    return holds ? controllerName(number) : `Controller ${number}`;
  }
}
