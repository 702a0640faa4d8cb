import type { Ticks } from '../common/units.ts';
import { setTempoAt } from './edit/conductor.ts';
import { findTrack, type Song, type TrackSettings, withSettings } from './song.ts';

/** The settings that are played, and not edited, so that undo leaves them alone. */
export const MIX = ['muted', 'solo', 'level', 'channels', 'armed'] as const;

/** A change that the worker makes, so that it need not wait for the page. The page then makes it too. */
export type LiveChange =
  | {
      readonly trackId: number;
      readonly settings: Pick<TrackSettings, (typeof MIX)[number] | 'velocityScale'>;
    }
  | { readonly tick: Ticks; readonly bpm: number };

/** A later change takes the place of an earlier one with the same subject. */
export const subjectOf = (change: LiveChange): string =>
  'bpm' in change ? 'tempo' : `${change.trackId} ${Object.keys(change.settings)}`;

export const withChange = (song: Song, change: LiveChange): Song =>
  'bpm' in change
    ? setTempoAt(song, change.tick, change.bpm)
    : withSettings(song, change.trackId, change.settings);

/** The changes that give one version of a song the mix of another, in the tracks that both have. */
export const mixChanges = (from: Song, to: Song): LiveChange[] =>
  to.tracks.flatMap(({ id, settings }) => {
    const old = findTrack(from, id)?.settings ?? settings;
    const differs = (name: (typeof MIX)[number]): boolean =>
      JSON.stringify(old[name] ?? false) !== JSON.stringify(settings[name] ?? false);
    return (old === settings ? [] : MIX.filter(differs)).map((name) => ({
      trackId: id,
      settings: { [name]: settings[name] },
    }));
  });
