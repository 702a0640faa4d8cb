import { audition } from '../../app/editors/audition.ts';
import { newPattern } from '../../app/editors/patterns.ts';
import { changeOptions, setLock } from '../../song/edit/note-options.ts';
import {
  type CopiedStep,
  copySteps,
  fillRow,
  pageOfBar,
  pasteSteps,
  readSteps,
  setAccent,
  setGate,
  setNudge,
  setStep,
  setStepVelocity,
  type Step,
  type StepCell,
  stepsPlayed,
} from '../../song/edit/steps.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { swingOf } from '../../song/effects/swing.ts';
import { newMergeKey } from '../../song/history.ts';
import { hasNotes } from '../../song/notes.ts';
import type { Lock, NoteOptions } from '../../song/patterns/note-options.ts';
import { degreeOf } from '../../song/scale.ts';
import { type Song, songEnd } from '../../song/song.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { below } from '../common/pointer.ts';
import { type AppContext, featureRoot } from '../context.ts';
import { askForKeyName } from '../instruments/rename.ts';
import { baseFor, drumRows, keysByChannel, noteRows } from './rows.ts';

export type Tool = 'Draw' | 'Accent' | 'Select';

/** Outlasts the grid, so that steps can be pasted on another track. */
class StepClipboard {
  bar: readonly CopiedStep[] | undefined;
  step: readonly CopiedStep[] | undefined;
}

export const useStepClipboard = featureRoot(() => new StepClipboard());

/** One track on the step grid: the bar and rows on show, the selected step, and the edits. */
export class StepEditor {
  constructor(
    readonly deps: AppContext,
    private readonly clipboard: StepClipboard,
  ) {
    this.subject = deps.subject;
    this.id = deps.current.selectedTrackId ?? -1;
    this.channel = trackChannel(this.track);
    this.base = baseFor(keysByChannel(this.track.events)[this.channel]);
  }

  readonly subject;
  private readonly song = $derived.by(() => this.subject.song);
  private readonly id;
  readonly track = $derived.by(() => this.subject.track);
  tool = $state<Tool>('Draw');
  channel = $state(0);
  /** Undefined leaves it to the channel. */
  chosenRows = $state<'Drums' | 'Notes'>();
  addedDrums = $state.raw<readonly number[]>([]);
  base = $state(0);
  private wantedBar = $state(1);
  private wantedCell = $state.raw<StepCell>();
  /** True once the user has turned a page or begun to edit it, so that playback does not turn it away. */
  pinned = $state(false);

  readonly meter = $derived.by(() => meterMap(this.song));
  /** A timeline has one spare bar, so that it can grow. */
  readonly bars = $derived.by(() => {
    const { pattern } = this.subject;
    const end = pattern?.length ?? songEnd(this.song);
    return end > 0 ? this.meter.positionAt(end - 1).bar + (pattern ? 0 : 1) : 1;
  });
  readonly bar = $derived(Math.min(this.wantedBar, this.bars));
  readonly page = $derived(pageOfBar(this.song, this.track, this.bar, this.channel));
  readonly steps = $derived(readSteps(this.track, this.page));
  readonly liveSteps = $derived(stepsPlayed(this.page));
  readonly drums = $derived.by(() =>
    this.chosenRows
      ? this.chosenRows === 'Drums'
      : this.deps.instruments.of(this.subject.owner, this.channel).drums,
  );
  readonly names = $derived.by(() => this.deps.instruments.of(this.subject.owner, this.channel, this.drums));
  /** Rows that were emptied on this page stay, or the grid would shift under the pointer. */
  private touched = $state.raw<readonly number[]>([]);
  readonly keys = $derived.by(() =>
    this.drums
      ? drumRows(
          [...keysByChannel(this.track.events)[this.channel], ...this.addedDrums, ...this.touched],
          this.names.own?.base ? [] : this.names.ownKeys,
        )
      : noteRows(
          this.base,
          [...this.steps.keys(), ...this.touched],
          this.deps.view.foldToScale.value ? (key) => this.degreeOf(key) !== 'out' : undefined,
        ),
  );
  readonly cell: StepCell = $derived.by(() => {
    const { key = -1, step = 0 } = this.wantedCell ?? {};
    const first = this.keys[this.drums ? 0 : this.keys.length - 1];
    return {
      key: this.keys.includes(key) ? key : first,
      step: Math.max(0, Math.min(step, this.liveSteps - 1)),
    };
  });

  /** Where the playhead is among the track's own ticks; undefined while another pattern has it. */
  private readonly playingTick = $derived.by(() => {
    const { song } = this;
    const elapsed = this.subject.placeOf(this.deps.playhead.tick) ?? NaN;
    if (!(elapsed >= 0)) return undefined;
    return swingOf(song, this.track.settings).written(elapsed);
  });
  readonly playingBar = $derived(
    this.playingTick === undefined ? undefined : this.meter.positionAt(this.playingTick).bar,
  );
  readonly playingStep = $derived.by(() =>
    this.deps.transport.running && this.playingTick !== undefined && this.playingBar === this.bar
      ? Math.floor((this.playingTick - this.page.start) / this.page.stepLength)
      : undefined,
  );

  /** How many steps a row has: its pattern's, or else its bar's. */
  get rowSteps(): number {
    const { pattern } = this.subject;
    return pattern ? Math.ceil((pattern.length - 0.5) / this.page.stepLength) : this.page.steps;
  }

  degreeOf(key: number): ReturnType<typeof degreeOf> | undefined {
    const { scale } = this.deps.current.song;
    return scale && !this.drums ? degreeOf(scale, key) : undefined;
  }

  nameOf(key: number): string {
    return this.names.key(key);
  }

  at({ key, step }: StepCell): Step | undefined {
    return this.steps.get(key)?.[step];
  }

  show(bar: number): void {
    this.wantedBar = Math.max(1, Math.min(bar, this.bars));
    this.touched = [];
  }

  turnTo(bar: number): void {
    this.pinned = true;
    this.show(bar);
  }

  select(cell: StepCell): void {
    this.wantedCell = cell;
  }

  rename(key: number, button: Element): void {
    askForKeyName(this.deps, this, key, below(button));
  }

  audition(key: number, velocity?: number): void {
    audition(this.deps, this.subject.owner, key, velocity, this.channel);
  }

  set(cell: StepCell, on: boolean, mergeKey?: string): void {
    if (on === (this.at(cell) !== undefined)) return;
    const change = (song: Song): Song => setStep(song, this.id, this.page, cell, on);
    this.enter(on ? 'Add step' : 'Clear step', cell, change, mergeKey);
  }

  /** Accenting an empty step switches it on. */
  accent(cell: StepCell, on: boolean, mergeKey?: string): void {
    if (on === (this.at(cell)?.accent ?? false)) return;
    const { id, page } = this;
    const change = (song: Song): Song =>
      setAccent(on ? setStep(song, id, page, cell, true) : song, id, page, cell, on);
    this.enter('Accent step', cell, change, mergeKey);
  }

  setGate(gate: number): void {
    this.subject.edit('Set gate', (song) => setGate(song, this.id, this.page, this.cell, gate));
  }

  setVelocity(velocity: number): void {
    this.enter('Set velocity', this.cell, (song) =>
      setStepVelocity(song, this.id, this.page, this.cell, velocity),
    );
  }

  setNudge(nudge: number): void {
    this.subject.edit('Nudge step', (song) => setNudge(song, this.id, this.page, this.cell, nudge));
  }

  setOptions(change: Partial<NoteOptions>): void {
    const { notes = [] } = this.at(this.cell) ?? {};
    this.subject.edit('Vary step', (song) => changeOptions(song, this.id, notes, () => change));
  }

  setLock(lock: Lock): void {
    const { notes = [] } = this.at(this.cell) ?? {};
    this.subject.edit('Lock step', (song) => setLock(song, this.id, notes, lock));
  }

  fillRow(rhythm: readonly boolean[]): void {
    const { pattern } = this.subject;
    const page = pattern
      ? { ...this.page, start: 0, steps: this.rowSteps, shows: { start: 0, end: pattern.length } }
      : this.page;
    this.enter('Fill row', this.cell, (song) => fillRow(song, this.id, page, this.cell.key, rhythm));
  }

  copyBar(): void {
    this.clipboard.bar = copySteps(this.track, this.page);
  }

  copyStep(): void {
    this.clipboard.step = copySteps(this.track, this.page, this.cell);
  }

  /** Puts what was copied in the place of the bar on show, or of the selected step. */
  paste(what: 'bar' | 'step'): void {
    const copied = this.clipboard[what];
    if (!copied) return this.deps.notices.info(`Copy a ${what} first.`);
    const { id, page, cell, liveSteps } = this;
    const steps = copied.filter(({ step }) => step < liveSteps);
    if (steps.length < copied.length)
      this.deps.notices.info('This bar has fewer steps, so the later ones were left out.');
    this.enter('Paste steps', cell, (song) =>
      pasteSteps(song, id, page, steps, what === 'step' ? cell : undefined),
    );
  }

  private enter(label: string, cell: StepCell, change: (song: Song) => Song, mergeKey = newMergeKey()): void {
    const { deps, subject, page } = this;
    const { owner } = subject;
    const before = this.at(cell)?.velocity;
    this.pinned = true;
    if (!this.touched.includes(cell.key)) this.touched = [...this.touched, cell.key];
    // As on a drum machine, the first step in a new track starts a pattern of one bar.
    const blank = !hasNotes(owner) && !owner.patterns?.length && !deps.current.choseTimeline(owner);
    if (blank && page.start === 0) newPattern(deps, owner, mergeKey);
    subject.edit(label, change, mergeKey);
    const velocity = this.at(cell)?.velocity;
    // While the song runs, a note out of time would spoil it; the step is heard when its turn comes.
    if (velocity && velocity !== before && !this.deps.transport.running) this.audition(cell.key, velocity);
  }
}
