// The passes of loop takes, which each track keeps for the user to hear and choose from.
import { editTrack } from '../edit/patch.ts';
import { editInPattern } from '../edit/pattern-view.ts';
import { keepSelections } from '../edit/selections.ts';
import { type Events, EventsBuilder } from '../events.ts';
import { notesOf } from '../notes.ts';
import { type AlternateTake, findPattern, findTrack, type Song, type Track } from '../song.ts';
import type { Pass, TakeMode } from './passes.ts';
import { overdub, replaceWith, rowsLike } from './write.ts';

const editTakes = (
  song: Song,
  id: number,
  edit: (takes: readonly AlternateTake[]) => AlternateTake[],
): Song => editTrack(song, id, (track) => ({ ...track, takes: edit(track.takes ?? []) }));

/** Keeps the passes of one recording. Their names count on from the track's earlier ones. */
export const addTakes = (
  song: Song,
  id: number,
  passes: readonly Pass[],
  mode: TakeMode,
  pattern?: number,
): Song =>
  editTakes(song, id, (takes) => {
    const first =
      Math.max(0, ...takes.map(({ name }) => Number(/^Pass (\d{1,6})$/.exec(name)?.[1] ?? 0))) + 1;
    const added = passes.map(({ events, start, end }, index) => ({
      name: `Pass ${first + index}`,
      events,
      start,
      end,
      ...(pattern !== undefined && { pattern }),
      ...(mode === 'overdub' && { overdub: { group: first, onTrack: true } }),
    }));
    return [...takes, ...added];
  });

export const deleteTake = (song: Song, id: number, gone: AlternateTake): Song =>
  editTakes(song, id, (takes) => takes.filter((take) => take !== gone));

/** Whether every note of a take is where it was recorded. */
export function isOnTrack(track: Track, { events, pattern }: AlternateTake): boolean {
  const found = rowsLike(events, [findPattern(track, pattern) ?? track]);
  return notesOf(events).on.every((row) => found[row]);
}

/** What a track still has of some events. A note that has been edited since is no longer one of them. */
function uneditedIn(track: Track, events: Events): Events {
  const edited = rowsLike(events, [track]).map((found) => 1 - found);
  const { on, off } = notesOf(events);
  on.forEach((row, note) => {
    if (edited[row] || edited[off[note]]) edited[row] = edited[off[note]] = 1;
  });
  const out = new EventsBuilder(events.length);
  out.copyRows(events, 0, events.length, 0, edited);
  return out.build();
}

/**
 * Puts a take in the place of what its range holds or, if it was overdubbed, of the passes that were overdubbed
 * with it. The take stays in the list.
 */
export function useTake(song: Song, id: number, take: AlternateTake): Song {
  const track = findTrack(song, id);
  if (!track?.takes?.includes(take)) return song;
  const pass = { ...take, index: 0 };
  const group = take.overdub?.group;
  if (group === undefined) {
    const replace = (own: Song): Song => replaceWith(own, id, pass);
    return keepSelections(song, id, (own) =>
      findPattern(track, take.pattern)
        ? editInPattern(own, id, take.pattern, replace, { grows: false })
        : replace(own),
    );
  }
  const rivals = track.takes
    .filter(({ overdub }) => overdub?.group === group && overdub.onTrack)
    .map(({ events }) => ({ ...pass, events: uneditedIn(track, events) }));
  return editTakes(overdub(song, id, [pass], rivals), id, (takes) =>
    takes.map((other) =>
      other.overdub?.group === group ? { ...other, overdub: { group, onTrack: other === take } } : other,
    ),
  );
}
