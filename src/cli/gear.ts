// The commands for instrument files and patch dumps.
import { parse } from 'node:path';
import { Command } from 'commander';
import { countOf } from '../common/text.ts';
import type { Instrument } from '../instrument/instrument.ts';
import { toHex } from '../midi/messages.ts';
import { addressOf, isNrpn } from '../midi/parameters.ts';
import { readDump } from '../patches/read.ts';
import { readSysexFile } from '../smf/sysex-file.ts';
import { readLimited, reportOnEach } from './files.ts';
import { complain } from './terminal.ts';

/** A file's row that gives both a controller and an NRPN is one entry. */
function controlEntries({ controls }: Instrument): { name: string; cc?: number; nrpn?: number }[] {
  const entries: ReturnType<typeof controlEntries> = [];
  for (const control of controls) {
    const [{ name, number }, last] = [control, entries.at(-1)];
    if (!isNrpn(control)) entries.push({ name, cc: number });
    else if (last?.name === name && last.nrpn === undefined) last.nrpn = number;
    else entries.push({ name, nrpn: number });
  }
  return entries;
}

const instrumentJson = (file: string, instrument: Instrument): string =>
  JSON.stringify({
    file,
    name: instrument.name,
    patches: instrument.patches.map(({ name, program, bankMsb, bankLsb, commands, manual }) => ({
      name,
      program,
      bankMsb,
      bankLsb,
      commands: commands?.map(toHex),
      manual,
    })),
    controls: controlEntries(instrument),
    notes: instrument.notes.map(({ name, key, channel }) => ({ name, key, channel })),
  });

function instrumentLines(file: string, { name, patches, controls, notes }: Instrument): string[] {
  const row = (address: string, text: string): string => `  ${address.padEnd(26)} ${text}`;
  return [
    `${file}: ${name}`,
    ...patches.map(({ name, program, bankMsb, bankLsb, commands, manual }) => {
      const bank = (bankMsb ?? bankLsb) === undefined ? '' : `, bank ${bankMsb ?? '-'}:${bankLsb ?? '-'}`;
      const how = manual ? 'select its bank on the synth' : commands?.map(toHex).join(', ');
      return row(`Program ${program + 1}${bank}`, how ? `${name} (${how})` : name);
    }),
    ...controls.map((control) => row(addressOf(control), control.name)),
    ...notes.map(({ key, name, kit, channel }) =>
      row(
        channel === undefined ? `Key ${key}` : `Key ${key}, channel ${channel + 1}`,
        kit ? `${name} (${kit})` : name,
      ),
    ),
  ];
}

export const instrumentCommand = new Command('instrument')
  .description('list the patch, controller and note names in instrument files')
  .argument('<files...>', 'MIDNAM, MIDI Guide CSV, Hapax or Cakewalk files')
  .option('--json', 'print one line of JSON for each instrument')
  .action(async (files: string[], { json }: { json?: boolean }) => {
    const { checkInstrumentSize, readInstruments } = await import('../instrument/read.ts');
    await reportOnEach(files, json, (file) => {
      const { instruments, warnings } = readInstruments(
        readLimited(file, checkInstrumentSize),
        parse(file).name,
      );
      for (const warning of warnings) complain(`${file}: ${warning}`);
      return instruments.flatMap((instrument) => (json ? instrumentJson : instrumentLines)(file, instrument));
    });
  });

export const patchesCommand = new Command('patches')
  .description('list the patches in sysex dumps, and check their checksums')
  .argument('<files...>', '.syx, hex or MIDI files')
  .option('--json', 'print one line of JSON for each file')
  .action((files: string[], { json }: { json?: boolean }) =>
    reportOnEach(files, json, (file) => {
      const { messages, warnings: repairs } = readSysexFile(readLimited(file));
      const { patches, models, damage } = readDump(messages);
      const unknown = patches.length === 0 ? 'It holds no whole patch of a model that Tickwire knows.' : [];
      const [model, warnings] = [models.join(', ') || null, [repairs, damage ?? [], unknown].flat()];
      if (json)
        return [JSON.stringify({ file, model, patches: patches.map(({ name }) => ({ name })), warnings })];
      return [
        `${file}: ${model ?? countOf(messages.length, 'message')}`,
        ...patches.map(({ name }, index) => `${String(index + 1).padStart(6)}  ${name}`),
        ...warnings.map((warning) => `  Warning: ${warning}`),
      ];
    }),
  );
