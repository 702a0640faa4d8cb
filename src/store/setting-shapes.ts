// The shape of each setting's value. They ask for the right types and leave ranges and choices open, so that
// whatever any release stored fits. A key that is not here, or a field that is not, may hold anything.
import * as v from 'valibot';
import { DELETED_KEY, INSTRUMENT_KEY, type StoredSetting } from './format.ts';
import { isObject } from './same.ts';

const [text, number, flag] = [v.string(), v.number(), v.boolean()];

/** Valibot takes a list for an object. */
const notList = v.custom<Record<string, unknown>>(isObject);

const fields = (needed: v.ObjectEntries, optional: v.ObjectEntries = {}): v.GenericSchema =>
  v.pipe(notList, v.looseObject({ ...needed, ...v.partial(v.object(optional)).entries }));
const tableOf = (entry: v.GenericSchema): v.GenericSchema =>
  v.pipe(notList, v.record(text, v.optional(entry)));
const all = (shape: v.GenericSchema, names: string): Record<string, v.GenericSchema> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, shape]));

const parameter = { kind: text, number };
const limits = all(number, 'lsb min max');

const device = fields(
  {},
  {
    ...all(number, 'latency inputLatency sysexPause clockRate'),
    ...all(text, 'pairedOutput reset generalMidi clockAtLoop instrument'),
    ...all(flag, 'dinSpeed blockSysex sendClock clockWhileStopped songSelect'),
    ...all(flag, 'sendTimecode sendMachineControl padLights'),
    channels: v.array(number),
    channelInstruments: tableOf(text),
    padVelocities: fields(all(number, 'off waiting playing')),
  },
);

const instrument = fields(
  {
    name: text,
    patches: v.array(fields({ name: text, program: number }, all(number, 'bankMsb bankLsb'))),
    controls: v.array(fields({ name: text, ...parameter }, limits)),
    notes: v.array(fields({ name: text, key: number })),
  },
  { base: text, drums: flag },
);

const deleted = fields({ kind: text, name: text, deletedAt: number });

const SHAPES = new Map<string, v.GenericSchema>(
  Object.entries({
    [INSTRUMENT_KEY]: instrument,
    [DELETED_KEY]: deleted,
    ...all(text, 'input output launchTiming markerClick positionMode recordMode rollGrid'),
    ...all(text, 'setlist setlistEntry theme'),
    ...all(number, 'countInBars dumpPause humaniseTime humaniseVelocity lyricsSize microphoneVoices'),
    ...all(number, 'panelHeight panelWidth quantiseStrength quantiseSwing trackHeight trackListWidth'),
    ...all(flag, 'foldToScale follow holdMediaKeys metronome microphoneBend obeyMachineControl'),
    ...all(flag, 'quantiseKeepsOrnaments quantiseTakes restartHeldNotes thru'),
    ...all(flag, 'rollGhosts rollHear rollShowTools rollSnap'),
    click: fields({ device: text, ...all(number, 'channel key accentKey') }),
    cueInput: fields({ device: text }, { channel: number }),
    devices: tableOf(device),
    dumpRequests: tableOf(fields({ model: text, unit: number })),
    export: fields({ format: v.union([text, number]) }, { keepMuted: flag }),
    frameRate: v.union([text, number]),
    microphoneScale: fields({ root: number, name: text }),
    mixerKnobs: tableOf(fields({ knobs: v.array(fields(parameter, limits)) })),
    monitorHides: v.array(text),
    remote: v.array(
      fields(
        { device: text, status: number, data1: number, action: text },
        { ...all(text, 'mode pedal'), ...all(number, 'parameter bits unit') },
      ),
    ),
    songDumps: tableOf(flag),
    sync: fields({ kind: text }, { device: text }),
    takesLongSysex: v.array(text),
  }),
);

/** A key's id follows its first space. Null stands for the default. */
export const shapeOfSetting = (key: string): v.GenericSchema =>
  v.nullish(SHAPES.get(key.replace(/ .*/s, ' ')) ?? v.unknown());

/** Earlier releases restored settings unchecked, so one that is stored may not be. */
export const isSound = ({ key, value }: StoredSetting): boolean => v.is(shapeOfSetting(key), value);
