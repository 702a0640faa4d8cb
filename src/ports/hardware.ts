import { type Input, type Output, WebMidi } from 'webmidi';
import type { Millis } from '../common/units.ts';
import type { MidiAccess } from '../protocol/frame-page.ts';
import { PortNames } from './port-names.ts';

/** In Firefox, opening a port that another program holds neither succeeds nor fails. */
const OPEN_TIMEOUT: Millis = 1500;
const TWINS_KEY = 'tickwire-twin-ports';

type Kind = 'inputs' | 'outputs';

function rememberedNames(kind: Kind): PortNames {
  try {
    return new PortNames(JSON.parse(localStorage.getItem(`${TWINS_KEY} ${kind}`) ?? '[]'));
  } catch {
    return new PortNames();
  }
}

function remember(kind: Kind, { lasting }: PortNames): void {
  try {
    if (lasting.length > 0) localStorage.setItem(`${TWINS_KEY} ${kind}`, JSON.stringify(lasting));
    else localStorage.removeItem(`${TWINS_KEY} ${kind}`);
  } catch {
    // Twins are then numbered in the order in which the system lists them.
  }
}

/** The devices that Web MIDI offers. */
export class Hardware {
  access: MidiAccess = 'requestMIDIAccess' in navigator ? 'unasked' : 'unsupported';
  outputs = new Map<string, Output>();
  inputs = new Map<string, Input>();
  /** The names of ports that will not open. They are in neither list. */
  busy: string[] = [];
  private readonly names = { inputs: rememberedNames('inputs'), outputs: rememberedNames('outputs') };
  /** Since when each port has been connected but not open. */
  private readonly opening = new Map<Input | Output, Millis>();

  constructor(
    private readonly onChange: () => void,
    private readonly onMessage: (device: string, bytes: Uint8Array, time: Millis) => void,
  ) {}

  async request(): Promise<void> {
    if (WebMidi.enabled || this.access === 'unsupported' || this.access === 'asking') return;
    this.access = 'asking';
    this.onChange();
    this.access = await this.enable(true);
    // A refusal of sysex is a refusal of everything, until we ask again for less.
    if (this.access === 'refused') this.access = await this.enable(false);
    if (WebMidi.enabled) WebMidi.interface.addEventListener('statechange', () => this.list());
    this.list();
  }

  private async enable(sysex: boolean): Promise<MidiAccess> {
    try {
      await new Promise((resolve, reject) => {
        WebMidi.addOneTimeListener('midiaccessgranted', () => setTimeout(resolve, OPEN_TIMEOUT));
        WebMidi.enable({ sysex, validation: false }).then(resolve, reject);
      });
    } catch (error) {
      const refused =
        error instanceof DOMException && ['NotAllowedError', 'SecurityError'].includes(error.name);
      // One port that will not open leaves the others usable.
      if (!WebMidi.enabled) return refused ? 'refused' : 'failed';
    }
    return sysex ? 'granted' : 'no-sysex';
  }

  private list(): void {
    this.busy = [];
    this.outputs = this.openPortsOf('outputs', WebMidi.outputs);
    this.inputs = this.openPortsOf('inputs', WebMidi.inputs);
    for (const [name, input] of this.inputs) {
      input.removeListener('midimessage');
      input.addListener('midimessage', (event) =>
        this.onMessage(name, event.message.rawData, event.timestamp),
      );
    }
    this.onChange();
  }

  /** A port that is not open is left out: Firefox would hoard what it is sent, and play it all if it ever opened. */
  private openPortsOf<Port extends Input | Output>(kind: Kind, ports: readonly Port[]): Map<string, Port> {
    const named = this.names[kind].assign(ports.filter(({ state }) => state === 'connected'));
    remember(kind, this.names[kind]);
    for (const [name, port] of named) {
      if (port.connection === 'open') {
        this.opening.delete(port);
        continue;
      }
      named.delete(name);
      const since = this.opening.get(port);
      if (since === undefined) {
        this.opening.set(port, performance.now());
        setTimeout(() => this.list(), OPEN_TIMEOUT + 10);
      } else if (performance.now() - since >= OPEN_TIMEOUT && !this.busy.includes(name)) this.busy.push(name);
    }
    return named;
  }
}
