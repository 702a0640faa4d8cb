import { channelOf, isChannelStatus } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { isMeta, Meta, metaEvent, PORT_METAS } from '../meta.ts';
import { notesOf, ownChannels } from '../notes.ts';
import { findTrack, makeTrack, nextTrackId, type Song, type Track } from '../song.ts';
import { editScenes } from './scenes.ts';
import { nameWith, retargeted, withTracks } from './tracks.ts';
import { writeOutArpeggio } from './write-out.ts';

function filtered(events: Events, keeps: (status: number, row: number) => boolean, name?: number[]): Events {
  const out = new EventsBuilder();
  if (name) out.push(metaEvent(0, Meta.trackName, name));
  events.status.forEach((status, row) => keeps(status, row) && out.copy(events, row));
  return out.build();
}

/** The track with only some messages in its timeline, patterns and takes. A `name` makes it a new one, with no sysex or text on its timeline. */
function partOf(track: Track, has: (status: number) => boolean, name?: number[]): Track {
  const onTimeline = (status: number, row: number): boolean =>
    isChannelStatus(status) ? has(status) : !name || isMeta(track.events, row, PORT_METAS);
  const patterns = track.patterns?.map(({ program, events, ...pattern }) => {
    // A pattern's program goes to the channel of its first note.
    const chooses = program !== undefined && has(events.status[notesOf(events).on[0]] ?? 0);
    return { ...pattern, events: filtered(events, has), ...(chooses && { program }) };
  });
  const takes = track.takes?.map((take) => ({ ...take, events: filtered(take.events, has) }));
  const events = filtered(track.events, onTimeline, name);
  return { ...track, events, ...(patterns && { patterns }), ...(takes && { takes }) };
}

/**
 * Gives each channel of notes a track of its own, with the same port, settings, clips, scenes and transposers. The
 * lowest stays, with stray events on other channels, unless this is the first track, which becomes the conductor.
 */
export function splitByChannel(whole: Song, id: number): Song {
  const original = findTrack(whole, id);
  const channels = original ? ownChannels(original) : [];
  if (!original || channels.length < 2) return whole;
  if (original.settings.transposes)
    throw new RangeError('A transposer’s keys act as one, so it cannot be split.');
  // One arpeggio goes through the keys of all its channels.
  const song = arpeggiatorOf(original.settings) ? writeOutArpeggio(whole, id) : whole;
  const index = whole.tracks.indexOf(original);
  const track = song.tracks[index];

  const kept = index === 0 ? 0 : 1;
  const placeOf = (status: number): number =>
    isChannelStatus(status) ? Math.max(0, channels.indexOf(channelOf(status))) : 0;
  const parts = channels.map((channel, place): Track => {
    const has = (status: number): boolean => placeOf(status) === place;
    if (place < kept) return partOf(track, has);
    return {
      ...partOf(track, has, nameWith(track, `Ch ${channel + 1}`)),
      id: nextTrackId(song) + place - kept,
      seedId: track.seedId ?? id,
      // Keys would sound once for each armed part.
      ...(place > 0 && track.settings.armed && { settings: { ...track.settings, armed: false } }),
    };
  });
  const { device, muted, solo } = track.settings;
  const conductor = {
    ...makeTrack(
      id,
      filtered(track.events, (status) => !isChannelStatus(status)),
      track.end,
    ),
    settings: { device, muted, solo },
  };
  const ids = parts.map((part) => part.id);
  const tracks = song.tracks.toSpliced(index, 1, ...(kept ? [] : [conductor]), ...parts);
  const split = withTracks(
    song,
    retargeted(tracks, id, (targets) => [...targets.filter((own) => own !== id), ...ids]),
  );
  return editScenes(split, (slots) => ({
    ...slots,
    [id]: undefined,
    ...Object.fromEntries(ids.map((own) => [own, slots[id]])),
  }));
}
