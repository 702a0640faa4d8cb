// What an entry makes of its song.
import type { Announcement } from '../../../worker/setlist/next-song.ts';
import { soundMessages } from '../../midi/sound.ts';
import { openingBarLine } from '../../song/time/bar-bounds.ts';
import type { Song } from '../../song/song.ts';
import type { Cue } from '../document/current.svelte.ts';
import type { Entry } from './entries.ts';

export const cueOf = ({ transpose, countIn, skipLeadIn, programs }: Entry, song: Song): Cue => ({
  transpose,
  countIn,
  programs,
  start: skipLeadIn ? openingBarLine(song) : 0,
});

export const announcementOf = ({ programs = [] }: Entry, place?: number): Announcement => ({
  place,
  programs: programs.flatMap(({ device, channel, ...sound }) =>
    sound.program === undefined
      ? []
      : soundMessages(channel, sound).map((message) => ({
          device,
          message,
          ...(sound.commands && { channel }),
        })),
  ),
});

/** The tempo scale on going from one entry to another. Between two that have none, the user's own stays. */
export const scaleFor = (entry: Entry, before: Entry | undefined): number | undefined =>
  entry.speed ?? (before?.speed === undefined ? undefined : 1);
