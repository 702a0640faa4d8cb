// A seek with its chase in a million-event song, beside one replay of the song from the top.
import { addNotes } from '../../src/song/edit/notes.ts';
import { EventsBuilder } from '../../src/song/events.ts';
import { makeTrack } from '../../src/song/song.ts';
import { DeviceState } from '../../src/scheduler/chase/device-state.ts';
import { rehearse } from '../../src/scheduler/rehearsal.ts';
import { Scheduler } from '../../src/scheduler/scheduler.ts';
import { DEFAULT_SETTINGS } from '../../src/scheduler/settings.ts';
import { median, quantile, round } from './stats.ts';

const TICKS = 15_625 * 40;

/** A quarter each of note-ons, note-offs, controllers and bend. */
function track(channel) {
  const events = new EventsBuilder();
  for (let tick = 0, i = 0; tick < TICKS; tick += 40, i++) {
    events.add(tick, 0x90 | channel, 30 + (i % 70), 100);
    events.add(tick + 10, 0xb0 | channel, 1 + (i % 90), i % 128);
    events.add(tick + 20, 0xe0 | channel, 0, i % 128);
    events.add(tick + 30, 0x80 | channel, 30 + (i % 70), 0);
  }
  return makeTrack(channel, events.build());
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export async function run() {
  const song = {
    format: 1,
    division: 480,
    tracks: Array.from({ length: 16 }, (_, channel) => track(channel)),
  };
  rehearse();
  let time = 0;
  const scheduler = new Scheduler({ now: () => time, send() {}, notify() {} });
  scheduler.configure({ ...DEFAULT_SETTINGS, output: 'A' });
  scheduler.connect(['A']);
  scheduler.load(song);
  // The worker builds its checkpoints in the first second after a song opens.
  for (; time < 1000; time += 4) scheduler.pump();
  scheduler.play();
  const seek = (i) =>
    timed(() => {
      time += 4;
      scheduler.seek((i * 104_729) % TICKS);
      scheduler.pump();
    });
  const seeks = Array.from({ length: 300 }, (_, i) => seek(i));
  const afterEdits = Array.from({ length: 100 }, (_, i) => {
    scheduler.edit(addNotes(song, 0, [{ start: i, end: 200, channel: 0, key: 20, velocity: 1 }]).song);
    return seek(i);
  });
  const replay = timed(() => {
    const state = new DeviceState();
    for (const { events } of song.tracks)
      events.status.forEach((status, i) => state.applyChannel(status, events.data1[i], events.data2[i]));
  });
  console.log('A seek in a million-event song, in ms');
  const row = (times) => ({
    median: round(median(times)),
    p99: round(quantile(times, 0.99)),
    'replay ÷ median': round(replay / median(times), 0),
  });
  console.table({ Tickwire: row(seeks), 'straight after an edit': row(afterEdits) });
}
