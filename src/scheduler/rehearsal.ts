import { Status } from '../midi/messages.ts';
import { buildEvents } from '../song/events.ts';
import { emptySong, makeTrack } from '../song/song.ts';
import { Scheduler } from './scheduler.ts';
import { DEFAULT_SETTINGS } from './settings.ts';

const STARTS = 12;
const PULSES = 6;

/**
 * Follows an imaginary clock through a few starts, and sends nothing. The first note after a real Start is
 * already due when it is worked out, and code that has never run takes several milliseconds longer over it.
 */
export function rehearse(): void {
  let time = 0;
  const scheduler = new Scheduler({
    now: () => time,
    send: () => undefined,
    notify: () => undefined,
  });
  const events = [Status.program, Status.control, Status.noteOn, Status.noteOff].map((status, tick) => ({
    tick,
    status,
    data1: 7,
    data2: 100,
  }));
  scheduler.configure({ ...DEFAULT_SETTINGS, output: 'out', sync: { kind: 'clock', device: 'in' } });
  scheduler.connect(['out']);
  scheduler.load({ ...emptySong(), tracks: [makeTrack(0, buildEvents(events), 9600)] });
  for (let start = 0; start < STARTS; start++) {
    for (const status of [Status.start, ...Array<number>(PULSES).fill(Status.clock), Status.stop]) {
      scheduler.receive('in', Uint8Array.of(status), (time += 20));
      scheduler.pump();
    }
  }
}
