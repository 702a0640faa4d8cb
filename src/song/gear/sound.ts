// What a song says of the synth that it was made for.
import { channelOf, Control, isChannelStatus, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { ANY, startsWith } from '../../midi/system-exclusive.ts';
import type { Events } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { outputChannels } from '../notes.ts';
import { hasParts } from './channels.ts';
import { resetsIn } from './resets.ts';
import { eventsOf, type Song, type Sound, type Track, withSettings } from '../song.ts';

export const isChosen = ({ program, bankMsb, bankLsb }: Sound): boolean =>
  (program ?? bankMsb ?? bankLsb) !== undefined;

export const hasChoice = ({ settings }: Track): boolean =>
  isChosen(settings) || settings.sounds !== undefined;

/** Only the fields that choose a patch, each set even if undefined, so that they replace those of another. */
const soundIn = ({ program, bankMsb, bankLsb, commands, manualBank }: Sound): Sound => ({
  program,
  bankMsb,
  bankLsb,
  commands,
  manualBank,
});

/** What the user chose for one of the channels of a track's notes. */
export function chosenSound({ settings }: Track, channel: number): Sound {
  return soundIn((settings.channel === undefined && settings.sounds?.[channel]) || settings);
}

/** Chooses the patch of a track or, if it has many parts, of the one on this channel. */
export function withSound(song: Song, track: Track, channel: number, chosen: Sound): Song {
  const sound = soundIn(chosen);
  if (!hasParts(song, track)) return withSettings(song, track.id, { ...sound, sounds: undefined });
  const sounds = outputChannels(track)
    .map((own) => [own, own === channel ? sound : chosenSound(track, own)] as const)
    .filter(([, own]) => isChosen(own));
  return withSettings(song, track.id, {
    ...soundIn({}),
    sounds: sounds.length > 0 ? Object.fromEntries(sounds) : undefined,
  });
}

/** By channel: the program in force at the first note, or failing that the first that is chosen, and its bank. */
const openingSounds = memoize(({ length, status, data1, data2 }: Events): (Sound | undefined)[] => {
  const [sounds, banks]: (Sound | undefined)[][] = [[], []];
  const struck: boolean[] = [];
  for (let row = 0; row < length; row++) {
    const [kind, channel] = [kindOf(status[row]), channelOf(status[row])];
    if (!isChannelStatus(kind) || (struck[channel] && sounds[channel])) continue;
    if (isNoteOn(kind, data2[row])) struck[channel] = true;
    else if (kind === Status.program) sounds[channel] = { ...banks[channel], program: data1[row] };
    else if (kind === Status.control && (data1[row] === Control.bankMsb || data1[row] === Control.bankLsb))
      banks[channel] = {
        ...banks[channel],
        [data1[row] === Control.bankMsb ? 'bankMsb' : 'bankLsb']: data2[row],
      };
  }
  return sounds;
});

/** The patch with which one of a track's own channels starts, under the track's settings. */
export function openingSound(track: Track, channel: number): Sound {
  const sounds = eventsOf(track).map(openingSounds);
  const written = sounds
    .map((own) => (track.settings.channel === undefined ? own[channel] : (own[channel] ?? own.find(Boolean))))
    .find(Boolean);
  const {
    program = written?.program,
    bankMsb = written?.bankMsb,
    bankLsb = written?.bankLsb,
    ...rest
  } = chosenSound(track, channel);
  return { program, bankMsb, bankLsb, ...rest };
}

/** The most telling first: files send General MIDI's reset before their own. */
const RESET_OPENINGS = [
  ['XG', [Status.sysex, 0x43]],
  ['GS', [Status.sysex, 0x41]],
  ['GM2', [Status.sysex, 0x7e, ANY, 0x09, 0x03]],
  ['GM', [Status.sysex]],
] as const;

export const standardOf = memoize(({ tracks }: Song) => {
  const resets = tracks.flatMap(({ events }) => resetsIn(events));
  return RESET_OPENINGS.find(([, opening]) =>
    resets.some(({ message }) => startsWith(message, opening)),
  )?.[0];
});
