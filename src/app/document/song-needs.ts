// What a song's file holds besides the song, so that it sounds and reads the same in any browser.
import { trackChannel } from '../../song/edit/tracks.ts';
import { isConductor, ownChannels } from '../../song/notes.ts';
import { type Song, type Track, withSettings } from '../../song/song.ts';
import { INSTRUMENT_KEY } from '../../store/format.ts';
import type { SongDocument } from '../../store/song-document.ts';
import { writeSongFile } from '../../store/song-file.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import type { SoundBanks } from '../sound/sound-banks.svelte.ts';

export type NeedsDeps = Deps<'preferences'> & { instruments: Instruments; soundBanks: SoundBanks };

/** The song with the instrument that `idOf` gives for each channel that a track shows. */
export const withInstruments = (
  song: Song,
  idOf: (track: Track, channel: number) => string | undefined,
): Song =>
  song.tracks.reduce((named, track) => {
    if (isConductor(song, track)) return named;
    const ids = [trackChannel(track), ...ownChannels(track)]
      .map((channel) => [channel, idOf(track, channel)])
      .filter(([, id]) => id);
    const instruments = ids.length > 0 ? Object.fromEntries(ids) : undefined;
    return instruments || track.settings.instruments ? withSettings(named, track.id, { instruments }) : named;
  }, song);

export const instrumentIds = ({ tracks }: Song): string[] => [
  ...new Set(tracks.flatMap(({ settings }) => Object.values(settings.instruments ?? {}))),
];

export async function wholeSongFile(
  { instruments, preferences, soundBanks }: NeedsDeps,
  document: SongDocument,
): Promise<Blob> {
  const song = withInstruments(document.song, (track, channel) =>
    instruments.idOn(instruments.channelOf(track, channel, document.song)),
  );
  const ids = instrumentIds(song).filter((id) => instruments.all.has(id));
  const knobs = Object.entries(preferences.values.mixerKnobs ?? {}).filter(([id]) => ids.includes(id));
  const settings = [
    ...ids.map((id) => ({ key: INSTRUMENT_KEY + id, value: instruments.all.get(id) })),
    ...(knobs.length > 0 ? [{ key: 'mixerKnobs', value: Object.fromEntries(knobs) }] : []),
  ];
  return writeSongFile({ ...document, song }, { settings, banks: await soundBanks.find([song.soundBank]) });
}
