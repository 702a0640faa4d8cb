import { countOf } from '../../common/text.ts';
import { includes, joined, withStandard } from '../../instrument/edit.ts';
import type { Instrument } from '../../instrument/instrument.ts';
import { checkInstrumentSize, readInstruments } from '../../instrument/read.ts';
import { UnknownFormat } from '../../instrument/reading.ts';
import { writeMidnam } from '../../instrument/write-midnam.ts';
import type { Deps } from '../core.ts';
import { cannotOpen, titleOf } from '../document/file-text.ts';
import { Instruments } from './instruments.svelte.ts';

/** Returns its id. One that is there already, or that completes its namesake, makes no second entry. */
function keep(instruments: Instruments, added: Instrument): string {
  const [id, namesake] = [...instruments.all].find(([, { name }]) => name === added.name) ?? [];
  const whole = namesake && (includes(namesake, added) ? namesake : joined(namesake, added));
  if (!id || !whole) return instruments.add(added);
  instruments.update(id, () => whole);
  return id;
}

/** One bad file does not stop the rest. Given `others`, the files of no known format are added to it. */
export async function openInstrumentFiles(
  {
    current,
    devices,
    instruments,
    notices,
    view,
  }: Deps<'current' | 'devices' | 'notices' | 'view'> & { instruments: Instruments },
  list: readonly File[],
  others?: File[],
): Promise<void> {
  const ids = new Set<string>();
  for (const file of list) {
    try {
      checkInstrumentSize(file.size);
      const { instruments: found, warnings } = readInstruments(
        new Uint8Array(await file.arrayBuffer()),
        titleOf(file),
      );
      for (const instrument of found) ids.add(keep(instruments, instrument));
      if (warnings.length > 0) notices.warn(`“${file.name}”: ${warnings.join(' ')}`);
    } catch (error) {
      if (others && error instanceof UnknownFormat) others.push(file);
      else notices.error(cannotOpen(file, error));
    }
  }
  if (ids.size > 0) [view.tab, instruments.justAdded] = ['Devices', true];
  const [id] = ids;
  const key = 'instrument';
  if (ids.size > 1)
    notices.info(`Added ${countOf(ids.size, 'instrument')}. Give them to your devices here.`, { key });
  if (ids.size !== 1) return;
  const device = current.selectedTrack ? devices.of(current.song, current.selectedTrack) : devices.output;
  const action = { label: `Use for ${device}`, run: () => instruments.assign(device, id) };
  notices.info(`Added the instrument “${instruments.all.get(id)?.name}”.`, { key, action });
}

export async function saveAsMidnam(
  deps: Deps<'download'> & { instruments: Instruments },
  instrument: Instrument,
): Promise<void> {
  const { instruments } = deps;
  if (instrument.base) await instruments.loadStandards();
  const whole = instrument.base
    ? withStandard(instrument, instruments.standard(instrument.base))
    : instrument;
  deps.download(instrument.name, 'midnam', new TextEncoder().encode(writeMidnam(whole)));
}
