import type { Player } from '../../protocol/players.ts';
import { findTrack, type Pattern } from '../../song/song.ts';
import type { Target } from '../../song/take/commit.ts';
import type { Deps } from '../core.ts';

export function newTakeName({ current }: Deps<'current'>): string {
  const numbers = current.song.tracks.map((track) =>
    Number(/^Take (\d{1,6})\b/.exec(current.nameOf(track))?.[1] ?? 0),
  );
  return `Take ${numbers.reduce((most, number) => Math.max(most, number), 0) + 1}`;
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
  return track && shown ? current.patternOf(track) : undefined;
}

/** The track on which a player's take goes, and the channel on which it is heard there. */
export function chooseTarget(
  deps: Deps<'current'>,
  { trackId, channel }: Player,
): { target: Target; channel?: number } {
  const { current } = deps;
  const track = findTrack(current.song, trackId);
  if (!track) return { target: { name: newTakeName(deps) } };
  return {
    target: { id: track.id, name: current.nameOf(track) },
    channel,
  };
}
