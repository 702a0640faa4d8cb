import type { Database } from '../../store/database.ts';
import { allEvents, eventKeys, type StoredSong } from '../../store/format.ts';
import { MAX_SNAPSHOT_BYTES } from '../../store/unload-snapshot.ts';
import { packedSize } from '../../store/packed-events.ts';
import { same } from '../../store/same.ts';
import { adoptKeys, packSong, type SongDocument, UNTITLED } from '../../store/song-document.ts';
import { type Saved, saveSong, type SongSave } from '../../store/songs.ts';
import type { OpenedSong } from '../document/current.svelte.ts';

const FIELDS = [
  'song',
  'name',
  'encoding',
  'encodingGuessed',
  'warnings',
  'loop',
  'looping',
  'loopFollows',
] as const;

export function documentOf(opened: OpenedSong): SongDocument {
  const {
    song,
    name,
    encoding = 'utf-8',
    encodingGuessed = false,
    imported = false,
    warnings = [],
    loop,
    looping = false,
    loopFollows = false,
  } = opened;
  return { song, name, encoding, encodingGuessed, imported, warnings, loop, looping, loopFollows };
}

export function isBlank({ song: { tracks }, name, loop, imported }: SongDocument): boolean {
  const untouched = tracks.every(
    ({ events, end, settings, patterns = [], takes = [] }) =>
      events.length + end + patterns.length + takes.length === 0 && same(settings, {}),
  );
  return name === UNTITLED && tracks.length === 1 && untouched && !loop && !imported;
}

/** A song in this tab's memory, and how far the library is behind it. */
export class Draft {
  /** Whether the last attempt to save it failed. */
  failed = false;
  /** Whether the library has lost what was saved of it. */
  private lost = false;
  private readonly asOpened: SongDocument;
  private saved: { document: SongDocument; stored: StoredSong } | undefined;
  /** The save under way. If the page closes now, it may or may not go in. */
  private writing: StoredSong | undefined;

  constructor(
    public id: string,
    public document: SongDocument,
    stored?: StoredSong,
  ) {
    this.asOpened = document;
    this.saved = stored && { document, stored };
  }

  get unsaved(): boolean {
    const { saved, document } = this;
    // An undo may have gone back to what was saved, while what it undid is on its way in.
    if (this.writing || this.lost) return true;
    return saved ? FIELDS.some((field) => saved.document[field] !== document[field]) : !isBlank(document);
  }

  /** The library has been cleared. The song keeps its id, which setlists and other tabs know it by. */
  markLost(): void {
    this.lost = this.saved !== undefined;
  }

  /** Afterwards the id and the name may be other ones: those that the song has in the library. */
  async save(database: Database): Promise<Saved | undefined> {
    // It goes in first as it was opened, so that a quick edit does not hide that the library has it already.
    const isNew = !this.saved && !this.failed && !isBlank(this.asOpened);
    const first = isNew ? await this.write(database, this.asOpened) : undefined;
    return this.unsaved ? this.write(database, this.document) : first;
  }

  /** The save to leave behind if the page closes now, unless it is too large. */
  snapshot(): SongSave | undefined {
    const save = this.toSave(this.document);
    const all = allEvents(this.document.song.tracks);
    const sizes = new Map(eventKeys(save.song).map((key, index) => [key, packedSize(all[index])]));
    const fits = (keys: string[]): boolean =>
      keys.reduce((sum, key) => sum + (sizes.get(key) ?? 0), 0) <= MAX_SNAPSHOT_BYTES;
    // All of it if possible, since a copy has to be made if another tab has saved the song.
    if (fits([...sizes.keys()])) return save;
    if (this.lost) return undefined;
    const bases = [this.saved?.stored, this.writing ?? this.saved?.stored].map(
      (base) => new Set(eventKeys(base)),
    );
    const changed = [...sizes.keys()].filter((key) => !bases.every((base) => base.has(key)));
    if (!fits(changed)) return undefined;
    return { ...save, events: Object.fromEntries(changed.map((key) => [key, save.events[key]])) };
  }

  private async write(database: Database, document: SongDocument): Promise<Saved> {
    const save = this.toSave(document);
    this.writing = save.song;
    const outcome = await saveSong(database, save).finally(() => (this.writing = undefined));
    const { id, name } = outcome.song;
    adoptKeys(document.song, outcome.song);
    this.id = id;
    this.lost = false;
    this.saved = { document: { ...document, name }, stored: outcome.song };
    if (this.document.name === document.name) this.document = { ...this.document, name };
    return outcome;
  }

  private toSave(document: SongDocument): SongSave {
    const name = this.saved?.stored.name;
    return {
      ...packSong(this.id, document),
      follows: [this.saved?.stored, this.writing].flatMap((song) => song?.revision ?? []),
      // A rename that is under way may not have gone in, so then the name is written regardless.
      nameWas: this.writing && this.writing.name !== name ? undefined : name,
      // After a failure a setlist may hold the id, so it has to stay.
      mayHaveTwin: !this.saved && !this.failed,
    };
  }
}
