import { rearranged } from '../song/edit/tracks.ts';
import { withOpening, withRoutingEvents } from '../song/render/for-export.ts';
import { renderSong } from '../song/render/render-song.ts';
import type { Song, Track } from '../song/song.ts';
import { asSequences } from './format-2/as-sequences.ts';
import type { FileSong } from './format-2/in-a-row.ts';

export interface NamedSong {
  readonly song: Song;
  readonly name?: string;
  readonly imported?: boolean;
}

const holdsOnlyUnplaced = ({ events, patterns = [], clips = [], takes = [] }: Track): boolean =>
  events.length + clips.length === 0 && patterns.length + takes.length > 0;

/**
 * The song with its clips, settings and routing written in. One made here also gets its name, if it has one, and a
 * tempo and meter. `select` may leave out some of the rendered song.
 */
export function asFile({ song, name, imported }: NamedSong, select = (all: Song): Song => all): FileSong {
  const kept = {
    ...song,
    tracks: song.tracks.filter((track, index) => index === 0 || !holdsOnlyUnplaced(track)),
  };
  const routed = withRoutingEvents(select(renderSong(imported ? kept : withOpening(kept, name))));
  return routed.sequential ? (asSequences(routed) ?? rearranged(routed, routed.tracks)) : routed;
}
