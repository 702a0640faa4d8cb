// GM2, GS and XG. Their tables are large, so this is loaded only for a song or a device that has one of them.
import addNames, { type Names } from 'jzz-midi-gm';
import { DRUM_BANKS } from '../midi/drum-parts.ts';
import { GM, STANDARD_KIT, standardControls } from './general-midi.ts';
import type { Instrument, NamedControl, NamedNote, NamedPatch, Standard } from './instrument.ts';

// The package adds its tables to whatever it is given.
const host = { MIDI: {} as Names };
addNames(host);
const { programName, GM: tables } = host.MIDI;

const controls = standardControls([74, 71, 91, 93, 73, 72, 11, 1]);

/** GS and XG agree on these. Each is 64 for the patch's own value. */
const partNrpns = (min?: number, max?: number): NamedControl[] =>
  Object.entries({
    8: 'Vibrato rate',
    9: 'Vibrato depth',
    10: 'Vibrato delay',
    32: 'Filter cutoff',
    33: 'Filter resonance',
    99: 'Envelope attack',
    100: 'Envelope decay',
    102: 'Envelope release',
  }).map(([lsb, name]) => ({ name, kind: 'nrpn', number: 128 + Number(lsb), min, max }));

// prettier-ignore
const GS_KITS = {
  0: 'Standard', 8: 'Room', 16: 'Power', 24: 'Electronic', 25: 'TR-808', 32: 'Jazz', 40: 'Brush', 48: 'Orchestra',
  56: 'SFX', 127: 'CM-64/32L',
};

/** XG's kits have other sounds below General MIDI's first. */
// prettier-ignore
const XG_LOW_DRUMS = [
  'Surdo Mute', 'Surdo Open', 'Hi Q', 'Whip Slap', 'Scratch Push', 'Scratch Pull', 'Finger Snap', 'Click Noise',
  'Metronome Click', 'Metronome Bell', 'Seq Click L', 'Seq Click H', 'Brush Tap', 'Brush Swirl L', 'Brush Slap',
  'Brush Swirl H', 'Snare Roll', 'Castanet', 'Snare L', 'Sticks', 'Bass Drum L', 'Open Rim Shot',
].map((name, index): NamedNote => ({ name, key: 13 + index, kit: STANDARD_KIT }));

const patchesOf = (list: [number, number, number][], drumBanks: number[], xg = false): NamedPatch[] =>
  list.map(([program, bankMsb, bankLsb]) => ({
    // The package gives Roland's names for bank 0:0, unless that LSB is truthy.
    name: programName(program, bankMsb, xg && bankMsb + bankLsb === 0 ? '0' : bankLsb).replace(/ \*$/, ''),
    program,
    bankMsb,
    bankLsb,
    drums: drumBanks.includes(bankMsb) || undefined,
  }));

export const EXTENDED: Record<Exclude<Standard, 'GM'>, Instrument> = {
  GM2: { name: 'GM2', patches: patchesOf(tables.allGM2(), DRUM_BANKS), controls, notes: GM.notes },
  GS: {
    name: 'GS',
    patches: [
      // The second bank controller picks a Sound Canvas's map, which is its owner's choice.
      ...patchesOf(
        tables.allGS().filter(([, msb]) => msb < 120),
        [],
      ).map((patch) => ({ ...patch, bankLsb: undefined })),
      ...Object.entries(GS_KITS).map(([program, name]) => ({
        name: `${name} Set`,
        program: Number(program),
        drums: true,
      })),
    ],
    controls: [...standardControls([91, 93, 11, 1]), ...partNrpns(14, 114)],
    notes: GM.notes,
  },
  XG: {
    name: 'XG',
    patches: patchesOf(tables.allXG(), DRUM_BANKS, true),
    controls: [...controls, ...partNrpns()],
    notes: [...XG_LOW_DRUMS, ...GM.notes.filter(({ key }) => key >= 35 && key <= 84)],
  },
};
