import type { Millis, Ticks } from '../common/units.ts';
import { choosesSound } from '../midi/controllers.ts';
import { channelOf, isHoldPedal, isNoteOn, kindOf, type Message, Status } from '../midi/messages.ts';
import { isRelease } from '../midi/sounding.ts';
import { eventOf, payloadOf } from '../song/events.ts';
import { holdsPatch } from './chase/held-patch.ts';
import { patchRuns } from './score/patch-runs.ts';
import type { Feed } from './score/score.ts';
import type { Studio } from './studio.ts';
import type { Timebase } from './time/timebase.ts';

/** Hands the rows that playback reaches to their outlets, and spares a synth the programs that it should not get. */
export class FeedSender {
  /** By device: when the next song's set-up goes out, after which this one may only let go. */
  readonly handedOver = new Map<string, Millis>();
  /** By device, a bit for each channel that has had no note or program since a jump. */
  private readonly opening = new Map<string, number>();

  constructor(
    private readonly studio: Studio,
    private readonly timebase: Timebase,
  ) {}

  jumped(): void {
    for (const { name } of this.studio.outlets.connected) this.opening.set(name, 0xffff);
  }

  /** A note or pedal of a track with effects goes to those. */
  sendNote({ notes, trackId, device }: Feed, message: Message, tick: Ticks, time: Millis): void {
    const { chains, outlets, sent } = this.studio;
    const elapsed = tick + this.timebase.shift;
    if (notes !== 'sent' && notes !== 'intervals')
      return chains.push(trackId, { ...eventOf(elapsed, [...message]), device });
    outlets.get(device).send(message, time);
    sent.add(trackId, elapsed, message);
  }

  send(feed: Feed, row: number, message: Message, time: Millis): void {
    const { studio, timebase } = this;
    const outlet = studio.outlets.get(feed.device);
    const status = message[0];
    const tick = feed.events.tick[row];
    const channel = 1 << channelOf(status);
    const opening = this.opening.get(feed.device) ?? 0;
    if (time >= (this.handedOver.get(feed.device) ?? Infinity) && !isRelease(message)) return;
    const run = patchRuns(feed).get(row);
    if (run) {
      if (row === run.head)
        outlet.defer(time, () =>
          holdsPatch(outlet.beforeLive ?? outlet.state, run) ? [] : [...run.messages],
        );
    } else if (feed.notes !== 'sent' && (status < Status.control || isHoldPedal(status, message[1]))) {
      this.sendNote(feed, message, tick, time);
    } else if (choosesSound(status, message[1]) && (opening & channel || (feed.fixedSound && tick > 0))) {
      outlet.chooseSound(message, time);
    } else {
      const quietFor = feed.quietFor.get(row);
      const mark =
        feed.repeats && kindOf(status) === Status.control ? payloadOf(feed.events, row) : undefined;
      outlet.send(message, time, quietFor && timebase.timeAt(tick + quietFor), mark);
      studio.sent.add(feed.trackId, tick + timebase.shift, message);
    }
    const strikes = isNoteOn(status, message[2]);
    if (strikes)
      studio.activeTracks.set(feed.trackId, channel | (studio.activeTracks.get(feed.trackId) ?? 0));
    if (opening & channel && (strikes || kindOf(status) === Status.program))
      this.opening.set(feed.device, opening & ~channel);
  }
}
