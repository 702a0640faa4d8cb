// Sends the next song's set-up in the last moments of this one, so that a slow cable does not hold up its downbeat.
import { firstAtOrAfter } from '../../src/common/search.ts';
import type { Millis, Ticks } from '../../src/common/units.ts';
import { isNoteOn, type Message } from '../../src/midi/messages.ts';
import { isRelease } from '../../src/midi/sounding.ts';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { Chase } from '../../src/scheduler/chase/chase.ts';
import { deviceChanges } from '../../src/scheduler/chase/device-changes.ts';
import type { ChaseTarget } from '../../src/scheduler/chase/plan.ts';
import { Cable, wireTime } from '../../src/scheduler/output/cable.ts';
import type { Outlet } from '../../src/scheduler/output/outlet.ts';
import type { Playback } from '../../src/scheduler/playback.ts';
import { clipFeed, isSent, messageAt, type Score, withClipFeeds } from '../../src/scheduler/score/score.ts';
import type { Studio } from '../../src/scheduler/studio.ts';

/** A synth that has fallen silent gets this long to load its patches. */
const PATCH_LOAD: Millis = 250;
/** Keeps the set-up apart from the message before it, and from the downbeat. */
const CLEARANCE: Millis = 1.5;
/** The cable also carries clock meanwhile, and the releases of the last notes. */
const SHARED = 1.04;
const LAST_CHORD = new Uint8Array(3 * 12);
/** Clips are searched this many quarter notes back for their last event. */
const SEARCHED = 16;

/** How long a device and its cable take over some messages. */
function durationOf(messages: readonly Message[], { settings }: Outlet): Millis {
  const cable = new Cable(0);
  for (const message of messages) cable.carry(message, cable.readyFor(message), settings, true);
  return cable.freeAt;
}

/** Before `end`, the ticks of the last thing that a score plays on a device, the last that is no release, and the last note-on. */
function lastTicks(score: Score, device: string, end: Ticks): Record<'any' | 'set' | 'struck', Ticks> {
  const from = score.tempo.tickAtQuarters(Math.max(0, score.tempo.quartersAt(end) - SEARCHED));
  const last = { any: 0, set: 0, struck: 0 };
  for (const feed of withClipFeeds(score, (source) => clipFeed(source, Math.floor(from), end + 1))) {
    const { tick, status, data2 } = feed.events;
    for (let row = feed.device === device ? firstAtOrAfter(tick, Infinity) - 1 : -1; row >= 0; row--) {
      const release = isSent(feed, row) && isRelease(messageAt(feed, row));
      if (!isSent(feed, row) || (tick[row] > end && !release)) continue;
      last.any = Math.max(last.any, Math.min(end, tick[row]));
      // An arpeggio strikes notes for as long as its keys are down.
      if (feed.notes === 'keys' && release)
        last.set = last.struck = Math.max(last.struck, Math.min(end, tick[row]));
      if (release || tick[row] === end) continue;
      last.set = Math.max(last.set, tick[row]);
      if (!isNoteOn(status[row], data2[row])) continue;
      last.struck = Math.max(last.struck, tick[row]);
      break;
    }
  }
  return last;
}

/** The set-up of one song, from one tick, for the devices as they are now. */
export class EarlySetUp {
  /** Whether any device has been sent anything. */
  committed = false;
  private readonly score: Score;
  private readonly closing: Score;
  /** By outlet, how long before the end the open song last sets anything. */
  private readonly settled = new Map<Outlet, Millis>();
  private readonly targets: Map<string, ChaseTarget>;

  constructor(
    private readonly studio: Studio,
    song: Score['song'],
    programs: Studio['programs'],
    start: Ticks,
  ) {
    const chase = new Chase();
    this.closing = studio.score;
    chase.follow((this.score = studio.compile(song, programs)));
    this.targets = chase.targetsAt(start, new Map(), undefined, true);
  }

  /**
   * How long before the open song's `end` each device's set-up is due. It may shorten the last notes by what the
   * cable needs, but goes after the last of them has started, which would otherwise have the wrong sound.
   */
  leads(end: Ticks, timeAt: (tick: Ticks) => Millis): Map<Outlet, Millis> {
    const { outlets, score } = this.studio;
    return new Map(
      outlets.connected.map((outlet) => {
        const { any, set, struck } = lastTicks(score, outlet.name, end);
        const [silent, settled, room] = [any, set, struck].map((tick) =>
          Math.max(0, timeAt(end) - timeAt(tick) - CLEARANCE),
        );
        this.settled.set(outlet, settled);
        const duration = durationOf(this.messages(outlet, room), outlet);
        const needed =
          duration > CLEARANCE ? SHARED * duration + wireTime(LAST_CHORD, outlet.settings) + CLEARANCE : 0;
        return [outlet, Math.min(room, Math.max(needed, Math.min(silent, needed + PATCH_LOAD)))];
      }),
    );
  }

  /** Queues it `lead` before the downbeat. */
  send(outlet: Outlet, downbeat: Millis, lead: Millis, playback: Playback): void {
    // The rest of a fade would land on the new song, and the notes under it would swell again.
    const cutsFade = lead > (this.settled.get(outlet) ?? Infinity);
    this.committed ||= this.messages(outlet, lead).length > 0;
    if (cutsFade) {
      playback.sender.handedOver.set(outlet.name, downbeat - lead);
      outlet.defer(downbeat - lead, () => outlet.sounding.releases());
    }
    outlet.defer(downbeat - lead, () => {
      const messages = this.messages(outlet, lead);
      outlet.beforeLive = undefined;
      this.studio.leaveSong([outlet], this.closing);
      return messages;
    });
  }

  /** The thorough set-up if there is room for it, and otherwise the least that will do. */
  private messages(outlet: Outlet, room: Millis): Message[] {
    const target = this.targets.get(outlet.name);
    if (!target) return [];
    const { reset } = outlet.settings;
    const first = reset === 'none' ? [] : [RESETS[reset]];
    const has = this.studio.unlocked(outlet, outlet.state).clone();
    this.studio.leaveSong([outlet], this.closing, has);
    for (const message of first) has.apply(message);
    const plan = (hurried: boolean): Message[] => [
      ...first,
      ...deviceChanges(has, target, this.studio.conditionsOf(outlet, hurried, this.score)),
    ];
    const thorough = plan(false);
    return durationOf(thorough, outlet) <= room ? thorough : plan(true);
  }
}
