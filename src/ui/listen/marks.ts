import type { AudioOrnament } from '../../listen/ornaments/from-audio.ts';
import type { Region } from '../../listen/ornaments/ornament.ts';
import type { Section } from '../../listen/sections/find.ts';
import { SILENCE } from '../../listen/sections/options.ts';
import { formatTime } from '../../song/time/position.ts';

/** A region of the waveform that can be heard. */
export interface Mark extends Region {
  readonly label: string;
  readonly description: string;
  /** The id of the track whose colour it takes. Like marks have like colours, and silence has none. */
  readonly colour?: number;
  /** Seconds that are heard before and after it. */
  readonly margin: number;
}

const timeText = (seconds: number, decimals = 0): string =>
  formatTime(1000 * Number(seconds.toFixed(decimals)), decimals);

export function sectionMarks(sections: readonly Section[]): Mark[] {
  const letters = [...new Set(sections.map(({ label }) => label))].filter((label) => label !== SILENCE);
  return sections.map((section) => ({
    ...section,
    description: `${section.label}, ${timeText(section.start)} to ${timeText(section.end)}`,
    colour: section.label === SILENCE ? undefined : 1 + letters.indexOf(section.label),
    margin: 0,
  }));
}

export function ornamentMarks(ornaments: readonly AudioOrnament[]): Mark[] {
  const kinds = [...new Set(ornaments.map(({ kind }) => kind))];
  return ornaments.map((ornament) => {
    const { kind, start, end } = ornament;
    const measures =
      ornament.kind === 'ornament'
        ? ''
        : `: ${ornament.noteCount} notes, ${ornament.rate.toFixed(1)} a second, over ${Math.round(1000 * ornament.spread)} ms`;
    const description = `${kind} at ${timeText(start, 1)}${measures}`;
    return { start, end, label: kind, description, colour: 1 + kinds.indexOf(kind), margin: 0.4 };
  });
}
