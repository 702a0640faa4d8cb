import type { Ticks } from '../common/units.ts';
import { firstEvents } from '../song/events.ts';
import { hasNotes, totalNotes } from '../song/notes.ts';
import { firstAtOrAfter } from '../common/search.ts';
import { makeTrack } from '../song/song.ts';
import { smpteTicksPerSecond } from '../song/time/tempo-map.ts';
import { checkEventCount, walkChunks } from './chunks.ts';
import { checkFileSize, MAX_TRACKS, SmfError } from './errors.ts';
import { type ReadContext, scratchSource } from './event-reader.ts';
import type { FileSong } from './format-2/in-a-row.ts';
import { legalDivision, readHeader, type SmfHeader, unwrap } from './header.ts';
import { releaseNotes } from './releases.ts';
import { type ReadTrack, readTrack } from './track-reader.ts';
import { listWarnings, Repairs, type SmfWarning } from './warnings.ts';

interface ReadOptions {
  /** Called as reading goes on, with a fraction that rises to 1. */
  onProgress?(fraction: number): void;
}

export interface ReadResult {
  readonly song: FileSong;
  /** Empty when the file needed no repair. */
  readonly warnings: SmfWarning[];
  /** What the file says of itself. The song differs where that had to be repaired. */
  readonly header: SmfHeader;
}

function endedAt(track: ReadTrack, end: Ticks): ReadTrack {
  const kept = firstAtOrAfter(track.events.tick, end + 1);
  track.repairs.add('garbled-length', track.offsets[Math.min(kept, track.events.length - 1)]);
  return { ...track, events: firstEvents(track.events, kept), end };
}

/** Ends garbled tracks with the intact ones, if those are enough of the music to tell its length. */
function trimGarbled(tracks: ReadTrack[]): ReadTrack[] {
  if (!tracks.some(({ garbled }) => garbled)) return tracks;
  const intact = tracks.filter(({ garbled }) => !garbled);
  const parts = intact.filter(hasNotes).length;
  if (totalNotes(intact) <= totalNotes(tracks) * (parts > 1 ? 0.1 : 0.5)) return tracks;
  const end = intact.reduce((latest, track) => Math.max(latest, track.end), 0);
  return tracks.map((track) => (track.end > end ? endedAt(track, end) : track));
}

function legalFormat(
  { format }: SmfHeader,
  tracks: number,
  offset: number,
  repairs: Repairs,
): FileSong['format'] {
  if (format === 1 || format === 2 || (format === 0 && tracks === 1)) return format;
  repairs.add(format === 0 ? 'format-0-tracks' : 'unknown-format', offset);
  return 1;
}

/**
 * Reads a Standard MIDI File, repairing what it can. Track ids count from 0 in file order, and the song
 * shares no memory with `file`. Throws `SmfError` when there is no song to be had, or past a limit.
 * @example
 * readSmf(writeSmf(song)).song.division; // => 480
 */
export function readSmf(file: Uint8Array, options: ReadOptions = {}): ReadResult {
  checkFileSize(file.length);
  const repairs = new Repairs();
  // A plain view, because the `slice` of a Node Buffer does not copy.
  const { body: bytes, start } = unwrap(new Uint8Array(file.buffer, file.byteOffset, file.length), repairs);
  const { header, extra, end } = readHeader(bytes, start, repairs);
  const division = legalDivision(header.division, start + 12, repairs);
  const quarter = Math.ceil((smpteTicksPerSecond(division) ?? 2 * division) / 2);
  const trackCount = header.tracks || MAX_TRACKS;
  checkEventCount(bytes, end, trackCount);

  let reported = 0;
  const context: ReadContext = {
    bytes,
    quarter,
    scratchFor: scratchSource(),
    onProgress(offset) {
      if (offset - reported < bytes.length / 100 || offset === bytes.length) return;
      reported = offset;
      options.onProgress?.(offset / bytes.length);
    },
  };
  const found: ReadTrack[] = [];
  const alienChunks = walkChunks(bytes, end, trackCount, repairs, (chunk) => {
    const { track, next } = readTrack(context, chunk, header.tracks === 1 || header.format === 2);
    found.push(track);
    context.onProgress(next);
    return next;
  });
  if (found.length === 0) throw new SmfError('This MIDI file has a header but no tracks', end);
  if (header.tracks === 0) repairs.add('uncounted-tracks', start + 10);
  if (found.length < header.tracks) repairs.add('missing-tracks', start + 10);

  const format = legalFormat(header, found.length, start + 8, repairs);
  const tracks = format === 2 ? found : trimGarbled(found);
  const together = format === 2 ? tracks.map((track) => [track]) : [tracks];
  const events = together.flatMap((group) => releaseNotes(group, quarter));
  const song: FileSong = {
    format,
    division,
    tracks: tracks.map((track, id) => makeTrack(id, events[id], track.end)),
    ...(extra.length > 0 && { headerExtra: extra }),
    ...(alienChunks.length > 0 && { alienChunks }),
  };
  const warnings = listWarnings(
    repairs,
    tracks.map((track) => track.repairs),
  );
  options.onProgress?.(1);
  return { song, warnings, header };
}
