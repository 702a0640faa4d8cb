import { messageOf } from '../../common/text.ts';
import { USER_BANK } from '../../sound/bank-store.ts';
import { INSTRUMENT_KEY } from '../../store/format.ts';
import { mergedSettings } from '../../store/merge-settings.ts';
import type { SongDocument } from '../../store/song-document.ts';
import { readSongFile } from '../../store/song-file.ts';
import type { Deps } from '../core.ts';
import { instrumentIds, type NeedsDeps, withInstruments } from './song-needs.ts';

/** Reads a Tickwire song, and takes in its bank and instruments. No device's settings change. Rejects with the cause. */
export async function openSongFile(deps: NeedsDeps & Deps<'notices'>, file: File): Promise<SongDocument> {
  const { instruments, notices, preferences, soundBanks } = deps;
  const { document, settings, bank } = await readSongFile(file);
  if (bank && bank.key !== USER_BANK)
    await soundBanks
      .add([bank])
      .catch((error) => notices.warn(`The sounds in “${file.name}” are not used. ${messageOf(error)}`));

  const wanted = instrumentIds(document.song).map((id) => INSTRUMENT_KEY + id);
  const { changed, ids } = mergedSettings(
    Object.entries(preferences.values).map(([key, value]) => ({ key, value })),
    settings.filter(({ key }) => wanted.includes(key) || (key === 'mixerKnobs' && wanted.length > 0)),
    (name) => `${name} (from ${document.name})`,
  );
  for (const { key, value } of changed) preferences.define<unknown>(key, undefined).value = value;

  const song = withInstruments(document.song, (track, own) => {
    const { device, channel, brought } = instruments.channelOf(track, own, document.song);
    // Left out where the device's own stands, so that a song which came from here is found in the library.
    return brought && !instruments.idOn({ device, channel }) ? (ids.get(brought) ?? brought) : undefined;
  });
  return { ...document, song };
}
