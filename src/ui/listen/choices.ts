// The menus of the Listen tab, as values with their texts.
import type { OrnamentMethod } from '../../listen/ornaments/ornament.ts';
import type { SectionMethod } from '../../listen/sections/options.ts';
import type { Method } from '../../listen/singing/pitch.ts';

export const VOICES = ['Solo', 'Duet', 'Trio'].map((text, index) => [index + 1, text] as const);

export const METHODS = {
  Singing: {
    joint: 'Best method',
    cascade: 'Research: double combs',
    cascade7: 'Research: 7 combs',
    cascade12: 'Research: 12 combs',
    parallel: 'Research: parallel combs',
  } satisfies Record<Method, string>,
  Sections: {
    fusion: 'Best method',
    irisa10: 'By changes of sound',
    irisa11: 'By repeated chords',
    irisa12: 'By repeated openings',
  } satisfies Record<SectionMethod, string>,
  Ornaments: { notes: 'Best method', hmm: 'By the sound alone' } satisfies Record<OrnamentMethod, string>,
};

export const INSERT_POINTS = { start: 'At the start', cursor: 'At the cursor' };
