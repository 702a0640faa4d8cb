import { withControl, withNote, withPatches } from '../../instrument/edit.ts';
import { GM, STANDARD_KIT } from '../../instrument/general-midi.ts';
import {
  emptyInstrument,
  type Instrument,
  isInstrument,
  type NamedControl,
  type NamedPatch,
  type Sound,
  type Standard,
  STANDARDS,
} from '../../instrument/instrument.ts';
import { Names } from '../../instrument/names.ts';
import { DRUM_CHANNEL } from '../../midi/messages.ts';
import { drumChannels } from '../../song/gear/drums.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { putBack } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import { ownChannels } from '../../song/notes.ts';
import { type Song, type Track, withSettings } from '../../song/song.ts';
import { openingSound, standardOf } from '../../song/gear/sound.ts';
import { INSTRUMENT_KEY } from '../../store/format.ts';
import { newId } from '../../store/id.ts';
import { same } from '../../store/same.ts';
import type { Deps } from '../core.ts';

/** One channel of one device. */
export interface Channel {
  readonly device: string;
  readonly channel: number;
  /** The instrument that a track there brought in its file. It holds where the device has none. */
  readonly brought?: string;
}

const isValid = memoize((value: object) => isInstrument(value));
const isStandard = (id: string | undefined): id is Standard => STANDARDS.some((standard) => standard === id);

/** The user's instruments, and which names hold on each channel of each device. */
export class Instruments {
  private readonly keepDeleted;
  private readonly keepControl;
  private readonly keepPatches;

  constructor(private readonly deps: Deps<'current' | 'devices' | 'preferences' | 'trash'>) {
    this.keepDeleted = deps.trash.define<[string, Instrument]>('Instrument', {
      bringBack: ([id, instrument]) => {
        if (!this.all.has(id)) this.set(id, instrument);
        else if (!same(this.all.get(id), instrument)) this.add(instrument);
      },
    });
    this.keepPatches = deps.trash.define<[string, readonly NamedPatch[]]>('Patch names', {
      bringBack: ([id, patches]) => {
        if (!this.all.has(id)) throw new Error('Bring back its instrument first.');
        this.namePatches(id, patches);
      },
    });
    this.keepControl = deps.trash.define<[string, number, NamedControl]>('Controller name', {
      bringBack: ([id, index, control]) => {
        if (!this.all.has(id)) throw new Error('Bring back its instrument first.');
        this.update(id, (own) => ({ ...own, controls: putBack(own.controls, index, control, same) }));
      },
    });
  }

  /** By id, in order of name. */
  readonly all: ReadonlyMap<string, Instrument> = $derived.by(
    () =>
      new Map(
        Object.entries(this.deps.preferences.values)
          .flatMap(([key, value]) =>
            key.startsWith(INSTRUMENT_KEY) && value instanceof Object && isValid(value)
              ? [[key.slice(INSTRUMENT_KEY.length), value as Instrument] as const]
              : [],
          )
          .sort(([, a], [, b]) => a.name.localeCompare(b.name)),
      ),
  );
  /** Asks their list to come into view. */
  justAdded = $state(false);
  private standards = $state.raw<Partial<Record<Standard, Instrument>>>({ GM });
  private loading: Promise<void> | undefined;
  private readonly known = $derived((void [this.all, this.standards], new Map<string, Names>()));

  /** The id of the user's instrument or the standard that was chosen for a channel, if it is still there. */
  idOn({ device, channel, brought }: Channel): string | undefined {
    const { instrument, channelInstruments } = this.deps.devices.settings(device);
    return [channelInstruments?.[channel], instrument, brought].find(
      (id) => id !== undefined && (isStandard(id) || this.all.has(id)),
    );
  }

  /** The standard that holds where nothing is chosen: that of the song's reset, or else the device's own. */
  guessFor(device: string): Standard {
    const { reset } = this.deps.devices.settings(device);
    return standardOf(this.deps.current.song) ?? (reset === 'none' ? 'GM' : reset);
  }

  on(place: Channel, drumPart = place.channel === DRUM_CHANNEL, sound: Sound = {}): Names {
    const id = this.idOn(place);
    const own = this.all.get(id ?? '');
    const chosen = isStandard(id) ? id : own?.base;
    const standard = !id || own?.base === 'GM' ? this.guessFor(place.device) : chosen;
    const key = JSON.stringify([id, standard, drumPart, sound, own && place.channel]);
    const names =
      this.known.get(key) ??
      new Names(own, standard && this.standard(standard), drumPart, sound, place.channel);
    this.known.set(key, names);
    return names;
  }

  /** Where one of a track's own channels is sent. */
  channelOf(track: Track, own = trackChannel(track), song = this.deps.current.song): Channel {
    const channel = track.settings.channel ?? own;
    const device = this.deps.devices.of(song, track, undefined, channel);
    return { device, channel, brought: track.settings.instruments?.[own] };
  }

  of(
    track: Track,
    own = trackChannel(track),
    drumPart = drumChannels(this.deps.current.song, track).includes(own),
  ): Names {
    return this.on(this.channelOf(track, own), drumPart, openingSound(track, own));
  }

  /** A drum machine can be on any channel. Its parts are marked as drums, so that no transposition moves them. */
  withDrumsMarked(song: Song): Song {
    return song.tracks.reduce((marked, track) => {
      const [known, channels] = [drumChannels(song, track), ownChannels(track)];
      const found = channels.filter(
        (own) =>
          !known.includes(own) && this.all.get(this.idOn(this.channelOf(track, own, song)) ?? '')?.drums,
      );
      const mark =
        channels.length === 1
          ? { drums: true }
          : { drumChannels: [...(track.settings.drumChannels ?? []), ...found] };
      return found.length > 0 ? withSettings(marked, track.id, mark) : marked;
    }, song);
  }

  /** General MIDI stands in until the others have loaded. */
  standard(name: Standard): Instrument {
    if (!this.standards[name]) void this.loadStandards();
    return this.standards[name] ?? GM;
  }

  loadStandards(): Promise<void> {
    return (this.loading ??= import('../../instrument/standards.ts').then(
      ({ EXTENDED }) => void (this.standards = { GM, ...EXTENDED }),
      () => undefined,
    ));
  }

  /** Without a channel, for all that have none of their own. */
  assign(device: string, id: string | undefined, channel?: number): void {
    const { devices } = this.deps;
    const { channelInstruments } = devices.settings(device);
    devices.configure(
      device,
      channel === undefined
        ? { instrument: id }
        : { channelInstruments: { ...channelInstruments, [channel]: id } },
    );
  }

  /** Returns its id. Its name is made to differ from the others'. */
  add(instrument: Instrument): string {
    const taken = new Set([...this.all.values()].map(({ name }) => name));
    let { name } = instrument;
    for (let count = 2; taken.has(name); count++) name = `${instrument.name} ${count}`;
    const id = newId();
    this.set(id, { ...instrument, name });
    return id;
  }

  update(id: string, change: (instrument: Instrument) => Instrument): void {
    const instrument = this.all.get(id);
    if (instrument) this.set(id, change(instrument));
  }

  /** The devices that had it keep its id, so that they have it again if it is brought back. */
  remove(id: string): void {
    const instrument = this.all.get(id);
    if (instrument) this.keepDeleted(instrument.name, [id, instrument]);
    this.set(id, undefined);
  }

  /** The names that these take the place of go to the trash. */
  namePatches(id: string, patches: readonly NamedPatch[]): void {
    this.update(id, (own) => {
      const next = withPatches(own, patches);
      const old = own.patches.filter((patch, index) => patch.name !== next.patches[index].name);
      if (old.length > 0) this.keepPatches(own.name, [id, old], `Replaced patch names of “${own.name}”.`);
      return next;
    });
  }

  removeControl(id: string, index: number): void {
    this.update(id, (own) => {
      const control = own.controls[index];
      this.keepControl(`${control.name} of ${own.name}`, [id, index, control]);
      return { ...own, controls: own.controls.toSpliced(index, 1) };
    });
  }

  /** The id of a channel's instrument. Where a standard holds, one is made over it, for the device or the channel `alone`. */
  own(place: Channel, alone = false): string {
    const { device, channel } = place;
    const chosen = this.idOn(place);
    if (chosen !== undefined && !isStandard(chosen)) return chosen;
    const single = alone || this.deps.devices.settings(device).channelInstruments?.[channel] !== undefined;
    const id = this.add({
      ...emptyInstrument(single ? `${device}, channel ${channel + 1}` : device),
      base: chosen ?? 'GM',
    });
    this.assign(device, id, single ? channel : undefined);
    return id;
  }

  nameControl(place: Channel, control: NamedControl): void {
    this.update(this.own(place), (instrument) => withControl(instrument, control));
  }

  /** `names` are those in which the key is shown. A pitched channel's key keeps its name to that channel. */
  nameKey(place: Channel, names: Names, key: number, name: string): void {
    const kit = names.kit ?? (names.drums && !names.own?.drums ? STANDARD_KIT : undefined);
    this.update(this.own(place, !names.drums), (instrument) =>
      withNote(instrument, { name, key, kit }, place.channel),
    );
  }

  private set(id: string, instrument: Instrument | undefined): void {
    this.deps.preferences.define<Instrument | undefined>(INSTRUMENT_KEY + id, undefined).value = instrument;
  }
}
