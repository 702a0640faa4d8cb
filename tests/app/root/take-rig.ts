// Small songs, and an app to record them in on the virtual clock.
import { readSmf } from '../../../src/index.ts';
import { DEFAULT_ARPEGGIATOR } from '../../../src/song/effects/arpeggiator.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { BAR, note, noteOns, ownFile, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { keysOf, World } from './world.ts';

export const arpeggiator = (change) => ({
  arpeggiator: { ...DEFAULT_ARPEGGIATOR, on: true, rate: 0.5, ...change },
});
export const bar = (key, channel = 0) => [BAR, note(0, 99, key, channel)];
/** A bar lasts 2 s. Track 1 has the patterns A and B, on the keys 10 and 11. Track 2 is free. */
export const loops = () => withPatterns(songOf([], [], []), 1, [bar(10), bar(11)], [[0, 0, BAR]]);
/** Four bars of a beat on track 2, and track 1 armed. */
export const backed = (settings) =>
  withSettings(songOf([], [], run(16, QUARTER, 9)), 1, { armed: true, channel: 0, ...settings });

export async function start(song) {
  const world = new World();
  const tab = await world.open();
  const { app } = tab;
  await world.until(app.files.open([new File([await ownFile(song, 'Song')], 'Song.tickwire')]));
  await world.run(1500);
  let zero = world.time;
  return {
    ...app,
    world,
    tab,
    launcher: app.launcher,
    track: (id) => app.current.song.tracks[id],
    /** Times count from the first tick. */
    begin(how = () => app.recorder.toggle()) {
      zero = world.time + 24.1;
      how();
    },
    until: (time) => world.run(zero + time - world.time),
    chord: (keys, time, length = 100) => keys.forEach((key) => tab.tap(key, zero + time, length)),
    stop: () =>
      world.until(app.transport.stop().then(() => app.recorder.finish())).then(() => world.run(100)),
    heard: (channel = 0) =>
      noteOns([...world.received, ...world.passed].sort((a, b) => a.time - b.time)).flatMap(({ bytes }) =>
        bytes[0] === 0x90 + channel ? bytes[1] : [],
      ),
    played: (id, own = app.current.song) => keysOf({ tracks: [renderSong(own).tracks[id]] }).flat(),
    learn: (action, status, data1) => app.remote.bind({ device: 'Keys', status, data1, action }),
    async exported() {
      await world.until(app.files.exportMidi());
      return readSmf(new Uint8Array(await tab.downloads.at(-1).arrayBuffer())).song;
    },
  };
}
