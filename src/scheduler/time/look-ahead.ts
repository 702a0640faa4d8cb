import type { Millis } from '../../common/units.ts';

const ISOLATED: Millis = 30;
/** A frame that shares the page's thread must ride out the page's pauses. */
const SHARED_THREAD: Millis = 150;
const HIDDEN: Millis = 120;
/** What is sent cannot be taken back, so this also bounds how long Stop can take. */
const MAX: Millis = 250;
/** The part of the time that passes by which an extension shrinks: 10 ms a second. */
const RECOVERY = 0.01;

/** How far ahead to send: little for a quick Stop, more where or after a batch could be late. */
export class LookAhead {
  isolated = true;
  hidden = false;
  /** The frame has warned that it may freeze. */
  mayStall = false;
  private extension = { length: 0, since: 0 };

  late(by: Millis, now: Millis): void {
    this.extension = { length: Math.min(MAX, this.extensionAt(now) + by), since: now };
  }

  at(now: Millis): Millis {
    if (this.mayStall) return MAX;
    const base = Math.max(this.isolated ? ISOLATED : SHARED_THREAD, this.hidden ? HIDDEN : 0);
    return Math.min(MAX, base + this.extensionAt(now));
  }

  private extensionAt(now: Millis): Millis {
    return Math.max(0, this.extension.length - RECOVERY * (now - this.extension.since));
  }
}
