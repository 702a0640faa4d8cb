// What real instrument files do beyond the plain case.
import { describe, expect, test } from 'vitest';
import { withControl, withNote } from '../../src/instrument/edit.ts';
import { emptyInstrument, isInstrument } from '../../src/instrument/instrument.ts';
import { Names } from '../../src/instrument/names.ts';
import { readInstruments } from '../../src/instrument/read.ts';
import { EXTENDED } from '../../src/instrument/standards.ts';
import { writeMidnam } from '../../src/instrument/write-midnam.ts';
import { allIn, parseXml } from '../../src/instrument/xml.ts';
import { toHex } from '../../src/midi/messages.ts';
import { soundMessages } from '../../src/midi/sound.ts';
import { bank, cc, midnam, patches, pc, sysex } from './midnam-parts.ts';

function read(text) {
  const { instruments, warnings } = readInstruments(Buffer.from(text), 'Title');
  expect(instruments.every(isInstrument)).toBe(true);
  return { ...instruments[0], warnings };
}
const sent = (patch) => soundMessages(2, patch).map(toHex).join(', ');
const saved = (instrument) => read(writeMidnam(instrument));

describe('MIDNAM', () => {
  const own = (commands) =>
    `<Patch Number="1" Name="Own"><PatchMIDICommands>${commands}</PatchMIDICommands></Patch>`;
  test.each([
    [sysex('F0 7D 0A 01 F7'), patches(5), 'F0 7D 0A 01 F7, C2 05'],
    [sysex(' f07d a\n01f7'), patches(5), 'F0 7D 0A 01 F7, C2 05'],
    [pc(101), patches(5), 'C2 65, C2 05'],
    [cc(31, 127) + pc(2) + cc(31, 0), patches(5), 'B2 1F 7F, C2 02, B2 1F 00, C2 05'],
    [cc(0, 3) + sysex('F0 7D 01 F7'), patches(5), 'B2 00 03, F0 7D 01 F7, C2 05'],
    [sysex('F0 7D 01 F7') + cc(0, 3), patches(5), 'B2 00 03, F0 7D 01 F7, B2 00 03, C2 05'],
    ['', own(pc(101) + pc(5)), 'C2 65, C2 05'],
    ['', own(pc(5) + cc(70, 2)), 'C2 05, B2 46 02'],
    ['', own(sysex('F0 7D 09 F7')), 'F0 7D 09 F7'],
  ])('a patch is chosen by all its commands, also once saved: %s %s', (commands, list, messages) => {
    const instrument = read(midnam(bank('A', commands, list)));
    expect([sent(instrument.patches[0]), instrument.warnings]).toEqual([messages, []]);
    expect(saved(instrument).patches).toEqual(instrument.patches);
  });

  test.each([
    ['needs a device number', midnam(bank('A', sysex('F0 7D <SysExDeviceID/> 01 F7'), patches(5)))],
    ['is chosen by half a sysex', midnam(bank('A', sysex('F0 7D'), patches(5)))],
    ['is chosen by a reset', midnam(bank('A', sysex('F0 7E 7F 09 01 F7'), patches(5)))],
    ['has no commands beside another', midnam(bank('A', '', patches(5)), bank('B', cc(0, 1), patches(5)))],
    [
      'is another mode’s',
      midnam(bank('A', '', patches(5)), '</ChannelNameSet><ChannelNameSet>', bank('B', '', patches(5))),
    ],
    [
      'is an expansion’s',
      `<MIDINameDocument><ExtendingDeviceNames>\n<PatchNameList Name="A">${patches(5)}</PatchNameList></ExtendingDeviceNames></MIDINameDocument>`,
    ],
  ])('a bank that %s says that it cannot be selected', (_, text) => {
    const { patches, warnings } = read(text);
    expect([patches[0].manual, sent(patches[0])]).toEqual([true, 'C2 05']);
    expect(warnings).toEqual([expect.stringMatching(/^Line 2: .*cannot select the bank “A”/)]);
  });

  test('banks that only divide up the programs need no commands', () => {
    expect(read(midnam(bank('A', '', patches(0)), bank('B', '', patches(1)))).warnings).toEqual([]);
  });

  test('programs past 127 go on in the next bank, but a lone one is a slip', () => {
    const many = patches(...Array(256).keys());
    const { patches: found, warnings } = read(
      midnam(
        bank('A', cc(0, 87) + cc(32, 0), many),
        bank('B', cc(0, 86), patches(0, 241, 2)),
        bank('C', cc(0, 85), patches(128, 129)),
      ),
    );
    expect([127, 128, 255, 257, 259].map((index) => sent(found[index]))).toEqual([
      'B2 00 57, B2 20 00, C2 7F',
      'B2 00 57, B2 20 01, C2 00',
      'B2 00 57, B2 20 01, C2 7F',
      'B2 00 56, C2 02',
      'B2 00 55, C2 01',
    ]);
    expect(warnings.join(' ')).toMatch(/^Line 3: .*“241”.*Line 2: “A” has over 128/);
    const bare = read(midnam(bank('A', '', many))).patches;
    expect([bare.length, bare[128].manual]).toEqual([256, true]);
  });

  test.each(['Patch', 'Note', 'Control'])('a missing %s list is reported', (kind) => {
    expect(read(midnam(`<PatchBank><Uses${kind}NameList Name="Lost"/></PatchBank>`)).warnings).toEqual([
      `Line 2: The list of ${kind.toLowerCase()} names “Lost” is not in this file.`,
    ]);
  });

  test('is saved with a bank in each set, and with units that are one token', () => {
    const controls = [{ name: 'Shape', kind: 'cc14', number: 20, lsb: 58 }];
    for (const kits of [[], [{ name: 'Kit', program: 0, drums: true }]]) {
      const instrument = { ...emptyInstrument('Wren'), controls, patches: kits };
      const root = parseXml(writeMidnam(instrument));
      const counts = allIn(root, 'ChannelNameSet').map((set) => allIn(set, 'Patch').length);
      expect(counts).toEqual([1, ...kits.map(() => 1)]);
      expect(allIn(root, 'Values')[0].attributes.Units).toMatch(/^[\w.:-]+$/);
      expect(saved(instrument)).toEqual({ ...instrument, warnings: [] });
    }
    const old = writeMidnam({ ...emptyInstrument('Wren'), controls }).replace('LSB-58', 'LSB 58');
    expect(read(old).controls).toEqual(controls);
  });
});

describe('Cakewalk', () => {
  const ins = (definition) => `.Patch Names ; all
[Bank A] ; see [1]
0=Glass;pad ; soft
.Note Names
[Dry]
36=Thud
.Instrument Definitions
[Wren]
${definition}`;

  test.each(['bank a', 'Bank A ; first', 'BANK  A;first'])('finds the list “%s”', (name) => {
    const { patches, warnings } = read(
      ins(`BankSelMethod=2;LSB\nPatch[3]=${name}\nKey[3,0]=dry\nDrum[3,0]=1 ; yes`),
    );
    expect([patches, warnings]).toEqual([
      [{ name: 'Glass;pad', program: 0, bankLsb: 3, bank: 'Bank A', kit: 'Dry', drums: true }],
      [],
    ]);
  });

  test('reports a missing list', () => {
    expect(read(ins('Patch[0]=Lost\nPatch[*]=0..127\nControl=Gone')).warnings).toEqual([
      'Line 9: The list of patch names “Lost” is not in this file.',
      'Line 11: The list of controller names “Gone” is not in this file.',
    ]);
  });

  test('selects a bank by a program from 100', () => {
    const { patches } = read(ins('BankSelMethod=3\nPatch[2]=Bank A\nPatch[103]=Bank A'));
    expect(patches.map(sent)).toEqual(['C2 66, C2 00', 'C2 67, C2 00']);
  });
});

describe('CSV', () => {
  const csv = (...rows) =>
    read(['parameter_name,parameter_description,cc_msb,cc_lsb,orientation,usage', ...rows].join('\n'));

  test.each(['Cutoff,Opens, slowly,74,,0-based,', 'Cutoff,Steps 1,2,74,,,'])(
    'a cell too many is reported: %s',
    (row) => {
      const { controls, warnings } = csv('Drive,,20,,0-based,', row);
      expect(controls.map(({ name }) => name)).toEqual(['Drive']);
      expect(warnings).toEqual([expect.stringMatching(/^Line 3: .*more cells than the header/)]);
    },
  );

  test('cells past the last column are harmless where the rest are in place', () => {
    for (const rows of [
      ['Drive,,20,,,', 'Cutoff,,74,,0-based,Low, or high'],
      ['Drive,,20,,,,', 'Cutoff,,74,,,,'],
    ]) {
      const { controls, warnings } = csv(...rows);
      expect([controls.map(({ number }) => number), warnings]).toEqual([[20, 74], []]);
    }
  });

  test('pairs that share a first controller are all kept, and renamed apart', () => {
    const instrument = csv('Cutoff,,15,74,,', 'Peak,,15,71,,', 'Steps,,15,,,');
    const names = new Names(instrument, undefined, false);
    expect(names.controls.map((control) => names.control(control, true).name)).toEqual([
      'Cutoff',
      'Peak',
      'Steps',
    ]);
    expect(names.control({ kind: 'cc', number: 15 }).name).toBe('Cutoff');
    expect(instrument.warnings).toEqual([expect.stringContaining('share CC 15')]);
    const { controls } = withControl(instrument, { ...instrument.controls[1], name: 'Q' });
    expect(controls.map(({ name }) => name)).toEqual(['Cutoff', 'Q', 'Steps']);
  });
});

test('Hapax drum lanes keep their channels, if those differ', () => {
  const lanes = (text) => read(`TYPE DRUM\n[DRUMLANES]\n${text}\n[/DRUMLANES]`);
  const box = lanes('1:NULL:1:50 Thud\n2:NULL:02:50 Crack\n3:NULL:3:NULL Hiss\n4:NULL:G1:51 Gate');
  const on = (instrument, channel) => {
    const names = new Names(instrument, undefined, true, {}, channel);
    return names.ownKeys.map((key) => `${key} ${names.key(key)}`).join();
  };
  expect([0, 1, 2].map((channel) => on(box, channel))).toEqual([
    '50 Thud,51 Gate',
    '50 Crack,51 Gate',
    '60 Hiss,51 Gate',
  ]);
  expect(box.warnings).toEqual([expect.stringContaining('channels 1, 2, 3.')]);
  expect(saved(box).notes).toEqual(box.notes);
  const renamed = withNote(box, { name: 'Snap', key: 50 }, 1);
  expect([0, 1].map((channel) => on(renamed, channel))).toEqual(['50 Thud,51 Gate', '50 Snap,51 Gate']);
  expect(on(lanes('1:NULL:10:36 Thud'), 0)).toBe('36 Thud');
});

test('bank 0 has Yamaha’s names in XG, and Roland’s in GS', () => {
  const name = (standard, program) =>
    new Names(undefined, EXTENDED[standard], false).patchName({ program, bankMsb: 0, bankLsb: 0 });
  expect([name('XG', 0), name('XG', 88), name('GS', 88)]).toEqual(['Grand Piano', 'New Age Pad', 'Fantasia']);
});
