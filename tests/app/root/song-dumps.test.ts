// A synth's memory is never at risk unasked.
import { describe, expect, test, vi } from 'vitest';
import { checkShow } from '../../../src/app/setlist/show-check.ts';
import { RESETS } from '../../../src/midi/system-exclusive.ts';
import { STORED } from '../../patches/dumps.ts';
import { BAR, note, noteOns, songOf } from '../../rig/songs.ts';
import { fileOf, World } from './world.ts';

const [DUMP] = STORED['Waldorf Blofeld']('A');
const LONG = Uint8Array.from([0xf0, 0x43, 0, 0x4c, ...Array(5000).fill(1), 0xf7]);
const songWith = (...messages) =>
  songOf([...messages.map((message) => [0, ...message]), ...note(0, BAR / 8, 60)]);

async function start(userAgent = '') {
  const world = new World();
  vi.stubGlobal('navigator', { userAgent });
  const made = {
    world,
    tab: await world.open(),
    open: (song) => world.until(made.tab.app.files.open([fileOf(song, 'Song')])).then(() => world.run(20)),
    questions: () => made.tab.app.notices.list.filter(({ answers }) => answers),
    answer: (label) =>
      made.tab.app.notices.list
        .flatMap(({ answers = [], action = [] }) => answers.concat(action))
        .find((own) => own.label === label)
        .run(),
    sysex: () => world.received.flatMap(({ bytes }) => (bytes[0] === 0xf0 ? bytes.length : [])),
    /** The lengths of the sysex that one playing sends. */
    async play() {
      world.received.length = 0;
      await world.until(made.tab.app.transport.play()).then(() => world.run(500));
      expect(noteOns(world.received)).toHaveLength(1);
      await world.until(made.tab.app.transport.stop());
      return made.sysex();
    },
  };
  return made;
}

describe('a dump in a song', () => {
  test('is kept back until the user agrees, who is asked once for each device', async () => {
    const show = await start();
    const { open, play, questions, answer, world } = show;
    await open(songWith(RESETS.GM, DUMP));
    expect(questions().map(({ text }) => text)).toEqual([
      expect.stringContaining('dump for Synth A, which will not be sent'),
    ]);
    expect(await play()).toEqual([6]);
    answer('Send with the song');
    expect(await play()).toEqual([6, DUMP.length]);
    await world.run(1000);
    show.tab = await show.tab.reload();
    expect([questions(), await play()]).toEqual([[], [6, DUMP.length]]);
    show.tab.app.devices.output = 'Synth B';
    expect([await play(), questions().length]).toEqual([[6], 1]);
    answer('Don’t send');
    await open(songWith(DUMP));
    expect([questions(), await play()]).toEqual([[], []]);
  });

  test.each([0, BAR])('goes at its model’s pace, and whole (from tick %i)', async (from) => {
    const { open, answer, world, tab } = await start();
    const bank = [0, 1, 2].map((slot) => [0, ...DUMP.with(6, slot)]);
    await open(songOf([...bank, ...note(BAR, 9, 60)]));
    answer('Send with the song');
    tab.app.transport.seek(from);
    await world.until(tab.app.transport.play()).then(() => world.run(900));
    const times = world.received.flatMap(({ bytes, time }) => (bytes[0] === 0xf0 ? time : []));
    const pace = expect.closeTo(0.32 * DUMP.length + 100, 0);
    expect(times.slice(1).map((time, index) => time - times[index])).toEqual([pace, pace]);
  });

  test('does not slip out by a seek, or as its song gives way to another', async () => {
    const { open, questions, world, tab, sysex } = await start();
    await open(songOf([[0, ...DUMP], ...note(0, 4 * BAR, 60)]));
    tab.app.transport.seek(BAR);
    await world.until(tab.app.transport.play()).then(() => world.run(100));
    await open(songWith(RESETS.GS));
    expect([sysex(), questions()]).toEqual([[], []]);
  });

  test.each([
    ['Linux', 1, []],
    ['Windows', 0, [LONG.length]],
  ])('of one long message, on %s, is asked about %i times', async (system, count, sent) => {
    const { open, play, questions } = await start(system);
    await open(songWith(LONG));
    expect([questions().length, await play()]).toEqual([count, sent]);
  });

  test.each([false, true])('holds up no setlist, and is agreed to in Check (%s)', async (agrees) => {
    const { world, tab, sysex } = await start();
    const { app } = tab;
    const files = [songWith(), songWith(DUMP)].map((song, index) => fileOf(song, `Song ${index + 1}`));
    await world.until(app.setlistEditor.addFiles(files, () => undefined));
    app.setlistEditor.change((list) => ({ ...list, after: 'play' }));
    app.outlines.start();
    const found = () => checkShow(app, { app: true, sounds: true });
    await world.run(100);
    if (agrees) found()[0].action.run();
    expect(found().map(({ text }) => text)).toEqual([
      expect.stringContaining(
        `“Song 2” holds a sysex dump for Synth A, which will ${agrees ? 'be' : 'not be'} sent`,
      ),
    ]);
    await world.until(app.setlist.cue(app.setlist.entries[0], true)).then(() => world.run(2400));
    expect([sysex(), noteOns(world.received).length]).toEqual([agrees ? [DUMP.length] : [], 2]);
  });
});

describe('the librarian', () => {
  test('asks once before it sends what Linux may cut short', async () => {
    const { world, tab, answer, sysex } = await start('Linux');
    const send = () => world.until(tab.app.dumpSender.send('Bank', [LONG])).then(() => world.run(2000));
    await send();
    expect([sysex(), tab.notices()]).toEqual([
      [],
      expect.stringContaining('“Bank” was not sent. One message is'),
    ]);
    answer('Send anyway');
    await world.run(2000).then(send);
    expect(sysex()).toHaveLength(2);
  });

  test('says after a reload that a dump was cut short, once, and not of one that ended or goes on', async () => {
    const { world, tab } = await start();
    const send = ({ app }, count) => world.until(app.dumpSender.send('Bank', Array(count).fill(DUMP)));
    await send(tab, 1).then(() => world.run(500));
    const second = await tab.reload();
    expect(second.notices()).toBe('');
    await send(second, 50).then(() => world.run(100));
    const third = await second.reload();
    expect(third.notices()).toContain('“Bank” was cut short on its way to Synth A');
    const fourth = await third.reload();
    expect(fourth.notices()).toBe('');
    await send(fourth, 50);
    expect((await world.open()).notices()).not.toContain('cut short');
  });
});
