// A song has one value for each setting. Where one was changed in mid-take, this writes in what was heard before.
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { metaInForce, setTempo } from '../edit/conductor.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { transposersOf } from '../effects/chain.ts';
import { swingOf, swung } from '../effects/swing.ts';
import { eventOf, listEvents, type TrackEvent } from '../events.ts';
import { findMeta, Meta } from '../meta.ts';
import { notesOf } from '../notes.ts';
import { audibility, type Song, type Track } from '../song.ts';
import { withPasses } from './commit.ts';
import { type JamSpan, type StripId, wasHeard } from './jam.ts';
import { listNotes, makePlay, notesPlayed } from './make-play.ts';
import { passesOf } from './passes.ts';
import { type KeptTake, pilesUp } from './recording-log.ts';
import { type Change, heardIn, type HeardNote, playedThrough, type Sent } from './sent.ts';

/** The changes that were made in some spans, each with its tick. */
export const changesIn = (
  spans: readonly JamSpan[],
  { changes }: Pick<Sent, 'changes'>,
): (Change & { tick: Ticks })[] => {
  const ranges = changes.length > 0 ? playedThrough(spans) : [];
  return changes.flatMap((change) => {
    const range = ranges.find(({ start, end, zero }) => change.at + zero > start && change.at + zero <= end);
    return range ? { ...change, tick: change.at + range.zero } : [];
  });
};

/** Puts each change of tempo on its tick, and gives the song before it the tempo that it had. */
export function withTempoChanges(before: Song, changes: ReturnType<typeof changesIn>, lap: Ticks): Song {
  const opening = Math.min(
    ...before.tracks
      .flatMap(({ events, clips }) => [notesOf(events).start.at(0), clips?.[0]?.start])
      .map((tick) => tick ?? Infinity),
  );
  // Before anything sounds, a change is only setting up.
  return changes.reduceRight((song, change) => {
    if (!('to' in change) || change.tick <= opening) return song;
    const { tick: last = 0 } = metaInForce(song, Meta.tempo, change.tick - 1) ?? {};
    const inEarlierLaps = findMeta(song, Meta.tempo)
      .map(({ tick }) => tick)
      .filter((tick) => lap && tick < last && (last - tick) % lap === 0);
    const restored = [...inEarlierLaps, last].reduce((own, tick) => setTempo(own, tick, change.from), song);
    return setTempo(restored, change.tick, change.to);
  }, before);
}

/** A take's notes and pedals as thru sent them. */
function sentByThru(
  song: Song,
  { settings }: Track,
  take: KeptTake,
): { notes: HeardNote[]; pedals: TrackEvent[] } {
  const passes = passesOf({ ...take, asSent: true }).map(({ events }) =>
    swung(events, swingOf(song, settings)),
  );
  return {
    notes: passes.flatMap(listNotes),
    pedals: passes.flatMap(listEvents).filter(({ status, data1 }) => isHoldPedal(status, data1)),
  };
}

/** What a recording knows of the sound. `spans` have the last pass over each tick. */
interface Heard {
  readonly spans: readonly JamSpan[];
  /** True if any tick was played twice. */
  readonly wentBack: boolean;
  readonly changes: readonly Change[];
  readonly sent: Sent;
  readonly takes: readonly KeptTake[];
}

function withTrackAsHeard(song: Song, track: Track, heard: Heard): { song: Song; strips: StripId[] } {
  const { id, settings } = track;
  const { spans, sent, wentBack } = heard;
  const changed = heard.changes.some((change) => 'trackId' in change && change.trackId === id);
  const takes = heard.takes.filter(({ target }) => target.id === id);
  const repeated = takes.some((take) => wentBack || pilesUp(take));
  const mayDiffer =
    changed || (takes.length > 0 && heard.changes.length + transposersOf(song, track).length > 0);
  if (!mayDiffer || repeated || settings.transposes || (spans.length > 0 && !wasHeard(spans, id)))
    return { song, strips: [] };

  const own = changed ? sent.tracks.filter(({ trackId }) => trackId === id) : [];
  const ranges = changed ? playedThrough(spans, own.at(-1)?.since ?? Infinity) : [];
  const [played, ...thru] = [heardIn(own, ranges), ...takes.map((take) => sentByThru(song, track, take))];
  const keys = thru.flatMap(({ notes }) => notes);
  const notes = [...played.notes, ...keys].map((note) => ({
    ...note,
    channel: settings.channel ?? note.channel,
  }));
  const channels = new Set(notes.map(({ channel }) => channel));
  const isAudible = audibility(song);
  const isKnown = ({ start, channel }: HeardNote): boolean =>
    (channels.has(channel) || !settings.channels || isAudible(track, channel)) &&
    ranges.some((range) => range.start <= start && start < range.end);
  const withoutKeys = arpeggiatorOf(settings)
    ? song
    : takes.reduce((rest, take) => withPasses(rest, take.target, [], passesOf(take)), song);
  const others = notesPlayed(withoutKeys, id).filter((note) => !isKnown(note));
  const pedals = [played, ...thru].flatMap((part) => part.pedals);
  const lifts = pedals.flatMap(({ status, data1 }, index) =>
    pedals.findLastIndex((other) => other.status === status && other.data1 === data1) === index
      ? eventOf(ranges.at(-1)?.end ?? pedals[index].tick, [status, data1, 0])
      : [],
  );
  return {
    song: makePlay(song, id, [...others, ...notes], [...pedals, ...lifts]),
    strips: [...channels]
      .filter((channel) => settings.channels && !isAudible(track, channel))
      .map((channel) => ({ id, channel })),
  };
}

/** Also returns the channels that were heard but are muted now. Their silences are in the song. */
export function withNotesAsHeard(before: Song, heard: Heard): { song: Song; strips: StripId[] } {
  return before.tracks.reduce(
    (all, track) => {
      const { song, strips } = withTrackAsHeard(all.song, track, heard);
      return { song, strips: [...all.strips, ...strips] };
    },
    { song: before, strips: [] as StripId[] },
  );
}
