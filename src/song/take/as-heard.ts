// A song has one value for each setting. Where one was changed in mid-take, this writes in what was heard before.
import type { Ticks } from '../../common/units.ts';
import { isHoldPedal } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { editTracks } from '../edit/patch.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { transposersOf } from '../effects/chain.ts';
import { swingOf, swung } from '../effects/swing.ts';
import { listEvents, type TrackEvent } from '../events.ts';
import { soleChannel } from '../gear/ports.ts';
import { outputChannels } from '../notes.ts';
import { audibility, findTrack, type Song, type TickRange, type Track } from '../song.ts';
import { wentBack } from './changes.ts';
import { withPasses } from './commit.ts';
import { withGapsFilled } from './gaps.ts';
import { type HeardNote, listNotes, notesPlayed, ROUNDING, type Sounded } from './heard-notes.ts';
import { type JamSpan, type StripId, wasHeard } from './jam.ts';
import { makePlay } from './make-play.ts';
import { passesOf } from './passes.ts';
import { type KeptTake, pilesUp, type RecordingUpdate } from './recording-log.ts';
import { heardUntil, type PlacedChange, playedThrough, type Sent } from './sent.ts';

/** A take's notes and pedals as thru sent them. */
function sentByThru(song: Song, { settings }: Track, take: KeptTake): Sounded {
  const passes = passesOf({ ...take, asSent: true }).map(({ events }) =>
    swung(events, swingOf(song, settings)),
  );
  return {
    notes: passes.flatMap(listNotes),
    pedals: passes.flatMap(listEvents).filter(({ status, data1 }) => isHoldPedal(status, data1)),
  };
}

/** What a recording knows of the sound. */
interface Heard extends Pick<RecordingUpdate, 'cueTranspose'> {
  readonly spans: readonly JamSpan[];
  readonly changes: readonly PlacedChange[];
  readonly sent: Sent;
  readonly takes: readonly KeptTake[];
  /** By id, the tracks whose sent notes show their arrangement as it is, apart from these gaps. */
  readonly known: ReadonlyMap<number, readonly TickRange[]>;
}

/**
 * What a track `played`, with what was `sent` in the place of a range. A note that rings into the range stays whole if
 * it was heard on that key, or not at all. Otherwise it gives way there to what was heard.
 */
function spliced(
  played: readonly HeardNote[],
  sent: readonly HeardNote[],
  { start, end }: TickRange,
): HeardNote[] {
  const heard = new Set(sent.filter((note) => note.end > start || note.start >= start));
  const count = (notes: readonly HeardNote[], channel: number, tick: Ticks): number =>
    notes.filter((note) => note.channel === channel && Math.abs(note.start - tick) <= ROUNDING).length;
  const cutChannels = new Set<number>();
  const before = played
    .filter((note) => note.start < start)
    .map((note) => {
      const { channel, key } = note;
      if (note.end <= start || !note.release) return note;
      const restarted = count(sent, channel, start) > count(played, channel, start);
      if (!restarted && count(sent, channel, note.start) === 0) return note;
      const same = [...heard].find(
        (own) => own.channel === channel && own.key === key && own.start < start + Number(restarted),
      );
      if (same) return heard.delete(same) && same.open ? note : { ...note, end: same.end };
      cutChannels.add(channel);
      return { ...note, end: start };
    });
  const inside = [...heard]
    .filter((note) => note.start >= start || cutChannels.has(note.channel))
    .map((note) => ({ ...note, start: Math.max(start, note.start) }));
  return [...before, ...inside, ...played.filter((note) => note.start >= end)];
}

/** Lifts each pedal that is left down. */
function lifted(pedals: readonly TrackEvent[], end: Ticks): TrackEvent[] {
  const inOrder = pedals.toSorted((a, b) => a.tick - b.tick);
  const last = new Map(inOrder.map((pedal) => [keySlot(pedal.status, pedal.data1), pedal]));
  const down = [...last.values()].filter(({ data2 }) => data2 > 0);
  return [...inOrder, ...down.map((pedal) => ({ ...pedal, tick: Math.max(pedal.tick + 1, end), data2: 0 }))];
}

interface Wanted extends Sounded {
  /** Where the track's own notes are as they were sent. */
  readonly range?: TickRange;
}

/** All that a track should play. */
function wantedOf(song: Song, track: Track, heard: Heard): Wanted {
  const { id, settings } = track;
  const takes = heard.takes.filter(({ target }) => target.id === id);
  const gaps = heard.known.get(id);
  const range = gaps && playedThrough(heard.spans);
  const batches = heard.sent.tracks.filter(({ trackId }) => trackId === id);
  const parts = [
    range ? heardUntil(batches, range) : { notes: [], pedals: [] },
    ...takes.map((take) => sentByThru(song, track, take)),
  ];
  const sole = soleChannel(track);
  const [sent, ...keys] = parts.map(({ notes }) =>
    notes.map((note) => ({ ...note, channel: sole ?? note.channel })),
  );
  const withoutKeys = takes.reduce((rest, take) => withPasses(rest, take.target, [], passesOf(take)), song);
  const played = notesPlayed(arpeggiatorOf(settings) ? song : withoutKeys, id);
  // A channel that was muted all through keeps its notes, and its mute.
  const left = outputChannels(track).filter((channel) => !wasHeard(heard.spans, id, channel));
  const isLeft = ({ channel }: HeardNote): boolean => !range || left.includes(channel);
  const isKept = (note: HeardNote): boolean => !isLeft(note);
  const filled =
    gaps && range ? withGapsFilled(song, track, sent, { ...heard, gaps, range, withoutKeys }) : [];
  const inRange = range ? spliced(played.filter(isKept), filled.filter(isKept), range) : [];
  return {
    notes: [...played.filter(isLeft), ...inRange, ...keys.flat()],
    pedals: lifted(
      parts.flatMap(({ pedals }) => pedals),
      range?.end ?? 0,
    ),
    range,
  };
}

/** Also returns the channels that were heard but are muted now, whose silences are in the song, and any new tracks. */
export function withNotesAsHeard(
  before: Song,
  heard: Heard,
): { song: Song; strips: StripId[]; added: Track[] } {
  const { spans, changes, known, cueTranspose = 0 } = heard;
  const isAudible = audibility(before);
  const wasSilent = (track: Track): boolean =>
    spans.length > 0 ? !wasHeard(spans, track.id) : !isAudible(track);
  // A transposer that is muted only now has its keys in force.
  const unmixed = editTracks(before, (track) => ({
    ...track,
    settings: { ...track.settings, muted: wasSilent(track), solo: false, channels: undefined },
  }));
  let song: Song = { ...unmixed, transpose: (before.transpose ?? 0) + cueTranspose };
  const strips: StripId[] = [];
  for (const track of wentBack(spans) ? [] : before.tracks) {
    const { id, settings } = track;
    const takes = heard.takes.filter(({ target }) => target.id === id);
    // Keys with no track of their own went by the song's transposition, whose change names only the others.
    const mayDiffer =
      takes.length > 0 ? changes.length + transposersOf(before, track).length > 0 : known.has(id);
    if (!mayDiffer || settings.transposes || wasSilent(track) || takes.some(pilesUp)) continue;
    const wanted = wantedOf(song, track, heard);
    song = makePlay(song, id, wanted, wanted.range);
    for (const channel of wanted.range && settings.channels ? outputChannels(track) : [])
      if (!isAudible(track, channel) && wasHeard(spans, id, channel)) strips.push({ id, channel });
  }
  const tracks = song.tracks.map((track) => {
    const old = findTrack(before, track.id);
    if (!old) return { ...track, settings: { ...track.settings, solo: !isAudible(track) || undefined } };
    return track.events === old.events && track.clips === old.clips
      ? old
      : { ...track, settings: old.settings };
  });
  return {
    song: { ...before, format: song.format, tracks },
    strips,
    added: tracks.slice(before.tracks.length),
  };
}
