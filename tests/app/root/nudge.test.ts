// Notes moved by key end as they would after one drag.
import { describe, expect, test } from 'vitest';
import { moveAlong, moveUp } from '../../../src/app/editors/piano-roll/commands.ts';
import { Roll } from '../../../src/app/editors/piano-roll/roll.svelte.ts';
import { BAR, note, ownFile, songOf, withPatterns } from '../../rig/songs.ts';
import { World } from './world.ts';

const STEP = BAR / 16;
const chord = [60, 64, 67].flatMap((key) => note(0, STEP, key));
const hats = [0, 2, 4].flatMap((step) => note(step * STEP, STEP, 42));

function times(count, press) {
  for (let i = 0; i < count; i++) press();
}

describe.each([
  ['a timeline', (rows) => songOf(rows)],
  ['a pattern', (rows) => withPatterns(songOf([]), 0, [[BAR, rows]], [[0, 0, BAR]])],
])('in %s', (_, songWith) => {
  /** Selects the first note. `notes` gives each as its step, its length in steps and its key. */
  async function start(rows) {
    const world = new World();
    const { app } = await world.open();
    await world.until(app.files.open([new File([await ownFile(songWith(rows), 'Song')], 'Song.tickwire')]));
    app.tracks.pick(0);
    const roll = app.own(() => new Roll(app));
    roll.select([0]);
    const notes = () =>
      Array.from(roll.notes.on, (_, index) => roll.note(index))
        .map(({ start, end, key }) => `${start / STEP} ${(end - start) / STEP} ${key}`)
        .sort();
    return { app, roll, notes };
  }

  test('a note goes up through a chord, even after an undo on the way', async () => {
    const { app, roll, notes } = await start(chord);
    times(5, () => moveUp(roll, 1));
    expect(notes()).toEqual(['0 1 64', '0 1 65', '0 1 67']);
    app.current.undo();
    expect(notes()).toEqual(['0 1 64', '0 1 67']);
    moveUp(roll, 12);
    expect(notes()).toEqual(['0 1 64', '0 1 67', '0 1 76']);
  });

  test('a note goes past its neighbours, and past the end and back', async () => {
    const { roll, notes } = await start(hats);
    times(17, () => moveAlong(roll, 1));
    times(12, () => moveAlong(roll, -1));
    expect(notes()).toEqual(['2 1 42', '4 1 42', '5 1 42']);
    expect(roll.open.pattern?.length ?? BAR).toBe(BAR);
  });

  test('a note that is left on another takes its place', async () => {
    const { roll, notes } = await start(hats);
    times(2, () => moveAlong(roll, 1));
    roll.select([0]);
    moveAlong(roll, 1);
    expect(notes()).toEqual(['3 1 42', '4 1 42']);
  });
});
