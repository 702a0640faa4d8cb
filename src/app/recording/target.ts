import { lastAtOrBefore } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import type { Player } from '../../protocol/players.ts';
import { findTrack, type Pattern, trackStarts } from '../../song/song.ts';
import type { Target } from '../../song/take/commit.ts';
import type { Deps } from '../core.ts';

export function newTakeName({ current }: Deps<'current'>): string {
  const numbers = current.song.tracks.map((track) =>
    Number(/^Take (\d{1,6})\b/.exec(current.nameOf(track))?.[1] ?? 0),
  );
  return `Take ${numbers.reduce((most, number) => Math.max(most, number), 0) + 1}`;
}

/** The players that each get a take. In format 2 there is only one track to record on. */
export function playersToRecord({
  current,
  devices,
  thru,
}: Deps<'current' | 'devices' | 'thru'>): readonly Player[] {
  const [{ trackId, channel }] = thru.players;
  const all: Player = { trackId, channel, input: devices.input.value || undefined, computerKeys: 'also' };
  return current.song.format === 2 ? [all] : thru.players;
}

/** The pattern that a take goes into: its track's, if an editor shows that or the track is armed in the launcher. */
export function patternToRecord(
  { current, view }: Deps<'current' | 'view'>,
  { trackId, armed }: Player,
): Pattern | undefined {
  const track = findTrack(current.song, trackId);
  const shown =
    view.editor === 'Launcher'
      ? armed
      : view.editor !== 'Arrangement' && view.editor !== 'Mixer' && track === current.selectedTrack;
  const pattern = track && shown ? current.patternOf(track) : undefined;
  return current.song.format !== 2 ? pattern : undefined;
}

/** The track on which a player's take from `start` goes, and the channel on which it is heard there. */
export function chooseTarget(
  deps: Deps<'current'>,
  { trackId, channel }: Player,
  start: Ticks,
): { target: Target; channel?: number } {
  const { current } = deps;
  const { song } = current;
  // In format 2 the tracks play in a row, so only the one under the playhead can hold what is played over it.
  const track =
    song.format === 2 ? song.tracks[lastAtOrBefore(trackStarts(song), start)] : findTrack(song, trackId);
  if (!track) return { target: { name: newTakeName(deps) } };
  return {
    target: { id: track.id, name: current.nameOf(track) },
    channel: track.id === trackId ? channel : undefined,
  };
}
