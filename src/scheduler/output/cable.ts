import { type Message, Status } from '../../midi/messages.ts';
import { DIN_MILLIS_PER_BYTE, DriverBuffer } from '../../midi/sends.ts';
import { fingerprintOf } from '../../midi/sysex-effect.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import type { Millis } from '../../common/units.ts';
import type { DeviceSettings } from '../settings.ts';

/** GS and XG manuals ask for 50 ms after a reset; older modules take longer. */
export const RESET_SETTLE: Millis = 100;

export const wireTime = (message: Message, { dinSpeed }: DeviceSettings): Millis =>
  dinSpeed ? message.length * DIN_MILLIS_PER_BYTE : 0;

/** When a driver, its cable and the synth at the end are ready for more. */
export class Cable {
  constructor(
    public freeAt: Millis = -Infinity,
    /** When the device was through with the last sysex. */
    public sysexEnd: Millis = -Infinity,
    private sysexAt: Millis = -Infinity,
    private readonly buffer = new DriverBuffer(),
  ) {}

  clone(): Cable {
    return new Cable(this.freeAt, this.sysexEnd, this.sysexAt, this.buffer.clone());
  }

  readyFor(message: Message): Millis {
    const pauseEnds = message[0] === Status.sysex ? this.sysexAt : -Infinity;
    return Math.max(this.freeAt, pauseEnds, this.buffer.roomAt(message.length));
  }

  /** A song's own resets are not given time to `settle`: its timing is the author's. */
  carry(message: Message, time: Millis, settings: DeviceSettings, settle: boolean): void {
    this.freeAt = Math.max(this.freeAt, time) + wireTime(message, settings);
    this.buffer.add(message.length, time);
    if (message[0] !== Status.sysex) return;
    this.sysexAt = this.freeAt + settings.sysexPause;
    const gap = settings.dumpGaps?.size ? settings.dumpGaps.get(fingerprintOf(message)) : undefined;
    // Any port may end in a five-pin cable, where a gap is lost unless the message has had time to leave.
    if (gap !== undefined)
      this.sysexAt = Math.max(this.sysexAt, time + message.length * DIN_MILLIS_PER_BYTE + gap);
    if (settle && isResetSysex(message)) this.freeAt += RESET_SETTLE;
    this.sysexEnd = Math.max(this.freeAt, this.buffer.roomAt(0));
  }

  /** Clock and time code take their time on the wire, but start no sysex pause. */
  interject(message: Message, time: Millis, settings: DeviceSettings): void {
    if (settings.dinSpeed) this.freeAt = Math.max(this.freeAt, time) + wireTime(message, settings);
  }
}
