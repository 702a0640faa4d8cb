import { SynthUnits } from '../../app/sysex/units.ts';
import { featureRoot } from '../context.ts';

export const useSynthUnits = featureRoot((app) => new SynthUnits(app));
