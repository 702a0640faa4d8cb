import { guessGeneralMidi } from '../../scheduler/general-midi.ts';
import { sendsReset } from '../../scheduler/score/wire-events.ts';
import type { Deps } from '../core.ts';

/** Why a device is taken to be General MIDI with the open song; undefined if it is not. */
export const generalMidiGuess = (
  { current, devices }: Deps<'current' | 'devices'>,
  name: string,
): ReturnType<typeof guessGeneralMidi> =>
  guessGeneralMidi(name, devices.settings(name), sendsReset(current.song, devices, name));
