import { Ornaments } from '../../app/editors/piano-roll/ornaments.svelte.ts';
import { Roll } from '../../app/editors/piano-roll/roll.svelte.ts';
import { StepEntry } from '../../app/editors/piano-roll/step-entry.svelte.ts';
import { featureRoot } from '../context.ts';
import { LaneView } from './lane.svelte.ts';
import { RollView } from './view.svelte.ts';

export const useRollView = featureRoot((app) => {
  const roll = new Roll(app);
  return new RollView(app, roll, new Ornaments(app, roll), new StepEntry(app, roll), new LaneView(roll));
});
