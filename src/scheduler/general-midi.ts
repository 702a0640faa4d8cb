import { BUILT_IN_SYNTH } from '../protocol/frame-worker.ts';
import type { DeviceSettings } from './settings.ts';

/** Synths that are General MIDI whatever they are set to, and the standards' own names. */
const KNOWN_NAMES =
  /\b(gm2?|gs|xg)\b(?!-)|general ?midi|fluid ?synth|qsynth|timidity|(virtual|bass|omni) ?midi ?synth|omnimidi|bassmidi|sound ?canvas|\bsc-?(55|88|d70)|s-yxg|\bmu-?(50|80|90|100|128|[12]000)\b|dls ?(synth|music)|simplesynth/i;

/**
 * Why a device is taken to be General MIDI, or undefined if it is not. This is only the guess:
 * `settings.generalMidi` overrules it.
 */
export function guessGeneralMidi(
  name: string,
  settings: DeviceSettings,
  songSendsReset: boolean,
): 'built-in' | 'reset-setting' | 'song-reset' | 'name' | undefined {
  if (name === BUILT_IN_SYNTH) return 'built-in';
  if (settings.reset !== 'none') return 'reset-setting';
  if (songSendsReset && !settings.blockSysex) return 'song-reset';
  return KNOWN_NAMES.test(name) ? 'name' : undefined;
}
