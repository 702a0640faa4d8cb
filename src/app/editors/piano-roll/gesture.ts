import type { Events } from '../../../song/events.ts';
import { findTrack, type Pattern, type Song, type Track, updateTrack } from '../../../song/song.ts';
import { newId } from '../../../store/id.ts';
import type { Roll, TrackEdit } from './roll.svelte.ts';

/** Puts a track's events back as they were. */
export function restored(song: Song, { id, events, end }: Track): Song {
  if (findTrack(song, id)?.events === events) return song;
  return updateTrack(song, id, (track) => ({ ...track, events, end }));
}

/**
 * The edits of one drag, as one undo step. Only the track's events are put back between movements, so a
 * mute or a take on another track stands. If anything else edits this track, the drag stops where it is.
 */
export class Gesture {
  private readonly mergeKey = newId();
  private readonly subject: string;
  private readonly before: Track;
  private readonly pattern: Pattern | undefined;
  private latest: Events;

  constructor(
    private readonly roll: Roll,
    private readonly label: string,
  ) {
    [this.subject, this.before, this.latest] = [roll.subject, roll.track, roll.events];
    this.pattern = roll.open.pattern;
  }

  get intact(): boolean {
    return this.roll.subject === this.subject && this.roll.events === this.latest;
  }

  /** Makes a change on top of the gesture's last. */
  add(change: TrackEdit, base?: Pattern): boolean {
    if (!this.intact) return false;
    const done = this.roll.edit(this.label, change, this.mergeKey, base);
    this.latest = this.roll.events;
    return done;
  }

  /** Makes a change instead of all that the gesture has done. */
  replace(change: TrackEdit): boolean {
    return this.add((song, id) => change(restored(song, this.before), id), this.pattern);
  }

  /** A drag that ends where it began leaves no step. */
  finish(): void {
    if (this.roll.events === this.before.events) this.cancel();
  }

  cancel(): void {
    if (!this.intact) return;
    this.roll.deps.current.retract(this.mergeKey);
    // Another step may have cut the drag's in two, of which only the last could be taken back.
    this.roll.open.edit(this.label, (song) => restored(song, this.before), undefined, this.pattern);
  }
}
