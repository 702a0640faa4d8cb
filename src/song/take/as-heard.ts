// A song has one value for each setting. Where one was changed in mid-take, this writes in what was heard before.
import { isHoldPedal } from '../../midi/messages.ts';
import { keySlot } from '../../midi/sounding.ts';
import { editTracks } from '../edit/patch.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { transposersOf } from '../effects/chain.ts';
import { swingOf, swung } from '../effects/swing.ts';
import { listEvents } from '../events.ts';
import { audibility, findTrack, type Song, type Track } from '../song.ts';
import { wentBack } from './changes.ts';
import { withPasses } from './commit.ts';
import { type JamSpan, type StripId, wasHeard } from './jam.ts';
import { listNotes, makePlay, notesPlayed } from './make-play.ts';
import { passesOf } from './passes.ts';
import { type KeptTake, pilesUp } from './recording-log.ts';
import {
  type Change,
  heardIn,
  type HeardNote,
  type PlayedRange,
  playedThrough,
  type Sent,
  type Sounded,
} from './sent.ts';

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
interface Heard {
  readonly spans: readonly JamSpan[];
  readonly changes: readonly Change[];
  readonly sent: Sent;
  readonly takes: readonly KeptTake[];
}

/** The notes and pedals that a track was heard to play, and the ticks for which those are all. */
function heardOf(
  song: Song,
  track: Track,
  takes: readonly KeptTake[],
  { spans, changes, sent }: Heard,
): Sounded & { ranges: PlayedRange[] } {
  const changed = changes.some((change) => 'trackId' in change && change.trackId === track.id);
  const own = changed ? sent.tracks.filter(({ trackId }) => trackId === track.id) : [];
  const ranges = playedThrough(spans, own.at(-1)?.since ?? Infinity);
  const parts = [heardIn(own, ranges), ...takes.map((take) => sentByThru(song, track, take))];
  const { channel } = track.settings;
  const pedals = parts.flatMap((part) => part.pedals).sort((a, b) => a.tick - b.tick);
  const last = new Map(pedals.map((pedal) => [keySlot(pedal.status, pedal.data1), pedal]));
  const end = ranges.at(-1)?.end ?? 0;
  const lifts = [...last.values()].flatMap((pedal) =>
    pedal.data2 > 0 ? { ...pedal, tick: Math.max(pedal.tick + 1, end), data2: 0 } : [],
  );
  return {
    ranges,
    notes: parts.flatMap(({ notes }) => notes).map((note) => ({ ...note, channel: channel ?? note.channel })),
    pedals: [...pedals, ...lifts],
  };
}

/** Also returns the channels that were heard but are muted now. Their silences are in the song. */
export function withNotesAsHeard(
  before: Song,
  heard: Heard,
): { song: Song; strips: StripId[]; added: Track[] } {
  const { spans, changes } = heard;
  const isAudible = audibility(before);
  const wasSilent = (track: Track): boolean =>
    spans.length > 0 ? !wasHeard(spans, track.id) : !isAudible(track);
  // A transposer that is muted only now has its keys in force.
  let song = editTracks(before, (track) => ({
    ...track,
    settings: { ...track.settings, muted: wasSilent(track), solo: false, channels: undefined },
  }));
  const strips: StripId[] = [];
  for (const track of before.tracks) {
    const { id, settings } = track;
    const takes = heard.takes.filter(({ target }) => target.id === id);
    // Keys with no track of their own went by the song's transposition, whose change names only the others.
    const mayDiffer =
      takes.length > 0
        ? changes.length + transposersOf(before, track).length > 0
        : changes.some((change) => 'trackId' in change && change.trackId === id);
    if (!mayDiffer || settings.transposes || wasSilent(track) || wentBack(spans) || takes.some(pilesUp))
      continue;

    const { ranges, notes, pedals } = heardOf(song, track, takes, heard);
    const channels = new Set(notes.map(({ channel }) => channel));
    const isMuted = (channel: number): boolean => !!settings.channels && !isAudible(track, channel);
    const isKnown = ({ start, channel }: HeardNote): boolean =>
      (channels.has(channel) || !isMuted(channel)) &&
      ranges.some((range) => range.start <= start && start < range.end);
    const withoutKeys = (arpeggiatorOf(settings) ? [] : takes).reduce(
      (rest, take) => withPasses(rest, take.target, [], passesOf(take)),
      song,
    );
    song = makePlay(
      song,
      id,
      [...notesPlayed(withoutKeys, id).filter((note) => !isKnown(note)), ...notes],
      pedals,
    );
    strips.push(...[...channels].filter(isMuted).map((channel) => ({ id, channel })));
  }
  const mixed = song.tracks.map((track) => {
    const old = findTrack(before, track.id);
    if (!old) return { ...track, settings: { ...track.settings, solo: !isAudible(track) || undefined } };
    return track.events === old.events && track.clips === old.clips
      ? old
      : { ...track, settings: old.settings };
  });
  return { song: { ...song, tracks: mixed }, strips, added: mixed.slice(before.tracks.length) };
}
