// A short piece for trying Tickwire out: sixteen bars and a last chord, in A minor.
import { messageFor, Register } from '../midi/controllers.ts';
import { Control, DRUM_CHANNEL, isNoteOn, Status } from '../midi/messages.ts';
import { buildEvents, eventOf, type TrackEvent } from './events.ts';
import { Meta, metaEvent, meterEvent, tempoEvent, textEvent } from './meta.ts';
import { type NoteOptions, packOptions, PLAIN } from './patterns/note-options.ts';
import { type Clip, makeTrack, NEW_SONG_DIVISION, type Pattern, type Song, type Track } from './song.ts';

export const DEMO_NAME = 'Patch Cable Evening';

const STEP = NEW_SONG_DIVISION / 4;
const BAR = 16 * STEP;
const LAST_BAR = 16;

/** The root of each bar, and the voicing over it. */
const CHORDS = [
  { root: 33, keys: [57, 60, 64, 67] },
  { root: 29, keys: [57, 60, 64, 65] },
  { root: 36, keys: [55, 59, 62, 64] },
  { root: 31, keys: [55, 59, 62, 69] },
];

/** Four bars of tune, each note as step, key and length in steps. */
const TUNE = [
  [
    [0, 76, 3],
    [3, 74, 3],
    [6, 72, 2],
    [8, 71, 2],
    [10, 72, 6],
  ],
  [
    [2, 69, 2],
    [4, 72, 2],
    [6, 77, 4],
    [10, 76, 2],
    [12, 72, 4],
  ],
  [
    [0, 79, 3],
    [3, 76, 3],
    [6, 74, 2],
    [8, 76, 7],
  ],
  [
    [2, 71, 2],
    [4, 74, 2],
    [6, 81, 4],
    [10, 79, 2],
    [12, 74, 4],
  ],
];

const bars = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

function note(
  channel: number,
  bar: number,
  step: number,
  key: number,
  steps: number,
  velocity: number,
): TrackEvent[] {
  const tick = bar * BAR + step * STEP;
  return [
    eventOf(tick, [Status.noteOn | channel, key, velocity]),
    eventOf(tick + steps * STEP - 20, [Status.noteOff | channel, key, 64]),
  ];
}

const control = (channel: number, tick: number, register: number, value: number): TrackEvent =>
  eventOf(tick, messageFor(channel, register, value));

const setUp = (name: string, channel: number, program: number, volume: number): TrackEvent[] => [
  textEvent(0, Meta.trackName, name),
  control(channel, 0, Register.program, program),
  control(channel, 0, Control.volume, volume),
];

const conductor = (): TrackEvent[] => [
  textEvent(0, Meta.trackName, DEMO_NAME),
  meterEvent(0, 4, 4),
  metaEvent(0, Meta.keySignature, [0, 1]),
  tempoEvent(0, 104),
  ...[98, 92, 84].map((bpm, beat) => tempoEvent((LAST_BAR - 1) * BAR + (beat + 1) * 4 * STEP, bpm)),
  ...['Intro', 'Groove', 'Tune', 'Reprise'].map((name, part) => textEvent(part * 4 * BAR, Meta.marker, name)),
];

const pattern = (
  id: number,
  name: string,
  barCount: number,
  events: TrackEvent[],
  rest: Partial<Pattern> = {},
): Pattern => ({
  id,
  name,
  length: barCount * BAR,
  events: buildEvents(events),
  ...rest,
});

const clip = (id: number, bar: number, count: number): Clip => ({
  pattern: id,
  start: bar * BAR,
  length: count * BAR,
  offset: 0,
});

type Part = Pick<Track, 'patterns' | 'clips'> & { timeline: TrackEvent[] };

const keys = (): Part => ({
  timeline: [
    ...setUp('Keys', 0, 4, 96),
    ...CHORDS[0].keys.flatMap((key) => note(0, LAST_BAR, 0, key, 16, 64)),
  ],
  patterns: [
    pattern(
      0,
      'Stabs',
      4,
      bars(0, 4).flatMap((bar) => [
        ...[0, 6, 10].flatMap((step) =>
          CHORDS[bar].keys.flatMap((key) => note(0, bar, step, key, 2, 78 - step * 2)),
        ),
        control(0, bar * BAR + STEP, Control.sustain, 127),
        control(0, bar * BAR + 15 * STEP, Control.sustain, 0),
      ]),
    ),
    pattern(
      1,
      'Held',
      4,
      bars(0, 4).flatMap((bar) => CHORDS[bar].keys.flatMap((key) => note(0, bar, 0, key, 16, 66))),
    ),
  ],
  clips: [clip(1, 0, 4), clip(0, 4, 12)],
});

const bass = (): Part => ({
  timeline: [
    ...setUp('Bass', 1, 38, 92),
    // One long sweep over the short loop.
    ...bars(0, 49).map((beat) => control(1, 4 * BAR + 4 * beat * STEP, Control.timbre, 30 + beat)),
    ...note(1, LAST_BAR, 0, CHORDS[0].root, 16, 80),
  ],
  patterns: [
    pattern(
      0,
      'Groove',
      4,
      bars(0, 4).flatMap((bar) =>
        [0, 3, 6, 8, 11, 14].flatMap((step) =>
          note(1, bar, step, CHORDS[bar].root + (step % 8 === 6 ? 12 : 0), 2, 96),
        ),
      ),
    ),
  ],
  clips: [clip(0, 4, 12)],
});

const lead = (): Part => ({
  timeline: [...setUp('Lead', 2, 11, 110), ...note(2, LAST_BAR, 0, 76, 16, 84)],
  patterns: [
    pattern(
      0,
      'Tune',
      4,
      bars(0, 4).flatMap((bar) =>
        TUNE[bar].flatMap(([step, key, steps]) => note(2, bar, step, key, steps, 100)),
      ),
    ),
  ],
  clips: [clip(0, 8, 4), clip(0, 12, 4)],
});

const varying = (events: TrackEvent[], options: Partial<NoteOptions>): TrackEvent[] =>
  events.map((event) =>
    isNoteOn(event.status, event.data2)
      ? { ...event, payload: packOptions({ ...PLAIN, ...options }) }
      : event,
  );

function drums(): Part {
  const hits = (key: number, steps: number[], velocity: number, bar = 0): TrackEvent[] =>
    steps.flatMap((step) => note(DRUM_CHANNEL, bar, step, key, 1, velocity));
  const hats = hits(42, [0, 2, 4, 6, 8, 10, 12, 14], 62);
  const beat = (snare: number[]): TrackEvent[] => [
    ...hats,
    ...hits(36, [0, 6, 8], 104),
    ...hits(38, snare, 92),
  ];
  return {
    timeline: [
      ...setUp('Drums', DRUM_CHANNEL, 0, 100),
      ...[8, LAST_BAR].flatMap((bar) => hits(49, [0], 84, bar)),
    ],
    patterns: [
      pattern(0, 'Hats', 1, hats),
      pattern(1, 'Beat', 1, [
        ...beat([4, 12]),
        ...varying(hits(46, [7, 15], 50), { chance: 40 }),
        ...varying(hits(39, [10], 80), { condition: [2, 2] }),
        ...varying(hits(45, [2, 3, 10, 11, 14], 90), { condition: 'fill', repeats: 2 }),
      ]),
      pattern(2, 'Roll', 1, beat([4, 12, 14, 15]), { follow: { passes: 1, pattern: 1 } }),
    ],
    clips: [clip(0, 2, 2), ...[4, 8, 12].flatMap((bar) => [clip(1, bar, 3), clip(2, bar + 3, 1)])],
  };
}

export const demoSong = (): Song => ({
  format: 1,
  division: NEW_SONG_DIVISION,
  tracks: [{ timeline: conductor() }, keys(), bass(), lead(), drums()].map(
    ({ timeline, ...rest }: Part, id) => ({
      ...makeTrack(id, buildEvents(timeline), (LAST_BAR + 1) * BAR),
      ...rest,
    }),
  ),
  scale: { root: 9, name: 'Minor' },
  scenes: [
    { name: 'Intro', patterns: { 1: 1, 4: 0 } },
    { name: 'Groove', patterns: { 1: 0, 2: 0, 4: 1 } },
    { name: 'Tune', patterns: { 1: 0, 2: 0, 3: 0, 4: 2 } },
  ],
});
