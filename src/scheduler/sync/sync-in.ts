// How other gear works the transport: as the source of clock or time code, or by machine control.
import type { Millis, Ticks } from '../../common/units.ts';
import type { Message } from '../../midi/messages.ts';
import { readMachineControl } from '../../midi/system-exclusive.ts';
import type { Host } from '../host.ts';
import type { Studio } from '../studio.ts';
import { roundTick } from '../time/timebase.ts';
import type { Transport } from '../transport.ts';
import { type FollowerTransport, tickAtTimecode } from './follower.ts';

/** The scheduler, as far as other gear may work it. */
interface Commanded {
  readonly studio: Studio;
  readonly transport: Transport;
  readonly recording: boolean;
  readonly obeying: Millis | undefined;
  waiting: boolean;
  play(): void;
  pause(): void;
  seek(tick: Ticks): void;
  readonly recorder: { end(): void };
}

export function obeyMachineControl(scheduler: Commanded, device: string, message: Message): void {
  const command = readMachineControl(message);
  const { sync, score } = scheduler.studio;
  sync.commander = device;
  if (command?.kind === 'play') scheduler.play();
  else if (command) scheduler.pause();
  // A machine stops to locate, and waits for Play.
  if (command?.kind === 'locate') scheduler.seek(tickAtTimecode(score, command.to));
  sync.commander = undefined;
}

export function followerTransport(scheduler: Commanded, host: Host): FollowerTransport {
  const { transport, studio } = scheduler;
  return {
    score: () => studio.score,
    position: () => transport.stoppedAt,
    running: () => transport.playback !== undefined,
    recording: () => scheduler.recording,
    run: (tick, source) => {
      scheduler.waiting = false;
      transport.follow(tick, source, scheduler.obeying ?? host.now());
    },
    halt: (count, resumes) => {
      transport.halt(
        roundTick(transport.playback?.timebase.positionOfCount(count).tick ?? 0),
        scheduler.obeying,
      );
      if (resumes) return void (scheduler.waiting = scheduler.recording);
      scheduler.recorder.end();
      studio.sync.point(transport.stoppedAt, studio.score);
    },
    locate: (tick) => {
      scheduler.seek(tick);
      studio.silence();
      studio.setUp(transport.stoppedAt, 'locate');
      studio.sync.point(transport.stoppedAt, studio.score);
    },
    notify: (notice) => host.notify(notice),
  };
}
