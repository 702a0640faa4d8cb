import { describe, expect, it } from 'vitest';
import { addTranscription, voiceEvents } from '../../../src/listen/singing/tracks.ts';
import { addTrack } from '../../../src/song/edit/tracks.ts';
import { buildEvents, listEvents } from '../../../src/song/events.ts';
import { tempoEvent } from '../../../src/song/meta.ts';
import { emptySong, makeTrack } from '../../../src/song/song.ts';

const note = (start: number, end: number, key: number, bend = [0]) => ({
  start,
  end,
  key,
  velocity: 90,
  bend: Float32Array.from(bend),
});
const voice = (...notes: ReturnType<typeof note>[]) => ({ notes, tuning: 0, hz: new Float32Array(0) });
const rows = (...args: Parameters<typeof voiceEvents>) =>
  listEvents(voiceEvents(...args)).map(({ tick, status, data1, data2 }) => [tick, status, data1, data2]);

describe('the events of a voice', () => {
  it('keep their times across a change of tempo', () => {
    const song = { ...emptySong(), tracks: [makeTrack(0, buildEvents([tempoEvent(1920, 60)]))] };
    expect(rows(song, [note(0.25, 1.5, 60)], 2, { start: 960 })).toEqual([
      [1440, 0x92, 60, 90],
      [2880, 0x82, 60, 64],
    ]);
  });

  it('give each note a length, in order, however coarse the division', () => {
    const events = rows({ ...emptySong(), division: 1 }, [note(0, 0.1, 60), note(0.1, 0.2, 60)], 0);
    expect(events.map(([tick, status]) => [tick, status])).toEqual([
      [0, 0x90],
      [1, 0x80],
      [1, 0x90],
      [2, 0x80],
    ]);
  });

  it('set the bend range, bend before the note, stay in range and end centred', () => {
    const events = rows(emptySong(), [note(1, 1.04, 60, [-3, -1, -1, 3])], 0, { bend: true });
    expect(events.slice(0, 3)).toEqual([
      [0, 0xb0, 101, 0],
      [0, 0xb0, 100, 0],
      [0, 0xb0, 6, 2],
    ]);
    expect(events.slice(6)).toEqual([
      [1920, 0xe0, 0, 0],
      [1920, 0x90, 60, 90],
      [1939, 0xe0, 0, 32],
      [1978, 0xe0, 127, 127],
      [1997, 0x80, 60, 64],
      [1997, 0xe0, 0, 64],
    ]);
  });
});

describe('adding a transcription', () => {
  const duet = { seconds: 1, voices: [voice(note(0, 1, 67)), voice(note(0, 1, 60)), voice()] };

  it('gives each voice that sings a track on a free channel, never the drums', () => {
    const song = [0, 1, 2, 3, 4, 5, 6, 7].reduce(
      (result, channel) => addTrack(result, '', channel),
      emptySong(),
    );
    const added = addTranscription(song, duet).tracks.slice(song.tracks.length);
    expect(
      added.map(({ events }) => [
        new TextDecoder().decode(events.payload),
        events.status[1],
        events.data1[1],
      ]),
    ).toEqual([
      ['Voice 1', 0x98, 67],
      ['Voice 2', 0x9a, 60],
    ]);
  });

  it('makes a format 0 song format 1', () => {
    expect(addTranscription({ ...emptySong(), format: 0 }, duet).format).toBe(1);
  });
});
