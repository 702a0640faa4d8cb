import { expect, test } from 'vitest';
import { readGuide } from '../../src/instrument/guide.ts';
import { Reading } from '../../src/instrument/reading.ts';
import { limitsOf, parameterMessages } from '../../src/midi/parameters.ts';

const HEADER = 'manufacturer,device,parameter_name,nrpn_msb,nrpn_lsb,nrpn_min_value,nrpn_max_value';

test.each([
  ['PreenFM,PreenFM2 (PreenFM3)', 3, [6, 0, 38, 3]],
  ['Moog,Subsequent 37', 3, [6, 0, 38, 3]],
  ['Moog,Sub 37', 3, [6, 0, 38, 3]],
  ['Mutable Instruments,Shruthi', 3, [6, 0, 38, 3]],
  ['Supercritical,Redshift 6', 3, [6, 0, 38, 3]],
  ['Tasty Chips,GR-Mega', 3, [6, 0, 38, 3]],
  ['Elektron,Digitakt II', 3, [6, 3]],
  ['Novation,Bass Station II', 8, [6, 8]],
  ['Novation,Bass Station II', 384, [6, 3]],
  ['Novation,Summit and Peak', 16383, [6, 127]],
])('%s gets the top of an NRPN listed as 0 to %i in the data bytes that it reads', (synth, max, bytes) => {
  const [control] = readGuide(`${HEADER}\n${synth},Wave,0,5,0,${max}\n`, '', new Reading())[0].controls;
  const messages = parameterMessages(0, control, limitsOf(control)[1]);
  expect(messages.slice(2).flatMap(([, ...data]) => data)).toEqual(bytes);
});
