import type { Millis } from '../common/units.ts';
import { isAtRest } from '../midi/controllers.ts';
import { isHoldPedal, isNoteOff } from '../midi/messages.ts';
import { IN_FLIGHT } from '../protocol/frame-worker.ts';

interface Device {
  /** By message, when it was last sent. */
  readonly releases: Map<string, Millis>;
  goneAt?: Millis;
}

/** A synth whose cable is out misses the releases of live keys, pedals and wheels. This sends them when it is back. */
export class LostReleases {
  private readonly devices = new Map<string, Device>();
  private outputs: readonly string[] = [];

  constructor(private readonly send: (device: string, bytes: Uint8Array) => void) {}

  sent(name: string, bytes: Uint8Array, time: Millis): void {
    const [status, data1, data2] = bytes;
    const releases = isNoteOff(status, data2) || (isHoldPedal(status, data1) && data2 < 64);
    if (!releases && !isAtRest(bytes)) return;
    const device = this.devices.get(name) ?? { releases: new Map() };
    this.devices.set(name, device);
    device.releases.set(`${releases ? [status, data1, 0] : bytes}`, time);
  }

  /** Takes the outputs that are there now. */
  follow(outputs: readonly string[], now: Millis): void {
    for (const name of this.outputs.filter((own) => !outputs.includes(own)))
      this.devices.set(name, { releases: this.devices.get(name)?.releases ?? new Map(), goneAt: now });
    this.outputs = outputs;
    for (const name of outputs) {
      const { releases = [], goneAt } = this.devices.get(name) ?? {};
      if (goneAt === undefined) continue;
      this.devices.delete(name);
      for (const [message, time] of releases)
        if (time > goneAt - IN_FLIGHT) this.send(name, Uint8Array.from(message.split(','), Number));
    }
  }
}
