import { guessGeneralMidi } from '../../scheduler/general-midi.ts';
import { deviceSysex } from '../../scheduler/score/wire-events.ts';
import type { App } from '../app.svelte.ts';

/** Why a device is taken to be General MIDI with the open song; undefined if it is not. */
export const generalMidiGuess = (
  { current, devices }: App,
  name: string,
): ReturnType<typeof guessGeneralMidi> =>
  guessGeneralMidi(
    name,
    devices.settings(name),
    deviceSysex(current.song, devices).get(name)?.resets ?? false,
  );
