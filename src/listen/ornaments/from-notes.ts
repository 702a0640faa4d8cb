import { channelOf } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { drumRows } from '../../song/gear/drums.ts';
import { partOf, zoneOf } from '../../song/gear/mpe.ts';
import { notesOf } from '../../song/notes.ts';
import type { Song, Track } from '../../song/song.ts';
import { type TempoMap, tempoMap } from '../../song/time/tempo-map.ts';
import { findFigures } from './figures.ts';
import { measureFigure, type Ornament, type PlayedNote } from './ornament.ts';

export interface SongOrnament extends Ornament {
  readonly trackId: number;
  /** `start` and `end` in whole ticks from the start of the track. */
  readonly startTick: Ticks;
  readonly endTick: Ticks;
  /** Ascending indexes into `notesOf(track.events)`. No note is in two ornaments. */
  readonly notes: readonly number[];
  /** Those of `notes` that stay when the ornament is removed. */
  readonly main: readonly number[];
}

/** The indexes of a track's notes, without drums, for each channel or MPE zone. */
function pitchedParts(song: Song, track: Track): number[][] {
  const { events } = track;
  const [isDrum, zone] = [drumRows(song, track), zoneOf(song, track)];
  const parts = Array.from({ length: 16 }, (): number[] => []);
  notesOf(events).on.forEach((row, note) => {
    if (!isDrum(row)) parts[partOf(zone, channelOf(events.status[row]))].push(note);
  });
  return parts.filter((notes) => notes.length > 0);
}

function trackOrnaments(song: Song, track: Track, tempo: TempoMap): SongOrnament[] {
  const { on, start, end } = notesOf(track.events);
  const secondsAt = (tick: Ticks): number => tempo.millisAt(tick) / 1000;
  return pitchedParts(song, track).flatMap((indexes) => {
    const played = indexes.map((note): PlayedNote => ({
      start: secondsAt(start[note]),
      end: secondsAt(end[note]),
      key: track.events.data1[on[note]],
    }));
    return findFigures(played).map((figure) => {
      const measured = measureFigure(played, figure);
      const notes = figure.notes.map((index) => indexes[index]);
      return {
        ...measured,
        trackId: track.id,
        startTick: start[notes[0]],
        endTick: Math.round(tempo.tickAt(measured.end * 1000)),
        notes,
        main: figure.main.map((index) => indexes[index]),
      };
    });
  });
}

/** Finds, names and measures the ornaments of a song or of one track, in order of their start. Drums are left out. */
export function findSongOrnaments(song: Song, { trackId }: { trackId?: number } = {}): SongOrnament[] {
  const tempo = tempoMap(song);
  return song.tracks
    .filter(({ id }) => trackId === undefined || id === trackId)
    .flatMap((track) => trackOrnaments(song, track, tempo))
    .sort((a, b) => a.start - b.start);
}
