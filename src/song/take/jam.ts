// What was launched, muted and filled while the song played, and the song that plays it again.
import { addTo } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { setFill } from '../edit/fills.ts';
import { editTrack, editTracks, patchTrack } from '../edit/patch.ts';
import { swingOf, writtenFrom } from '../effects/swing.ts';
import { homeNote } from '../effects/transposer.ts';
import { outputChannels, playableTracks } from '../notes.ts';
import { audibility, type Song, type TickRange, type Track } from '../song.ts';
import { barLineAt, meterMap } from '../time/meter-map.ts';
import { type Stretch, withStretches } from './stretch.ts';

/** How things stand from one change to the next. */
export interface Moment {
  readonly launched: readonly Pick<Stretch, 'trackId' | 'pattern' | 'origin'>[];
  /** False if all that is launched is only looping for a take that goes into it. */
  readonly jams: boolean;
  /** The tracks that mute and solo silence. */
  readonly silent: readonly number[];
  /** Of the other tracks, the channels that they silence. */
  readonly silentChannels?: readonly StripId[];
  readonly fill: boolean;
  /** The tick at which the play count of `Sent` would have been 0. */
  readonly zero?: Ticks;
}

/** A moment and how long it lasted. `pass` counts the turns and jumps before it. */
export interface JamSpan extends Moment, TickRange {
  readonly pass: number;
}

/** Follows the moments of a run, and closes a span at each change, turn and jump. */
export class JamLog {
  /** Those that have ended. */
  readonly spans: JamSpan[] = [];
  open: JamSpan | undefined;
  pass = 0;

  change(tick: Ticks, moment: Moment): void {
    this.close(tick);
    this.open = { ...moment, start: tick, end: tick, pass: this.pass };
  }

  reach(tick: Ticks): void {
    if (this.open) this.open = { ...this.open, end: Math.max(this.open.end, tick) };
  }

  /** Ends a pass. The next change begins the next. */
  leave(tick: Ticks): void {
    this.close(tick);
    this.pass++;
  }

  private close(end: Ticks): void {
    if (this.open && end > this.open.start) this.spans.push({ ...this.open, end });
    this.open = undefined;
  }
}

/** Whether a track, or one channel of it, was ever audible. */
export const wasHeard = (spans: readonly JamSpan[], trackId = -1, channel?: number): boolean =>
  spans.some(
    ({ silent, silentChannels = [] }) =>
      !silent.includes(trackId) &&
      !silentChannels.some((own) => own.id === trackId && own.channel === channel),
  );

/** The channels that are silent although their track is not. */
export function silentChannelsOf(song: Song): StripId[] {
  const isAudible = audibility(song);
  return song.tracks
    .filter((track) => track.settings.channels && isAudible(track))
    .flatMap((track) =>
      outputChannels(track).flatMap((channel) =>
        isAudible(track, channel) ? [] : { id: track.id, channel },
      ),
    );
}

/** The tracks that were heard for some of the time, but not for all. */
export function toggledTracks(spans: readonly JamSpan[]): number[] {
  const ids = new Set(spans.flatMap(({ silent }) => silent));
  return [...ids].filter((id) => wasHeard(spans, id));
}

export const isJam = (spans: readonly JamSpan[]): boolean =>
  spans.some(({ jams, fill }) => jams || fill) || toggledTracks(spans).length > 0;

/** Nobody presses Stop on the bar line. In a bar's first beat it means the line before, and later the one after. */
export function stopLine(song: Song, tick: Ticks): Ticks {
  const meter = meterMap(song);
  const { bar, beat } = meter.positionAt(Math.max(0, tick));
  return Math.round(meter.tickAt(beat === 1 && bar > 1 ? bar : bar + 1));
}

/** Each track's spans, joined where nothing changed for it. `muted` are the silences that mute and solo made. */
function stretchesOf(
  spans: readonly JamSpan[],
  toggled: readonly number[],
): (Stretch & { muted: boolean })[][] {
  const byTrack = new Map<number, (Stretch & { muted: boolean })[]>();
  for (const { launched, silent, start, end } of spans) {
    const muted = toggled.filter((id) => silent.includes(id));
    for (const own of [
      ...launched.filter(({ trackId }) => !muted.includes(trackId)).map((one) => ({ ...one, muted: false })),
      ...muted.map((trackId) => ({ trackId, pattern: undefined, origin: 0, muted: true })),
    ]) {
      const list = byTrack.get(own.trackId) ?? [];
      const last = list.at(-1);
      if (
        last?.end === start &&
        last.pattern === own.pattern &&
        last.origin === own.origin &&
        last.muted === own.muted
      )
        list[list.length - 1] = { ...last, end };
      else addTo(byTrack, own.trackId, { ...own, start, end });
    }
  }
  return [...byTrack.values()];
}

/** A muted transposer leaves its tracks at their written pitch. */
const withHomeKeys = (song: Song, stretches: readonly Stretch[]): Song =>
  editTrack(song, stretches[0].trackId, (track) => {
    const swing = swingOf(song, track.settings);
    return patchTrack(
      track,
      [],
      stretches.flatMap(({ start }) => homeNote(track, writtenFrom(swing, start), 1)),
    );
  });

/** The spans on whole ticks, within a punch range, and with the last pass ending at a tick. */
export function fitted(spans: readonly JamSpan[], end: Ticks, punch: TickRange | undefined): JamSpan[] {
  const last = spans.at(-1);
  return spans
    .map((span) => ({
      ...span,
      start: Math.round(Math.max(span.start, punch?.start ?? 0)),
      end: Math.round(
        Math.min(
          span === last ? end : span.end,
          span.pass === last?.pass ? end : Infinity,
          punch?.end ?? Infinity,
        ),
      ),
    }))
    .filter((span) => span.end > span.start);
}

/** In order of tick, and with only the last pass over each. */
function lastHeard(spans: readonly JamSpan[]): JamSpan[] {
  let kept: JamSpan[] = [];
  for (const span of spans) {
    const { start, end } = span;
    if (start >= (kept.at(-1)?.end ?? 0)) kept.push(span);
    else
      kept = [
        ...kept.map((own) => ({ ...own, end: Math.min(own.end, start) })),
        span,
        ...kept.map((own) => ({ ...own, start: Math.max(own.start, end) })),
      ].filter((own) => own.end > own.start);
  }
  return kept;
}

/**
 * Makes the song play a jam as it was heard, up to a tick. What was launched already is kept from the bar line before.
 * A `preview` leaves the timelines as they are, which is quicker.
 */
export function withJam(
  before: Song,
  heard: readonly JamSpan[],
  end: Ticks,
  punch?: TickRange,
  preview = false,
): Song {
  const spans = lastHeard(fitted(heard, end, punch));
  const first = spans[0]?.start ?? 0;
  const opening = Math.max(barLineAt(before, first), Math.round(punch?.start ?? 0));
  let song = before;
  for (const stretches of stretchesOf(spans, toggledTracks(heard))) {
    const [{ start, origin, muted }] = stretches;
    if (start === first && !muted)
      stretches[0] = { ...stretches[0], start: Math.min(first, Math.max(opening, origin)) };
    song = withStretches(song, stretches, !preview);
    const mutes = stretches.filter((own) => own.muted);
    if (!preview && mutes.length > 0) song = withHomeKeys(song, mutes);
  }
  return spans.reduce((filled, span) => (span.fill ? setFill(filled, span, true) : filled), song);
}

/** A track, or one channel of it. */
export interface StripId {
  readonly id: number;
  readonly channel?: number;
}

/** Lifts the mutes and solos that silence these strips, whose silences are now in the song. The others stay as heard. */
export function withStripsHeard(song: Song, strips: readonly StripId[]): Song {
  const [isAudible, playable] = [audibility(song), playableTracks(song)];
  const isLifted = (track: Track, channel?: number): boolean =>
    !isAudible(track, channel) && strips.some((strip) => strip.id === track.id && strip.channel === channel);
  const partsOf = (track: Track): readonly number[] => (track.settings.channels ? outputChannels(track) : []);
  if (!song.tracks.some((track) => [undefined, ...partsOf(track)].some((own) => isLifted(track, own))))
    return song;
  return editTracks(song, (track) => {
    const { settings } = track;
    const muted = playable.includes(track) && !isAudible(track) && !isLifted(track);
    const parts = partsOf(track).map((channel) => {
      const mix = settings.channels?.[channel];
      const silent = isAudible(track) ? !isAudible(track, channel) : !!mix?.muted;
      return [channel, { ...mix, muted: silent && !isLifted(track, channel), solo: false }];
    });
    const channels = parts.length > 0 && { channels: Object.fromEntries(parts) };
    return muted === !!settings.muted && !settings.solo && !channels
      ? track
      : { ...track, settings: { ...settings, muted, solo: false, ...channels } };
  });
}
