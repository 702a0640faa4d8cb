// Patches that need more than a bank select and a program change, on a synth that knows no bank select.
import { describe, expect, test } from 'vitest';
import { choosePatch } from '../../../src/app/instruments/choose-patch.ts';
import { withEntryChanged } from '../../../src/app/setlist/entries.ts';
import { readInstruments } from '../../../src/instrument/read.ts';
import { toHex } from '../../../src/midi/messages.ts';
import { chosenSound } from '../../../src/song/gear/sound.ts';
import { renderSong } from '../../../src/song/render/render-song.ts';
import { withSettings } from '../../../src/song/song.ts';
import { writeOutClips } from '../../../src/song/edit/write-out.ts';
import { bank, cc, midnam, patches, pc, sysex } from '../../instrument/midnam-parts.ts';
import { BAR, QUARTER, run, songOf, withPatterns } from '../../rig/songs.ts';
import { start } from './take-rig.ts';

async function withInstrument(text, song = songOf([], run(16, QUARTER, 2))) {
  const rig = await start(song);
  const { instruments, world, tab } = rig;
  const [instrument] = readInstruments(Buffer.from(text), 'Wren').instruments;
  instruments.assign('Synth A', instruments.add(instrument));
  let seen = world.received.length;
  return {
    ...rig,
    pick: (index) => choosePatch(tab.app, rig.track(1), instrument.patches[index]),
    /** What has come since it was last asked, but for notes. */
    async next(time = 600) {
      await world.run(time);
      const found = world.received.slice(seen).filter(({ bytes }) => bytes[0] >= 0xb0);
      seen = world.received.length;
      return found.map(({ bytes }) => toHex(bytes)).join(', ');
    },
  };
}

describe.each([
  ['sysex', (n) => sysex(`F0 7D 0A 0${n} F7`), (n) => `F0 7D 0A 0${n} F7, C2 05`],
  ['a controller', (n) => cc(20, n), (n) => `B2 14 0${n}, C2 05`],
  ['a program change', (n) => pc(100 + n), (n) => `C2 6${4 + n}, C2 05`],
  [
    'a controller around one',
    (n) => cc(31, 127) + pc(n) + cc(31, 0),
    (n) => `B2 1F 7F, C2 0${n}, B2 1F 00, C2 05`,
  ],
])('a bank chosen by %s', (_, commands, messages) => {
  const text = midnam(...[1, 2].map((n) => bank(`Bank ${n}`, commands(n), patches(5, 6))));

  test('is sent whole when it is picked, and again only where the synth lacks it', async () => {
    const { pick, next, transport, current, engine, world } = await withInstrument(text);
    pick(2);
    expect(await next()).toBe(messages(2));
    void transport.play();
    expect(await next()).toBe('');
    transport.seek(2 * BAR);
    expect(await next()).toBe('');
    await world.until(transport.stop());
    await next();

    // The same program of the other bank, from the start and from the middle.
    for (const tick of [0, 2 * BAR]) {
      const other = messages(1)
        .split(', ')
        .map((hex) => hex.split(' ').map((byte) => parseInt(byte, 16)));
      await world.until(engine.call('send', 'Synth A', ...other));
      await next();
      transport.seek(tick);
      await next();
      void transport.play();
      expect(await next()).toBe(messages(2));
      await world.until(transport.stop());
      await next();
    }

    void transport.play();
    await next();
    pick(0);
    expect(await next()).toBe(messages(1));
    expect(current.song.tracks[1].settings.program).toBe(5);
  });

  test('comes before a pattern’s program after a jump, and in place of a pattern’s program change', async () => {
    const patterns = [
      [BAR, run(4, QUARTER, 2), { program: 6 }],
      [BAR, [[0, 0xc2, 9], ...run(4, QUARTER, 2)]],
    ];
    const song = withPatterns(songOf([], []), 1, patterns, [
      [0, BAR, BAR],
      [1, 2 * BAR, 2 * BAR],
    ]);
    const { pick, next, transport, tab } = await withInstrument(text, song);
    pick(2);
    await next();
    tab.plug([]);
    await next();
    tab.plug(['Synth A']);
    await next();
    transport.seek(1.5 * BAR);
    void transport.play();
    expect(await next()).toBe(`${messages(2)}, C2 06`);
    expect(await next(3000)).toBe(messages(2));
  });

  test('is sent when a setlist entry is cued, in place of the track’s, and again after a replug', async () => {
    const { pick, next, instruments, track, setlist, setlistEditor, transport, tab, world } =
      await withInstrument(
        text,
        withPatterns(
          songOf([], run(4, QUARTER, 2)),
          1,
          [[BAR, [[0, 0xc2, 9], ...run(4, QUARTER, 2)]]],
          [[0, BAR, BAR]],
        ),
      );
    pick(0);
    await world.until(setlistEditor.addOpenSong());
    const names = instruments.of(track(1));
    const programs = [{ device: 'Synth A', channel: 2, ...names.withProgram(names.patches[2], 5) }];
    setlistEditor.change(withEntryChanged(setlist.entries[0].id, { programs }));
    await world.until(tab.app.files.newSong());
    await next();
    await world.until(setlist.cue(setlist.entries[0]));
    expect(await next()).toBe(messages(2));
    void transport.play();
    expect(await next(3000)).toBe('');
    await world.until(transport.stop());
    for (const devices of [[], ['Synth A']]) {
      tab.plug(devices);
      await world.run(600);
    }
    void transport.play();
    expect(await next()).toBe(messages(2));
  });

  test('is exported, and survives a reload', async () => {
    const { pick, next, exported, tab, world } = await withInstrument(text);
    pick(2);
    await next(3000);
    const opening = ({ tracks }) => {
      const { status, data1, data2, payload, payloadAt } = tracks[1].events;
      return [...status.keys()]
        .filter((row) => status[row] >= 0xb0 && status[row] <= 0xf0)
        .map((row) =>
          status[row] === 0xf0
            ? [0xf0, ...payload.slice(payloadAt[row], payloadAt[row + 1])]
            : [status[row], data1[row], data2[row]].slice(0, status[row] < 0xc0 ? 3 : 2),
        )
        .map(toHex)
        .join(', ');
    };
    expect(opening(await exported())).toBe(messages(2));
    const { app } = await tab.reload();
    await world.run(500);
    expect(opening(renderSong(app.current.song))).toBe(messages(2));
  });

  test('is kept when another program is chosen by number', async () => {
    const { pick, next, instruments, track, tab } = await withInstrument(text);
    pick(2);
    await next();
    const names = instruments.of(track(1));
    const sound = names.withProgram(track(1).settings, 6);
    choosePatch(tab.app, track(1), sound);
    expect([await next(), names.patch(sound).bank]).toEqual([messages(2).replace(/05$/, '06'), 'Bank 2']);
  });
});

test('writing out clips that have programs keeps the commands of the track’s patch', () => {
  const commands = [
    [0xc0, 101],
    [0xc0, 5],
  ];
  const looped = withPatterns(songOf([], []), 1, [[BAR, run(4), { program: 6 }]], [[0, BAR, BAR]]);
  const song = withSettings(looped, 1, { program: 5, commands });
  const programs = (own) => {
    const { status, data1 } = renderSong(own).tracks[1].events;
    return [...data1.filter((_, row) => status[row] === 0xc0)];
  };
  expect(programs(writeOutClips(song, 1))).toEqual([101, 5, 6]);
});

test('picking a patch whose bank cannot be selected says so', async () => {
  const { pick, notices } = await withInstrument(
    midnam(bank('A', '', patches(5)), bank('B', '', patches(5))),
  );
  pick(1);
  expect(notices.list.map(({ text }) => text)).toContainEqual(
    expect.stringContaining('Select “B” on the synth'),
  );
});

test('a patch that is set on the synth keeps its bank’s names, by number and after a reload', async () => {
  const { pick, next, tab, world } = await withInstrument(
    midnam(bank('A', '', patches(5, 6, 7)), bank('B', '', patches(5, 6))),
  );
  pick(3);
  await next(3000);
  const { app } = await tab.reload();
  await world.run(500);
  const track = app.current.song.tracks[1];
  const [names, sound] = [app.instruments.of(track), chosenSound(track, 2)];
  const banks = [5, 6, 7].map((program) => names.patch(names.withProgram(sound, program))?.bank);
  expect([names.patch(sound).bank, ...banks]).toEqual(['B', 'B', 'B', undefined]);
});
