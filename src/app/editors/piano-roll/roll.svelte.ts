import type { Ticks } from '../../../common/units.ts';
import { channelOf } from '../../../midi/messages.ts';
import type { copyNotes } from '../../../song/edit/clipboard.ts';
import type { NewNote } from '../../../song/edit/notes.ts';
import type { NoteEdit } from '../../../song/edit/place.ts';
import { trackChannel } from '../../../song/edit/tracks.ts';
import type { Events } from '../../../song/events.ts';
import { gridOf, noteValue, WHOLE_BAR } from '../../../song/time/grid.ts';
import { channelsOf, notesOf } from '../../../song/notes.ts';
import { clamp } from '../../../song/edit/check.ts';
import { degreeOf } from '../../../song/scale.ts';
import { firstAtOrAfter } from '../../../common/search.ts';
import type { Pattern, Song } from '../../../song/song.ts';
import type { Deps } from '../../core.ts';
import type { Instruments } from '../../instruments/instruments.svelte.ts';
import { audition } from '../audition.ts';
import type { Subject } from '../subject.svelte.ts';
import { findAgain, type Cell } from './pick.ts';

export type Tool = 'draw' | 'select' | 'erase';

/** An edit of one track. One that gives only a song leaves the same notes selected. */
export type TrackEdit = (song: Song, id: number) => NoteEdit | Song;

/** The grids on offer, in quarter notes. */
export const GRIDS: ReadonlyMap<string, number> = new Map([
  ['Bar', WHOLE_BAR],
  ...[2, 4, 8, 16, 32, 64].map((value) => [`1/${value}`, noteValue(value)] as const),
  ...[2, 4, 8, 16, 32].map((value) => [`1/${value} triplet`, noteValue(value, true)] as const),
]);

/** Of a larger selection, only the first note is sounded. */
const MAX_CHORD = 8;

/** The piano roll's state for the selected track or its open pattern. Ticks are the track's own. */
export class Roll {
  constructor(
    readonly deps: Deps<'current' | 'devices' | 'engine' | 'notices' | 'preferences' | 'view'> & {
      instruments: Instruments;
      subject: Subject;
    },
  ) {
    this.settings = {
      grid: deps.preferences.define('rollGrid', '1/16'),
      snap: deps.preferences.define('rollSnap', true),
      audition: deps.preferences.define('rollHear', true),
      ghosts: deps.preferences.define('rollGhosts', true),
      showTools: deps.preferences.define('rollShowTools', false),
      /** These two are percentages. */
      strength: deps.preferences.define('quantiseStrength', 100),
      swing: deps.preferences.define('quantiseSwing', 50),
      /** Milliseconds, and steps of velocity. */
      humaniseTime: deps.preferences.define('humaniseTime', 10),
      humaniseVelocity: deps.preferences.define('humaniseVelocity', 10),
      keepOrnaments: deps.preferences.define('quantiseKeepsOrnaments', true),
    };
  }

  /** What the piano roll remembers between visits. */
  readonly settings;
  tool = $state<Tool>('draw');
  /** Where the keyboard, step entry and Paste put notes. */
  cursor = $state.raw<Cell>({ tick: 0, key: 60 });
  /** New notes are as loud as the last one that was touched. */
  velocity = $state(100);
  clipboard: ReturnType<typeof copyNotes>;

  readonly open = $derived.by(() => this.deps.subject);
  readonly song = $derived.by(() => this.open.song);
  readonly track = $derived.by(() => this.open.track);
  readonly events = $derived(this.track.events);
  readonly notes = $derived(notesOf(this.events));
  /** Changes with the song, the track or the pattern, but not with an edit. */
  readonly subject = $derived.by(() => this.open.key);
  /** In quarter notes. */
  readonly step = $derived.by(() => GRIDS.get(this.settings.grid.value) ?? noteValue(16));
  readonly grid = $derived(gridOf(this.song, this.step));

  private chosenChannel = $state.raw<{ subject: string; channel: number }>();
  private lastLength = $state.raw<{ subject: string; step: number; ticks: Ticks }>();
  private selected = $state.raw<{ subject: string; events: Events; notes: readonly number[] }>();
  /** What was selected on each side of an edit, so that undo and redo select the notes that they change. */
  private readonly aroundEdits = new WeakMap<Events, readonly number[]>();

  /** Ascending indexes into `notes`, valid whatever has changed the track. */
  readonly selection: readonly number[] = $derived.by(() => {
    const { selected, events } = this;
    if (selected?.subject !== this.subject) return [];
    if (selected.events === events) return selected.notes;
    return this.aroundEdits.get(events) ?? findAgain(selected.events, selected.notes, events);
  });

  /** The channel of new notes and of the lanes. A choice lapses once the track uses only others. */
  get channel(): number {
    const { chosenChannel: chosen } = this;
    const used = channelsOf(this.events);
    const holds = chosen?.subject === this.subject && (used.length === 0 || used.includes(chosen.channel));
    return holds ? chosen.channel : trackChannel(this.track);
  }

  set channel(channel: number) {
    this.chosenChannel = { subject: this.subject, channel };
  }
  readonly names = $derived.by(() => this.deps.instruments.of(this.open.owner, this.channel));
  readonly drums = $derived(this.names.drums);

  /** Undefined for drums. */
  readonly scale = $derived.by(() => (this.drums ? undefined : this.deps.current.song.scale));
  /** The keys that have had notes since the fold was made. Their rows stay, or the others would shift under the pointer. */
  private readonly used = $derived.by(
    () => (void [this.subject, this.scale, this.deps.view.foldToScale.value], new Set<number>()),
  );
  /** The keys that have rows, ascending. Undefined while all do. */
  readonly rows: readonly number[] | undefined = $derived.by(() => {
    const { scale, used, events, notes } = this;
    if (!scale || !this.deps.view.foldToScale.value) return undefined;
    for (const row of notes.on) used.add(events.data1[row]);
    return [...Array(128).keys()].filter((key) => used.has(key) || degreeOf(scale, key) !== 'out');
  });

  /** While folded, the keys that notes move by: the scale's, or all the rows if any of the notes is outside it. */
  stepsOf(selection: readonly number[]): readonly number[] | undefined {
    const { rows, scale, events, notes } = this;
    const inScale = (key: number): boolean => !scale || degreeOf(scale, key) !== 'out';
    return selection.every((note) => inScale(events.data1[notes.on[note]])) ? rows?.filter(inScale) : rows;
  }

  /** The row of a key, from 0 at the bottom. A key without one counts as the row below it. */
  rowOf(key: number): number {
    return this.rows ? firstAtOrAfter(this.rows, key + 1) - 1 : key;
  }

  keyOf(row: number): number {
    const { rows } = this;
    return rows ? rows[clamp(row, 0, rows.length - 1)] : clamp(row, 0, 127);
  }

  keyName(key: number): string {
    return this.names.key(key);
  }

  note(index: number): NewNote {
    const { events, notes } = this;
    const row = notes.on[index];
    return {
      start: notes.start[index],
      end: notes.end[index],
      channel: channelOf(events.status[row]),
      key: events.data1[row],
      velocity: events.data2[row],
    };
  }

  /** As long as the last note that was touched, until the grid is changed; otherwise one grid step. */
  newNote({ tick, key }: Cell): NewNote {
    const { lastLength: last, grid, channel, velocity } = this;
    const remembered = last?.subject === this.subject && last.step === this.step;
    const length = remembered ? last.ticks : grid.next(tick) - grid.floor(tick);
    return { start: tick, end: tick + length, channel, key, velocity };
  }

  /** Gives new notes this note's length, channel and velocity. */
  useAsDefault(index: number): void {
    const { start, end, channel, velocity } = this.note(index);
    if (end > start) this.lastLength = { subject: this.subject, step: this.step, ticks: end - start };
    [this.channel, this.velocity] = [channel, velocity];
  }

  /** Takes ascending notes, and puts the cursor on one of them. */
  select(notes: readonly number[], cursorOn: number | undefined = notes[0]): void {
    this.selected = { subject: this.subject, events: this.events, notes };
    if (cursorOn === undefined) return;
    const { start, key } = this.note(cursorOn);
    this.cursor = { tick: start, key };
  }

  /** Makes one undoable step, and selects the notes that it gives. */
  edit(label: string, change: TrackEdit, mergeKey?: string, base?: Pattern): boolean {
    const { events, selection } = this;
    let notes: readonly number[] | undefined;
    const apply = (song: Song): Song => {
      const result = change(song, this.track.id);
      if (!('song' in result)) return result;
      notes = result.notes;
      return result.song;
    };
    if (!this.open.edit(label, apply, mergeKey, base)) return false;
    if (notes) this.select(notes);
    else if (selection.length > 0) this.selected = { subject: this.subject, events, notes: selection };
    if (notes) this.aroundEdits.set(events, selection).set(this.events, notes);
    return true;
  }

  /** Sounds a note or a chord on the track's device. Of notes in a row, sounds the first. */
  audition(notes = this.selection): void {
    if (!this.settings.audition.value) return;
    const chord = notes.slice(0, notes.length > MAX_CHORD ? 1 : undefined).map((note) => this.note(note));
    for (const { start, key, velocity, channel } of chord)
      if (start === chord[0].start) audition(this.deps, this.open.owner, key, velocity, channel);
  }
}
