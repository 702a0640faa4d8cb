import { messageOf } from '../../common/text.ts';
import type { Ticks } from '../../common/units.ts';
import { liveTracksOf } from '../../scheduler/live/players.ts';
import { songInfo, trackName } from '../../smf/song-info.ts';
import type { Encoding } from '../../smf/text.ts';
import type { SmfWarning } from '../../smf/warnings.ts';
import type { Destinations } from '../../song/gear/ports.ts';
import { type DeviceProgram, withPrograms } from '../../song/gear/programs.ts';
import {
  record,
  redo,
  redoLabel,
  replacePresent,
  startHistory,
  undo,
  undoLabel,
} from '../../song/history.ts';
import { type LiveChange, type MIX, subjectOf, withChange } from '../../song/live-change.ts';
import { isAllMeta } from '../../song/meta.ts';
import { hasNotes, noteCount } from '../../song/notes.ts';
import {
  type AlternateTake,
  emptySong,
  findPattern,
  findTrack,
  type Pattern,
  type Song,
  songEnd,
  type Track,
  type TrackSettings,
  withSettings,
} from '../../song/song.ts';
import { useTake } from '../../song/take/alternates.ts';
import { earlyEndOf } from '../../song/time/ending.ts';
import { newId } from '../../store/id.ts';
import { type SongDocument, UNTITLED } from '../../store/song-document.ts';
import { Emitter } from '../emitter.ts';
import type { Notices } from '../notices.svelte.ts';

/** A song that is not in the library yet. */
export type OpenedSong = Pick<SongDocument, 'song' | 'name'> & Partial<SongDocument>;

/** How the open song is played this time, which is not kept with it. */
export interface Cue {
  readonly transpose?: number;
  readonly countIn?: number;
  readonly programs?: readonly DeviceProgram[];
  /** Where it starts, past a silent lead-in. */
  readonly start?: Ticks;
}

/** The song that is open, with its undo history. There always is one, if only an empty one. */
export class Current {
  /** Fires when another song has taken this one's place. */
  readonly replaced = new Emitter();
  /** Fires as an edit is made, before anything is drawn. */
  readonly edited = new Emitter();
  /** Counts the songs opened, so that a new song can be told from an edit. */
  opened = $state(0);
  id = $state(newId());
  name = $state(UNTITLED);
  encoding = $state<Encoding>('utf-8');
  encodingGuessed = $state(false);
  warnings = $state.raw<readonly SmfWarning[]>([]);
  imported = $state(false);
  cue = $state.raw<Cue>({});
  selectedTrackId = $state<number>();
  /** The track that the user, and not the app, last selected. */
  private chosenTrackId = $state<number>();
  /** By track id, the pattern that the user opened; undefined for the timeline. */
  private chosenPatterns = $state.raw<ReadonlyMap<number, number | undefined>>(new Map());
  private history = $state.raw(startHistory(emptySong()));

  readonly song = $derived(this.history.present);
  /** The alternate take that is being tried out. */
  heard = $state.raw<{ trackId: number; take: AlternateTake }>();
  /** The song as it is played. */
  readonly songHeard = $derived(
    this.heard ? useTake(this.song, this.heard.trackId, this.heard.take) : this.song,
  );
  /** Where a file stops being played, if it runs on in silence. */
  readonly earlyEnd = $derived(earlyEndOf(this));
  readonly end = $derived(this.earlyEnd ?? songEnd(this.song));
  /** The song's own transposition, and its cue's. */
  readonly transpose = $derived((this.song.transpose ?? 0) + (this.cue.transpose ?? 0));
  readonly info = $derived(songInfo(this.song, this.encoding));
  readonly selectedTrack = $derived(findTrack(this.song, this.selectedTrackId));
  readonly isChosen = $derived(this.selectedTrackId === this.chosenTrackId);
  readonly liveTracks = $derived(liveTracksOf(this.song, this.isChosen ? this.selectedTrackId : undefined));
  /** Overlapping notes are common, and are kept as they are. */
  readonly repairs = $derived(this.warnings.filter(({ kind }) => kind !== 'overlapping-notes'));
  readonly undoLabel = $derived(undoLabel(this.history));
  readonly redoLabel = $derived(redoLabel(this.history));

  constructor(private readonly notices: Notices) {}

  /** Only `Opener` calls this, once the song that is open is safe. */
  replace(id: string, document: SongDocument, cue: Cue = {}): void {
    const { song, name, encoding, encodingGuessed = false, warnings, imported } = document;
    this.cue = cue;
    this.heard = undefined;
    this.history = startHistory(song);
    this.id = id;
    this.name = name;
    [this.encoding, this.encodingGuessed] = [encoding, encodingGuessed];
    this.warnings = warnings;
    this.imported = imported;
    this.selectedTrackId = song.tracks.find(hasNotes)?.id;
    this.chosenTrackId = undefined;
    this.chosenPatterns = new Map();
    this.opened++;
    this.replaced.emit();
  }

  /** The open song, or a later version of it, with its cue's transposition and programs. */
  asCued(song: Song, destinations: Destinations): Song {
    const { transpose, programs = [] } = this.cue;
    return withPrograms(transpose ? { ...song, transpose: this.transpose } : song, programs, destinations);
  }

  chooseEncoding(encoding: Encoding): void {
    [this.encoding, this.encodingGuessed] = [encoding, false];
  }

  /** Selects a track at the user's wish. */
  chooseTrack(id: number): void {
    this.selectedTrackId = this.chosenTrackId = id;
  }

  toggleArm(id: number): void {
    this.mix(id, { armed: !findTrack(this.song, id)?.settings.armed });
  }

  /** Opens a track's pattern in the editors, or without one its timeline. */
  choosePattern(trackId: number, id: number | undefined): void {
    this.chosenPatterns = new Map(this.chosenPatterns).set(trackId, id);
  }

  choseTimeline({ id }: Track): boolean {
    return this.chosenPatterns.has(id) && this.chosenPatterns.get(id) === undefined;
  }

  /** The pattern that is open. Until the user says, that is the track's first, unless its timeline has more notes. */
  patternOf(track: Track): Pattern | undefined {
    const chosen = findPattern(track, this.chosenPatterns.get(track.id));
    if (chosen || this.choseTimeline(track)) return chosen;
    const first = findPattern(track, track.clips?.[0]?.pattern) ?? track.patterns?.at(0);
    return first && noteCount(first.events) >= noteCount(track.events) ? first : undefined;
  }

  /** Makes one undoable step. An edit that refuses its input is reported, and returns false. */
  edit(label: string, change: (song: Song) => Song, mergeKey?: string): boolean {
    try {
      this.history = record(this.history, label, change(this.song), mergeKey);
      this.edited.emit();
      return true;
    } catch (error) {
      this.notices.warn(messageOf(error), { key: 'edit' });
      return false;
    }
  }

  /** Takes back the last step if it has this merge key, and leaves nothing to redo: a cancelled drag. */
  retract(mergeKey: string): void {
    if (this.history.mergeKey === mergeKey) this.history = { ...undo(this.history), future: [] };
  }

  /** The mix is played, and makes no undo steps. */
  mix(id: number, settings: Pick<TrackSettings, (typeof MIX)[number]>): void {
    this.amend(withSettings(this.song, id, settings));
  }

  /** Changes the song without an undo step. */
  amend(song: Song): void {
    if (song === this.song) return;
    this.history = replacePresent(this.history, song);
    this.edited.emit();
  }

  /** Makes a change that the worker has made already. The turns of one knob are one undo step. */
  mirror(change: LiveChange): void {
    const label = 'bpm' in change ? 'Set tempo' : change.settings.velocityScale && 'Scale track velocity';
    if (label) this.edit(label, (song) => withChange(song, change), subjectOf(change));
    else this.amend(withChange(this.song, change));
  }

  undo(): void {
    this.history = undo(this.history);
  }

  redo(): void {
    this.history = redo(this.history);
  }

  nameOf(track: Track): string {
    const name = trackName(track, this.encoding);
    return name ?? (this.isConductor(track) ? 'Conductor' : `Track ${this.song.tracks.indexOf(track) + 1}`);
  }

  private isConductor(track: Track): boolean {
    return track === this.song.tracks[0] && isAllMeta(track.events) && !track.patterns?.length;
  }
}
