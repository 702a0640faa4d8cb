import { untrack } from 'svelte';
import { channelOf, isNoteOff, isNoteOn } from '../../../midi/messages.ts';
import { addNotes } from '../../../song/edit/notes.ts';
import { channelsOf } from '../../../song/notes.ts';
import type { Deps } from '../../core.ts';
import type { InputEvent } from '../../engine/engine.svelte.ts';
import { moveCursor } from './commands.ts';
import type { Roll } from './roll.svelte.ts';

/** Writes what is played at the cursor. Keys that are down together make a chord; letting go of all moves on. */
export class StepEntry {
  constructor(
    private readonly deps: Deps<'current' | 'engine' | 'transport'>,
    private readonly roll: Roll,
  ) {}

  on = $state(false);
  private readonly down = new Set<number>();
  private chords = 0;

  /** Listens until the returned function is called. It arms the track meanwhile, so that the keys sound on it. */
  listen(trackId: number, onCursorMoved: () => void): () => void {
    const { current, engine, transport } = this.deps;
    const armedIds = (): number[] =>
      untrack(() => current.song).tracks.flatMap(({ id, settings }) => (settings.armed ? id : []));
    const arm = (ids: readonly number[]): void =>
      untrack(() => {
        for (const id of transport.recording ? [] : new Set([...armedIds(), ...ids]))
          current.mix(id, { armed: ids.includes(id) });
      });
    const [armed, opened] = [armedIds(), untrack(() => current.opened)];
    arm([trackId]);
    const stop = engine.reports.on(({ inputs }) => {
      const { cursor } = this.roll;
      for (const input of inputs) this.receive(input);
      if (this.roll.cursor !== cursor) onCursorMoved();
    });
    return () => {
      stop();
      this.endChord();
      if (opened === current.opened && `${armedIds()}` === `${trackId}`) arm(armed);
    };
  }

  private receive(input: InputEvent): void {
    const [status, key, velocity] = input.bytes;
    if (!input.performed || this.deps.transport.recording) return;
    if (isNoteOn(status, velocity)) this.press(channelOf(status), key, velocity);
    else if (isNoteOff(status, velocity) && this.down.delete(key) && this.down.size === 0) this.advance();
  }

  private press(playedOn: number, key: number, velocity: number): void {
    // A key struck twice lost its release, and would hold the cursor for ever.
    if (this.down.has(key)) this.advance();
    this.down.add(key);
    const { tick } = this.roll.cursor;
    // A track with no channel yet takes the player's, on which the key was just heard.
    const channel =
      channelsOf(this.roll.events).length > 0
        ? this.roll.channel
        : (this.roll.track.settings.channel ?? playedOn);
    const note = { start: tick, end: this.roll.grid.next(tick), channel, key, velocity };
    this.roll.edit('Step entry', (song, id) => addNotes(song, id, [note]), `step entry ${this.chords}`);
    this.roll.select([]);
  }

  private advance(): void {
    this.endChord();
    moveCursor(this.roll, 1);
  }

  private endChord(): void {
    this.down.clear();
    this.chords++;
  }
}
