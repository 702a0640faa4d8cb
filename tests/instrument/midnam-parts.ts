// The parts of small MIDI Name Documents. Each bank has a line of its own, from line 2.
export const cc = (control, value) => `<ControlChange Control="${control}" Value="${value}"/>`;
export const pc = (program) => `<ProgramChange Number="${program}"/>`;
export const sysex = (hex) => `<SysEx>${hex}</SysEx>`;
export const patches = (...programs) =>
  programs.map((own) => `<Patch Number="${own}" Name="Sound ${own}" ProgramChange="${own}"/>`).join('');
export const bank = (name, commands, list) =>
  `<PatchBank Name="${name}"><MIDICommands>${commands}</MIDICommands><PatchNameList>${list}</PatchNameList></PatchBank>`;
export const midnam = (...banks) =>
  `<MIDINameDocument><MasterDeviceNames><Model>Wren</Model><ChannelNameSet>\n${banks.join('\n')}
</ChannelNameSet></MasterDeviceNames></MIDINameDocument>`;
