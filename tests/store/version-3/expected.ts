// What the .tickwire file of each name holds: every field that version 3 added. They are never to be written again.
import { buildEvents } from '../../../src/song/events.ts';
import { withFinalLength } from '../../../src/song/patterns/note-options.ts';
import { BAR, note, songOf } from '../../rig/songs.ts';

const documentOf = (name, song) => ({
  song,
  name,
  encoding: 'utf-8',
  imported: false,
  warnings: [],
  looping: false,
});
const eventsOf = (rows) => songOf(rows).tracks[0].events;
const plain = songOf(note(0, 9, 48));

export const DOCUMENTS = {
  sequences: documentOf('Sequences', { ...plain, sequential: true }),
  effects: documentOf('Effects', {
    ...plain,
    tracks: [
      {
        ...plain.tracks[0],
        // The key keeps its length under the latch.
        events: buildEvents([
          { tick: 0, status: 0x90, data1: 48, data2: 100, payload: withFinalLength() },
          { tick: 240, status: 0x80, data1: 48, data2: 0 },
        ]),
        end: BAR,
        settings: {
          armed: true,
          arpeggiator: { on: true, order: 'up', rate: 0.25, octaves: 1, gate: 0.5, latch: true, elapsed: 40 },
        },
      },
    ],
  }),
  takes: documentOf('Takes', {
    ...plain,
    tracks: [
      {
        ...plain.tracks[0],
        patterns: [{ id: 2, name: 'A', events: eventsOf([]), length: BAR }],
        takes: [
          {
            name: 'Pass 1',
            events: eventsOf(note(BAR, 9, 60)),
            start: BAR,
            end: 2 * BAR,
            overdub: { group: 1, onTrack: false },
          },
          { name: 'Pass 2', events: eventsOf(note(5, 9, 62)), start: 0, end: BAR, pattern: 2 },
        ],
      },
    ],
  }),
};
