// Keeps the arpeggios of version 2 as they sounded, for the migration.
import { isHoldPedal, Status } from '../midi/messages.ts';
import { writeOutArpeggio } from '../song/edit/write-out.ts';
import { arpeggiatorOf } from '../song/effects/arpeggiator.ts';
import { type Events, EventsBuilder, listEvents, payloadOf } from '../song/events.ts';
import { isMeta, Meta, PORT_METAS } from '../song/meta.ts';
import { noteCount, notesOf } from '../song/notes.ts';
import { rebuilt } from '../song/render/for-export.ts';
import { renderSong } from '../song/render/render-song.ts';
import { eventsOf, findPattern, nextTrackId, type Song, type Track, updateTrack } from '../song/song.ts';

/** The notes that some tracks play, whichever of them plays each. */
function notesPlayed(song: Song, ids: readonly number[]): string {
  const tracks = song.tracks.map((track) => (ids.includes(track.id) ? track : { ...track, clips: [] }));
  return renderSong({ ...song, tracks })
    .tracks.flatMap(({ id, events }) => (ids.includes(id) ? listEvents(events) : []))
    .flatMap(({ tick, status, data1, data2 }) =>
      status < Status.control ? `${[tick, status, data1, data2]}` : [],
    )
    .sort()
    .join(' ');
}

/** Makes an edit only if it changes what the track, and one that it adds, play. A song too long to render still opens. */
function ifHeard(song: Song, { id }: Track, edit: () => Song): Song {
  try {
    const [edited, ids] = [edit(), [id, nextTrackId(song)]];
    return notesPlayed(edited, ids) === notesPlayed(song, ids) ? song : edited;
  } catch (error) {
    if (error instanceof RangeError) return song;
    throw error;
  }
}

/** Starts a note a tick sooner if the last key comes up after it on its tick. Not one with options: chance goes by the tick. */
function overlapped<Part extends { readonly events: Events }>(part: Part): Part {
  const { events } = part;
  const { on, off, start, end } = notesOf(events);
  const early = new Set<number>();
  let lastOff = -1;
  on.forEach((row, note) => {
    if (row < lastOff && events.tick[lastOff] === start[note] && !payloadOf(events, row).length)
      early.add(row);
    if (end[note] > start[note]) lastOff = Math.max(lastOff, off[note]);
  });
  if (early.size === 0) return part;
  const out = new EventsBuilder(events.length);
  events.tick.forEach((tick, row) => out.copy(events, row, early.has(row) ? tick - 1 : tick));
  return { ...part, events: out.build() };
}

/** A key that went down just before the others came up, on one tick, carried their phrase on. Now they must overlap. */
export function withLegato(song: Song, track: Track): Song {
  if (!arpeggiatorOf(track.settings)) return song;
  const { id, patterns } = track;
  const legato = { ...overlapped(track), ...(patterns && { patterns: patterns.map(overlapped) }) };
  const same = eventsOf(legato).every((events, index) => events === eventsOf(track)[index]);
  return same ? song : ifHeard(song, track, () => updateTrack(song, id, () => legato));
}

const isKey = ({ events: { status, data1 } }: Track, row: number): boolean =>
  status[row] < Status.control || isHoldPedal(status[row], data1[row]);

/** A track's keys and pedals, under its name and ports. */
const keysOf = (track: Track): Track =>
  rebuilt(track, (row) => isKey(track, row) || isMeta(track.events, row, [Meta.trackName, ...PORT_METAS]));

/** A timeline had an arpeggio apart from the clips', so its keys get a track: the last, as pads are learnt by place. */
export function withTimelineApart(song: Song, track: Track): Song {
  const { id, clips, settings, takes, end } = track;
  const arpeggiator = arpeggiatorOf(settings);
  if (!arpeggiator || !clips?.length || noteCount(track.events) === 0) return song;
  return ifHeard(song, track, () => {
    const bare = { id, events: track.events, end, settings, takes };
    let keys = keysOf(bare);
    // A random order goes by the track's id, so it is written out, and its keys are kept as a take.
    if (arpeggiator.order === 'random') {
      const written = writeOutArpeggio(
        updateTrack(song, id, () => bare),
        id,
      ).tracks[song.tracks.indexOf(track)];
      const { events } = rebuilt(track, (row) => isKey(track, row));
      keys = { ...keysOf(written), takes: [...(takes ?? []), { name: 'Keys', events, start: 0, end }] };
    }
    // The last track's program would undo the one that the first clip sends.
    if (findPattern(track, clips[0].pattern)?.program !== undefined)
      keys = { ...keys, settings: { ...keys.settings, program: undefined } };
    const added = { ...keys, id: nextTrackId(song) };
    const tracks = song.tracks.map((other) => {
      const { transposes } = other.settings;
      if (other === track) return { ...rebuilt(track, (row) => !isKey(track, row)), takes: undefined };
      return transposes?.includes(id)
        ? { ...other, settings: { ...other.settings, transposes: [...transposes, added.id] } }
        : other;
    });
    return { ...song, format: 1, tracks: [...tracks, added] };
  });
}
