import { isHoldPedal, kindOf, Status } from '../../src/midi/messages.ts';
import type { Binding } from '../../src/protocol/remote.ts';
import { AT_ONCE } from '../../src/scheduler/output/pacer.ts';
import type { Scheduler } from '../../src/scheduler/scheduler.ts';
import { deviceSettings } from '../../src/scheduler/settings.ts';
import { actionOf } from './actions.ts';

/** A pedal has no light, and its controller would hold the notes of a keyboard that sounds. */
const mayHaveLight = ({ status, data1, parameter }: Binding): boolean =>
  kindOf(status) !== Status.program && parameter === undefined && !isHoldPedal(status, data1);

/** Shows the states of actions on their pads. */
export class Lights {
  /** Set when the lights may have gone out. */
  stale = false;
  /** By control and output: the message that it was last sent. */
  private lights = new Map<string, { output: string; message: number[] }>();
  /** All that the lights were worked out from. */
  private causes: unknown[] = [];

  constructor(private readonly scheduler: Scheduler) {}

  /** Sends each pad its state, if that has changed. Returns whether it has sent any. */
  update(): boolean {
    const { scheduler } = this;
    const { settings, outlets, score } = scheduler.studio;
    if (settings.padLights.size + this.lights.size === 0) return false;
    const { launches, state, liveLoop } = scheduler.status();
    const launched = JSON.stringify(launches, (key, value) => (key === 'phase' ? 0 : value));
    const causes = [settings, score, launched, state, liveLoop, scheduler.recording, !scheduler.range.loop];
    // A light would overtake what is left of a panic, and be put out by it.
    const again =
      this.stale &&
      ![...settings.padLights.values()].some(
        (name) => outlets.get(name).connected && outlets.get(name).waitsUpTo(AT_ONCE),
      );
    if (!again && causes.every((cause, i) => cause === this.causes[i])) return false;
    this.causes = causes;
    const old = this.lights;
    let sent = false;
    function send(output: string, message: number[]): void {
      outlets.get(output).sendTiming(message, AT_ONCE);
      sent = true;
    }
    this.lights = new Map();
    for (const binding of settings.remoteControls.filter(mayHaveLight)) {
      const { device, status, data1, action } = binding;
      const output = settings.padLights.get(device);
      const shown = output && actionOf(scheduler, action).state;
      if (!output || !shown) continue;
      const key = `${status} ${data1} ${device} ${output}`;
      const message = [status, data1, deviceSettings(settings, device).padVelocities[shown]];
      const before = old.get(key)?.message;
      this.lights.set(key, { output, message });
      old.delete(key);
      if (`${before}` === `${message}` && !again) continue;
      // Should the device sound notes after all, each of them is ended.
      if (before?.[2] && message[2] && kindOf(status) === Status.noteOn) send(output, [status, data1, 0]);
      send(output, message);
    }
    for (const { output, message } of old.values()) if (message[2]) send(output, message.with(2, 0));
    if (again) this.stale = false;
    return sent;
  }
}
