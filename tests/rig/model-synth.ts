const DEFAULTS = { 7: 100, 8: 64, 10: 64, 11: 127, 91: 40 };
const GENERAL_MIDI = Array.from(
  { length: 120 },
  (_, n) => DEFAULTS[n] ?? (n >= 70 && n <= 79 ? 64 : n >= 98 && n <= 101 ? 127 : 0),
);

/** Where the player has left every controller, parameter and program of a synth that is not General MIDI. */
export const PLAYERS_OWN = 77;
/** The wheel and pedals are at rest on any synth, and no parameter is selected. */
const PLAYERS_CONTROLLERS = GENERAL_MIDI.map((value, n) =>
  [1, 64, 66, 67, 69, 98, 99, 100, 101].includes(n) ? value : PLAYERS_OWN,
);

const freshChannel = (generalMidi) => ({
  controllers: [...(generalMidi ? GENERAL_MIDI : PLAYERS_CONTROLLERS)],
  sound: Array(3).fill(generalMidi ? 0 : PLAYERS_OWN),
  bend: 8192,
  pressure: 0,
  nrpn: false,
  parameters: {},
});

/** GS numbers its parts 10, 1–9, 11–16. */
const gsBlock = (channel) => (channel === 9 ? 0 : channel < 9 ? channel + 1 : channel);

/** A synth of the least forgiving kind: it ignores All Notes Off, and each note-on needs a note-off of its own. */
export class ModelSynth {
  keys = new Map();
  channels;
  /** GS parameters, by address. */
  memory = {};
  running = false;
  /** Every value that it was ever given, on any channel, as `cc 7 = 100`, `program = 5` or `rpn 0 0 = 12`. */
  given = new Set();
  private readonly generalMidi;

  constructor({ generalMidi = true } = {}) {
    this.generalMidi = generalMidi;
    this.channels = Array.from({ length: 16 }, () => freshChannel(generalMidi));
  }

  /** Takes `{ bytes }` records, such as the rig's. */
  static after(messages, options = {}) {
    const synth = new ModelSynth(options);
    for (const { bytes } of messages) synth.receive(bytes);
    return synth;
  }

  receive([status, a, b, ...rest]) {
    const [kind, channel, key] = [status >> 4, this.channels[status & 15], `${status & 15}/${a}`];
    if (status === 0xf0) this.sysex([a, b, ...rest]);
    else if (status >= 0xfa && status <= 0xfc) this.running = status !== 0xfc;
    else if (kind === 9 && b > 0) this.keys.set(key, (this.keys.get(key) ?? 0) + 1);
    else if (kind === 8 || kind === 9) this.keys.set(key, Math.max(0, (this.keys.get(key) ?? 0) - 1));
    else if (kind === 0xb) this.control(channel, a, b);
    else if (kind === 0xc) this.program(status & 15, a);
    else if (kind === 0xd) channel.pressure = this.give('pressure', a);
    else if (kind === 0xe) channel.bend = this.give('bend', a + 128 * b);
  }

  /** The channels whose bend, modulation or pressure is not at rest. */
  get offRest() {
    return this.channels.flatMap(({ bend, controllers, pressure }, channel) =>
      bend !== 8192 || controllers[1] > 0 || pressure > 0 ? [channel] : [],
    );
  }

  /** The keys and pedals that are down, as `channel/key` and `channel/pedal N`. */
  get down() {
    const pedals = this.channels.flatMap(({ controllers }, channel) =>
      [64, 66, 69].filter((n) => controllers[n] > 0).map((n) => `${channel}/pedal ${n}`),
    );
    return [...[...this.keys].filter(([, count]) => count > 0).map(([key]) => key), ...pedals];
  }

  /** All that it remembers, notes aside. */
  get state() {
    const changed = (parameters) =>
      Object.entries(parameters).filter(
        ([name, [msb, lsb]]) => msb !== this.startingValue(name) || lsb !== 0,
      );
    return {
      memory: this.memory,
      channels: this.channels.map((channel) => ({
        ...channel,
        parameters: Object.fromEntries(changed(channel.parameters)),
      })),
    };
  }

  private startingValue(name) {
    return !this.generalMidi ? PLAYERS_OWN : name === 'rpn 0 0' ? 2 : 64;
  }

  private give(name, value) {
    this.given.add(`${name} = ${value}`);
    return value;
  }

  private sysex(body) {
    const gs = body[0] === 0x41 && body[2] === 0x42 ? body.slice(4, 7).join() : undefined;
    this.give('sysex', body);
    const xgOn = body[0] === 0x43 && body.slice(2, 6).join() === '76,0,0,126';
    if (gs === '64,0,127' || xgOn || (body[0] === 0x7e && body[2] === 9)) {
      if (this.generalMidi) this.channels = this.channels.map(() => freshChannel(true));
      this.memory = {};
    } else if (gs) this.memory[gs] = body[7];
  }

  /** On a drum part, a program change loads the kit afresh, without its edits. */
  private program(number, program) {
    const channel = this.channels[number];
    channel.sound = [channel.controllers[0], channel.controllers[32], this.give('program', program)];
    const map = this.memory[`64,${16 + gsBlock(number)},21`] ?? (number === 9 ? 1 : 0);
    for (const address of Object.keys(this.memory)) {
      const [high, middle] = address.split(',').map(Number);
      if (high === 65 && (middle >> 4) + 1 === map) Reflect.deleteProperty(this.memory, address);
    }
  }

  private control(channel, number, value) {
    const { controllers } = channel;
    if (number === 6 || number === 38) {
      const name = channel.nrpn
        ? `nrpn ${controllers[99]} ${controllers[98]}`
        : `rpn ${controllers[101]} ${controllers[100]}`;
      const [msb] = channel.parameters[name] ?? [this.startingValue(name)];
      this.give(name, value);
      if (!name.endsWith('127 127')) channel.parameters[name] = number === 6 ? [value, 0] : [msb, value];
      if (name === 'rpn 0 6' && number === 6 && channel === this.channels[0]) this.lowerZone(value);
      return;
    }
    this.give(`cc ${number}`, value);
    if (number === 121) {
      for (const n of [1, 11, 64, 65, 66, 67, 98, 99, 100, 101]) controllers[n] = GENERAL_MIDI[n];
      Object.assign(channel, { bend: 8192, pressure: 0, nrpn: false });
    } else if (number < 120) {
      controllers[number] = value;
      if (number >= 98 && number <= 101) channel.nrpn = number < 100;
    }
  }

  /** An MPE zone message resets the bend ranges. */
  private lowerZone(members) {
    for (let n = 0; members > 0 && n <= Math.min(15, members); n++)
      this.channels[n].parameters['rpn 0 0'] = [n === 0 ? 2 : 48, 0];
  }
}
