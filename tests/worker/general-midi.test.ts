import { expect, test } from 'vitest';
import { BUILT_IN_SYNTH } from '../../src/protocol/frame-worker.ts';
import { guessGeneralMidi } from '../../src/scheduler/general-midi.ts';
import { deviceSettings } from '../../src/scheduler/settings.ts';

const guess = (name, settings = {}, songSendsReset = false) =>
  guessGeneralMidi(name, deviceSettings({ devices: { [name]: settings } }, name), songSendsReset);

test('a guess of General MIDI gives its reason, whatever the user has said', () => {
  expect(guess(BUILT_IN_SYNTH, { generalMidi: 'no' })).toBe('built-in');
  expect(guess('A', { reset: 'XG' })).toBe('reset-setting');
  expect(guess('A', {}, true)).toBe('song-reset');
  expect(guess('A', { blockSysex: true }, true)).toBeUndefined();
  expect(guess('A', { generalMidi: 'yes' })).toBeUndefined();
});

test.each([
  'Microsoft GS Wavetable Synth',
  'FLUID Synth (1234)',
  'TiMidity port 0',
  'VirtualMIDISynth #1',
  'SOUND Canvas VA',
  'Roland SC-8850 PART A',
  'Yamaha MU2000-1',
])('%s is General MIDI by its name', (name) => expect(guess(name)).toBe('name'));

test.each(['minilogue xd SOUND', 'USB MIDI Interface', 'Boss GS-10', 'Strings', 'Sigma', 'E-MU 1000x'])(
  '%s is not',
  (name) => expect(guess(name)).toBeUndefined(),
);
