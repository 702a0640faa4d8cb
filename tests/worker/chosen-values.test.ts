import { describe, expect, test } from 'vitest';
import { MIN_SEND_GAP } from '../../src/midi/sends.ts';
import { createPlayer } from '../../src/index.ts';
import { splitMessages } from '../../src/midi/messages.ts';
import { RESETS } from '../../src/midi/system-exclusive.ts';
import { withSettings } from '../../src/song/song.ts';
import { ModelSynth, PLAYERS_OWN } from '../rig/model-synth.ts';
import { BAR, note, QUARTER, run, songOf } from '../rig/songs.ts';
import { gs, xg } from '../rig/sysex.ts';
import { offsets, virtualStudio } from './virtual-studio.ts';

const GM = { devices: { A: { generalMidi: 'yes' } } };
const cc = (number, value, channel = 0) => [0xb0 | channel, number, value];
const rpn = (number, value, channel = 0) => [
  cc(101, 0, channel),
  cc(100, number, channel),
  cc(6, value, channel),
];
const nrpn = (msb, lsb, value) => [cc(99, msb), cc(98, lsb), cc(6, value)];
const at = (tick, ...messages) => messages.map((message) => [tick, ...message]);
const masterVolume = (value) => [0xf0, 0x7f, 0x7f, 4, 1, value, value, 0xf7];
const NOTES = run(12);
const FIRST_BAR = { start: 0, end: BAR };
const SECOND_BAR = { start: BAR, end: 2 * BAR };

const withoutNotes = (messages) => messages.filter(([status]) => status >= 0xb0);
const played = (rows, settings = {}) =>
  virtualStudio(songOf([...rows, ...NOTES]), settings)
    .do('play')
    .run(1500);

/** What a device is sent, notes aside, from a gesture on. */
function sentBy(studio, gesture, millis = 300, device = 'A') {
  studio.log = [];
  gesture(studio);
  return withoutNotes(studio.run(millis).bytes(device));
}
const restart = (studio) => studio.do('stop').do('play');
const startAt = (tick) => (studio) => studio.do('seek', tick).do('play');
const looped = (song, loop, settings = {}) =>
  virtualStudio(song, settings).do('setRange', loop).do('seek', loop.start).do('play').run(7000);

describe('what a song sets only later', () => {
  /** With no meaning that holds on every synth. */
  const LATER = at(
    QUARTER,
    ...[0, 32, 19, 65, 74, 122, 125, 126].map((number) => cc(number, 9)),
    ...nrpn(5, 5, 9),
    cc(96, 0),
    ...rpn(5, 1),
    [0xc0, 9],
  );
  const STANDARD = at(
    2 * QUARTER,
    ...[7, 11, 43].map((number) => cc(number, 9)),
    ...rpn(0, 12),
    masterVolume(9),
    gs(0x40, 0x1a, 0x15, 2),
  );
  const valuesIn = (messages) =>
    [...ModelSynth.after(messages.map((bytes) => ({ bytes }))).given].filter(
      (value) => !/^cc (98|99|100|101) /.test(value),
    );
  const follow = (studio) => {
    studio.configure({ sync: { kind: 'clock', device: 'B' } });
    studio.arrive(studio.time + 1, [0xfa]);
    studio.arrive(studio.time + 9, [0xf8]);
  };

  test.each([
    ['Stop and Play', restart],
    ['a seek', startAt(100)],
    ['a change of song', (studio) => studio.do('load', songOf(NOTES)).do('play')],
    ['an edit that removes it', (studio) => studio.do('edit', songOf(NOTES))],
    ['a change of output', (studio) => studio.configure({ output: 'B' })],
    ['a replug', (studio) => restart(studio.plug(['B']).plug(['A', 'B']))],
    ["a followed clock's Start", follow],
  ])('is left alone by %s', (_, gesture) => expect(sentBy(played(LATER), gesture)).toEqual([]));

  test('is left alone by a loop turn and a marker jump', () => {
    const once = LATER.map((row) => row.slice(1));
    for (const turn of [
      ['setRange', FIRST_BAR],
      ['jumpAtNextBar', 0],
    ])
      expect(
        withoutNotes(
          played(LATER)
            .do(...turn)
            .run(800)
            .bytes(),
        ),
      ).toEqual(once);
  });

  test("is left alone by the library's player", () => {
    let time = 0;
    const sent = [];
    const sink = { send: (bytes) => sent.push(...splitMessages(bytes).map((message) => [...message])) };
    const player = createPlayer(songOf([...LATER, ...NOTES]), { clock: { now: () => time }, sink });
    for (player.play(); time < 1000; time += 5) player.pump();
    for (player.seek(0); time < 1200; time += 5) player.pump();
    expect(withoutNotes(sent)).toEqual(LATER.map((row) => row.slice(1)));
  });

  test('goes back on a General MIDI device, if the standard gives it a default', () => {
    expect(valuesIn(sentBy(played([...LATER, ...STANDARD], GM), restart))).toEqual([
      `sysex = ${masterVolume(127).slice(1)}`,
      `sysex = ${gs(0x40, 0x1a, 0x15, 0).slice(1)}`,
      ...['cc 0 = 0', 'cc 32 = 0', 'program = 0', 'rpn 0 5 = 0', 'rpn 0 5 = 64', 'rpn 0 0 = 2'],
      ...['cc 124 = 0', 'cc 127 = 0', 'cc 7 = 100', 'cc 11 = 127', 'cc 43 = 0', 'cc 65 = 0', 'cc 74 = 64'],
    ]);
  });

  test('goes back on any device, if it has a standard meaning there', () => {
    expect(valuesIn(sentBy(played([...LATER, ...STANDARD]), restart))).toEqual([
      `sysex = ${masterVolume(127).slice(1)}`,
      `sysex = ${gs(0x40, 0x1a, 0x15, 0).slice(1)}`,
      ...['rpn 0 0 = 2', 'cc 7 = 100', 'cc 11 = 127'],
    ]);
  });

  test.each([
    [{}, true],
    [{ generalMidi: 'no' }, false],
    [{ blockSysex: true }, false],
  ])("with the song's reset and the settings %o, General MIDI is %s", (A, generalMidi) => {
    const studio = played([...at(0, RESETS.GM), ...at(QUARTER, cc(74, 9))], { devices: { A } });
    const sent = sentBy(studio, (playing) => playing.do('jumpAtNextBar', 100), 700);
    expect(sent).toEqual(generalMidi ? [cc(74, 64)] : []);
  });

  test("leaves the player's own patch and controllers in place", () => {
    const studio = played(at(QUARTER, cc(74, 9)))
      .do('load', songOf(NOTES))
      .do('play')
      .run(300);
    const [{ sound, controllers }] = ModelSynth.after(studio.to(), { generalMidi: false }).channels;
    expect([sound[2], controllers[74], controllers[10]]).toEqual([PLAYERS_OWN, 9, PLAYERS_OWN]);
  });

  test('goes back to what the song set before, and no further', () => {
    const studio = played([...at(0, cc(12, 50), [0xc0, 3]), ...at(QUARTER, cc(0, 1), [0xc0, 4], cc(44, 9))]);
    // The coarse controller is sent again, since by the standard it clears the fine one.
    expect(sentBy(studio, startAt(100))).toEqual([cc(12, 50), [0xc0, 3]]);
  });

  test('goes back to what Reset All Controllers left', () => {
    const studio = played([...at(0, cc(121, 0)), ...at(QUARTER, cc(65, 99), cc(74, 9))]);
    expect(sentBy(studio, startAt(100))).toEqual([cc(65, 0)]);
  });

  test('a parameter is deselected only for data entry that the song sends with none selected', () => {
    const studio = played([...at(0, cc(6, 30)), ...at(QUARTER, ...nrpn(5, 5, 9))]);
    expect(sentBy(studio, restart)).toEqual([
      cc(99, 127),
      cc(98, 127),
      cc(101, 127),
      cc(100, 127),
      cc(6, 30),
    ]);
    expect(sentBy(virtualStudio(songOf([...at(0, cc(6, 30)), ...NOTES])), startAt(100))).toEqual([cc(6, 30)]);
  });

  test('data increment is chased as a plain controller while no parameter is selected', () => {
    const studio = virtualStudio(songOf([...at(0, cc(96, 30), cc(96, 40)), ...NOTES]));
    expect(sentBy(studio, startAt(100))).toEqual([cc(96, 40)]);
  });

  test("a live player's values are never undone, but the song's own are sent again", () => {
    const studio = played([...at(0, ...rpn(0, 12)), ...at(QUARTER, cc(7, 9), [0xc0, 4], ...rpn(2, 60))], GM);
    for (const message of [cc(7, 50), [0xc0, 8], cc(6, 61), ...rpn(0, 3)])
      studio.scheduler.studio.outlets.get('A').passedLive(message);
    expect(sentBy(studio, startAt(100))).toEqual(rpn(0, 12));
  });
});

describe('a loop turn', () => {
  test.each([0, 240])("sends a track's Program once, with its first note on tick %i", (tick) => {
    const song = withSettings(songOf(note(tick, 100, 60)), 0, { bankMsb: 2, program: 40 });
    const studio = looped(song, FIRST_BAR);
    expect(withoutNotes(studio.bytes())).toEqual([cc(0, 2), [0xc0, 40]]);
    expect(studio.noteOns()).toHaveLength(4);
  });

  test("does not repeat the first tick's reset, sysex, bank and program, but does repeat its controllers", () => {
    const setUp = [RESETS.GS, gs(0x40, 1, 0x30, 2), gs(0x40, 1, 0x34, 9), cc(0, 8), [0xc0, 5]];
    const studio = looped(songOf([...at(0, ...setUp, cc(7, 90)), ...NOTES]), FIRST_BAR);
    expect(withoutNotes(studio.bytes())).toEqual([...setUp, ...Array(4).fill(cc(7, 90))]);
  });

  test('undoes without the reset what the reset on its first tick would have', () => {
    const studio = played([...at(0, RESETS.GM), ...at(QUARTER, [0xc0, 5], cc(10, 0))]);
    expect(sentBy(studio, () => studio.do('setRange', FIRST_BAR), 700)).toEqual([[0xc0, 0], cc(10, 64)]);
  });

  test('does not repeat a program that comes just after its start', () => {
    const studio = looped(songOf([...at(10, [0xc0, 5]), ...note(20, 100, 60)]), FIRST_BAR);
    expect(withoutNotes(studio.bytes())).toEqual([[0xc0, 5]]);
  });

  test('restores the program and sysex that the loop has changed', () => {
    const maker = (value) => [0xf0, 0x43, 0x10, 1, 6, value, 0xf7];
    const studio = played([
      ...at(0, [0xc0, 5], maker(1)),
      ...at(QUARTER, [0xc1, 6], maker(2)),
      ...at(0, [0xc1, 7]),
    ]);
    const sent = sentBy(studio, () => studio.do('setRange', FIRST_BAR), 700);
    expect(sent).toEqual([maker(1), [0xc1, 7]]);
  });

  test.each([0, QUARTER])(
    'sends no reset and is on time, with a reverb sysex %i ticks into the loop',
    (offset) => {
      const rows = [...at(0, RESETS.GS), ...at(BAR + offset, gs(0x40, 1, 0x30, 2)), ...NOTES];
      const studio = looped(songOf(rows), SECOND_BAR);
      expect(studio.bytes().filter((bytes) => `${bytes}` === `${RESETS.GS}`)).toHaveLength(1);
      // A note on the sysex's own tick follows it, in a send of its own.
      const errors = offsets(studio.noteOns().slice(1, 13)).map((time, beat) => Math.abs(time - 500 * beat));
      expect([errors.length, Math.max(...errors)]).toEqual([12, expect.closeTo(offset ? MIN_SEND_GAP : 0)]);
    },
  );
});

describe('order', () => {
  const inOrder = (messages) => messages.map((message, tick) => [tick, ...message]);

  test.each([
    [
      'an XG drum part, its program and its Drum Setup',
      [RESETS.XG, xg(8, 10, 7, 3), cc(0, 127, 10), [0xca, 8], xg(0x31, 38, 2, 90)],
    ],
    [
      'a GS rhythm part, its program and its drum edit',
      [RESETS.GS, gs(0x40, 0x1a, 0x15, 2), [0xca, 8], gs(0x41, 0x12, 38, 90)],
    ],
    ['an MPE zone and its bend ranges', [...rpn(6, 3, 15), ...rpn(0, 24, 14)]],
    [
      'a controller, a patch that overwrites it, and an edit',
      [cc(74, 9), [0xc0, 5], [0xf0, 0x42, 1, 0xf7], cc(71, 9)],
    ],
  ])('chase keeps that of %s', (_, messages) => {
    expect(sentBy(virtualStudio(songOf([...inOrder(messages), ...NOTES])), startAt(BAR))).toEqual(messages);
  });

  test.each([
    ['a drum kit', [RESETS.XG, [0xc9, 8], xg(0x30, 38, 2, 90)], [[0xc9, 16]], 1],
    ['a part mode', [RESETS.XG, xg(8, 10, 7, 3), [0xca, 8]], [xg(8, 10, 7, 0)], 1],
    ['an effect type', [RESETS.GS, gs(0x40, 1, 0x30, 2), gs(0x40, 1, 0x34, 9)], [gs(0x40, 1, 0x30, 5)], 1],
    ['a patch', [[0xc0, 5], cc(74, 9)], [[0xc0, 6]], 0],
  ])('what %s wipes is sent again after it', (_, setUp, change, skipped) => {
    const studio = played([...inOrder(setUp), ...at(QUARTER, ...change)]);
    expect(sentBy(studio, startAt(100))).toEqual(setUp.slice(skipped));
  });

  test('a bend range that a later zone message reset is not chased', () => {
    const studio = virtualStudio(songOf([...inOrder([...rpn(0, 12, 1), ...rpn(6, 3)]), ...NOTES]));
    expect(startAt(BAR)(studio).run(300).synth().channels[1].parameters).toEqual({ 'rpn 0 0': [48, 0] });
  });
});

describe('a muted track', () => {
  const HEARD = [...at(0, [0xc0, 5], cc(7, 100)), ...NOTES];
  const OTHER = [...at(0, cc(0, 8), [0xc0, 80], cc(10, 20)), ...at(QUARTER, cc(7, 0), cc(123, 0))];
  const whole = (song) => withoutNotes(virtualStudio(song).do('play').run(1500).bytes());
  const muted = (...tracks) => withSettings(songOf(...tracks), 1, { muted: true });

  test('sends only what no heard track sets, whether by mute or solo, and on a seek', () => {
    const wanted = [[0xc0, 5], cc(7, 100), cc(10, 20)];
    expect(whole(muted(HEARD, OTHER))).toEqual(wanted);
    expect(whole(withSettings(songOf(HEARD, OTHER), 0, { solo: true }))).toEqual(wanted);
    expect(sentBy(virtualStudio(muted(HEARD, OTHER)), startAt(BAR))).toEqual(wanted);
  });

  test('gives the channel back when muted while playing, and takes it again when unmuted', () => {
    const studio = virtualStudio(songOf(HEARD, OTHER)).do('play').run(1000);
    const state = (song) => {
      const [{ sound, controllers }] = studio.do('edit', song).run(100).synth().channels;
      return [sound[2], controllers[7]];
    };
    expect([state(muted(HEARD, OTHER)), state(songOf(HEARD, OTHER))]).toEqual([
      [5, 100],
      [80, 0],
    ]);
  });

  test('still sets up a heard track, reset included', () => {
    const setUp = [RESETS.GM, cc(121, 0), [0xc0, 5], ...rpn(0, 12), cc(7, 90)];
    const own = [cc(11, 80), ...nrpn(1, 8, 70)];
    const song = songOf(at(0, ...setUp), [...at(0, ...own), ...at(QUARTER, cc(7, 50)), ...NOTES]);
    expect(whole(withSettings(song, 1, { solo: true }))).toEqual([...setUp, ...own, cc(7, 50)]);
  });

  test("overrides no heard track's parameters or sysex, and resets nothing under it", () => {
    const own = [masterVolume(100), cc(11, 80), ...rpn(0, 12)];
    const other = at(100, RESETS.GM, gs(0x40, 0, 4, 0), cc(121, 0), ...rpn(0, 2), ...nrpn(1, 8, 70));
    const song = muted([...at(0, ...own), ...at(QUARTER, cc(6, 24)), ...NOTES], other);
    expect(whole(song)).toEqual([...own, cc(6, 24)]);
  });
});
