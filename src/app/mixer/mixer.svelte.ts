import { putBack } from '../../common/collections.ts';
import type { NamedControl } from '../../instrument/instrument.ts';
import type { Names } from '../../instrument/names.ts';
import { Control, HOLD_PEDALS } from '../../midi/messages.ts';
import { isNrpn, type Parameter, parameterKey, parameterMessages } from '../../midi/parameters.ts';
import { levelChanges, levelOf } from '../../song/edit/mix.ts';
import { canLock } from '../../song/edit/note-options.ts';
import { setOpening } from '../../song/edit/opening.ts';
import { trackChannel } from '../../song/edit/tracks.ts';
import { findTrack, type Song, withSettings } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import { type Strip, stripsOf } from './strips.ts';

const KNOBS = 4;
/** With fewer values it is a switch or a setting, which gets a knob only if the user asks. */
const MIN_STEPS = 16;
/** A strip has its own controls for the first two, and a knob must not hold a pedal down. */
const NOT_KNOBS: readonly number[] = [Control.volume, Control.pan, ...HOLD_PEDALS];

export const suitsKnob = (parameter: Parameter): boolean =>
  isNrpn(parameter) || (canLock(parameter.number) && !NOT_KNOBS.includes(parameter.number));

const isSameParameter = (a: Parameter, b: Parameter): boolean => parameterKey(a) === parameterKey(b);

export class Mixer {
  constructor(
    private readonly deps: Deps<'current' | 'devices' | 'engine' | 'preferences' | 'transport' | 'trash'> & {
      instruments: Instruments;
    },
  ) {
    this.chosen = deps.preferences.define<Record<string, { knobs: readonly Parameter[] } | undefined>>(
      'mixerKnobs',
      {},
    );
    this.keepKnob = deps.trash.define<[string, number, Parameter]>('Mixer knob', {
      bringBack: ([key, index, knob]) =>
        this.setKnobs(key, putBack(this.chosen.value[key]?.knobs ?? [], index, knob, isSameParameter)),
    });
    $effect(() => void (deps.transport.recording || (this.turned = new Map())));
  }

  readonly strips = $derived.by(() => stripsOf(this.deps.current.song));
  /** By instrument, the knobs that the user chose. */
  private readonly chosen;
  private readonly keepKnob;
  /** By control and strip, where a take has left a knob. The song has the moves only once it ends. */
  private turned = $state.raw<ReadonlyMap<string, number>>(new Map());

  /** The last turn. The next step starts from the same song, or a later move whose value it passed would count as set-up. */
  private gesture: { key: string; from: Song; to: Song } | undefined;

  /** The track's own channel that a strip stands for. */
  ownChannel({ track, channel }: Strip): number {
    return channel ?? trackChannel(track);
  }

  names(strip: Strip): Names {
    return this.deps.instruments.of(strip.track, this.ownChannel(strip));
  }

  level({ track, channel }: Strip): number {
    return levelOf(this.deps.current.song, track, channel);
  }

  setLevel({ track, channel }: Strip, level: number): void {
    const { current } = this.deps;
    const changes = [...levelChanges(current.song, track, channel, level)];
    current.amend(changes.reduce((song, [id, settings]) => withSettings(song, id, settings), current.song));
  }

  turnedTo({ key }: Strip, control: Parameter): number | undefined {
    return this.turned.get(`${parameterKey(control)} ${key}`);
  }

  /** It is heard at once. It is kept as a recorded move, or else as the value with which the channel comes in. */
  turn(strip: Strip, control: NamedControl, value: number): void {
    const { current, devices, engine, transport } = this.deps;
    const { key, track, channels } = strip;
    if (transport.recording && engine.status.state === 'playing') {
      const { kind, number, lsb } = control;
      this.turned = new Map(this.turned).set(`${parameterKey(control)} ${key}`, value);
      for (const channel of channels)
        void engine.call('turn', devices.of(current.song, track, undefined, channel), {
          trackId: track.id,
          channel,
          parameter: { kind, number, lsb },
          value,
        });
      return;
    }
    const { tick } = engine.status;
    const change = (song: Song): Song =>
      channels.reduce(
        (changed, channel) =>
          setOpening(changed, findTrack(changed, track.id) ?? track, channel, control, value, tick),
        song,
      );
    const gestureKey = `${parameterKey(control)} ${key}`;
    const sendFirst = (song: Song): Song => {
      const from = this.gesture?.key === gestureKey && this.gesture.to === song ? this.gesture.from : song;
      const changed = change(song) === song ? song : change(from);
      this.gesture = { key: gestureKey, from, to: changed };
      // Sent before the edit, so that the scheduler finds it there and does not send it again.
      this.send(changed === song ? 'sendLive' : 'send', strip, control, value);
      return changed;
    };
    current.edit(`Set ${control.name}`, sendFirst, gestureKey);
  }

  isOn({ track: { settings }, channel }: Strip, what: 'muted' | 'solo'): boolean {
    return (channel === undefined ? settings : settings.channels?.[channel])?.[what] === true;
  }

  toggle(strip: Strip, what: 'muted' | 'solo'): void {
    const { track, channel } = strip;
    const [change, { channels }] = [{ [what]: !this.isOn(strip, what) }, track.settings];
    this.deps.current.mix(
      track.id,
      channel === undefined
        ? change
        : { channels: { ...channels, [channel]: { ...channels?.[channel], ...change } } },
    );
  }

  /** Until the user chooses, the instrument's first few controllers. */
  knobs(strip: Strip): NamedControl[] {
    const names = this.names(strip);
    const chosen = this.chosen.value[this.instrumentKey(strip)]?.knobs;
    if (chosen) return chosen.map((parameter) => names.control(parameter, true));
    // A parameter that has a controller and an NRPN needs only one knob.
    const isTwin = (control: NamedControl, index: number): boolean =>
      names.controls[index - 1]?.name === control.name;
    return names.controls
      .filter(
        (control, index) =>
          suitsKnob(control) && (control.max ?? 127) >= MIN_STEPS && !isTwin(control, index),
      )
      .slice(0, KNOBS);
  }

  /** For every strip that has this one's instrument. */
  chooseKnobs(strip: Strip, controls: readonly Parameter[]): void {
    this.setKnobs(this.instrumentKey(strip), controls);
  }

  removeKnob(strip: Strip, index: number): void {
    const knobs = this.knobs(strip);
    const { name, kind, number } = knobs[index];
    this.keepKnob(name, [this.instrumentKey(strip), index, { kind, number }], `Removed the knob “${name}”.`);
    this.chooseKnobs(strip, knobs.toSpliced(index, 1));
  }

  transpose(semitones: number): void {
    this.deps.current.edit('Transpose song', (song) => ({
      ...this.deps.instruments.withDrumsMarked(song),
      transpose: semitones || undefined,
    }));
  }

  private setKnobs(key: string, controls: readonly Parameter[]): void {
    const knobs = controls.map(({ kind, number }) => ({ kind, number }));
    this.chosen.value = { ...this.chosen.value, [key]: { knobs } };
  }

  private instrumentKey(strip: Strip): string {
    const { instruments } = this.deps;
    const id = instruments.idOn(instruments.channelOf(strip.track, this.ownChannel(strip))) ?? 'GM';
    return instruments.all.get(id)?.base ? 'GM' : id;
  }

  private send(
    how: 'send' | 'sendLive',
    { track, channels }: Strip,
    parameter: Parameter,
    value: number,
  ): void {
    const { current, devices, engine } = this.deps;
    for (const channel of channels)
      void engine.call(
        how,
        devices.of(current.song, track, undefined, channel),
        ...parameterMessages(channel, parameter, value),
      );
  }
}
