// Every kind of event as a form of text fields, for the event list.
import { noteName } from '../../midi/general-midi.ts';
import { parseHex } from '../../common/hex.ts';
import { channelOf, isChannelStatus, isNoteOff, kindOf, Status, toHex } from '../../midi/messages.ts';
import { FileStatus, type TrackEvent } from '../../song/events.ts';
import { Meta, metaEvent, meterEvent, tempoEvent, textEvent } from '../../song/meta.ts';
import { parseTempo } from '../../song/time/tempo-input.ts';
import { TEXT_NAMES } from '../../smf/describe.ts';
import { keySignatureName } from '../../smf/song-info.ts';
import { decodeText, type Encoding } from '../../smf/text.ts';
import {
  KEY_SIGNATURES,
  meterText,
  parseKeySignature,
  parseMeter,
  parseNote,
  parseWhole,
  tempoText,
} from './typed-values.ts';

interface Field {
  readonly label: string;
  readonly initial: string;
  /** Text or hex of any length. */
  readonly long?: 'text' | 'hex';
  readonly choices?: readonly string[];
}

export interface EventForm {
  readonly name: string;
  /** The status without its channel, and for a meta event its type. */
  readonly status: number;
  readonly type?: number;
  readonly fields: readonly Field[];
  read(event: Required<TrackEvent>, encoding: Encoding): string[];
  /** Gives an event on tick 0. Throws with the reason. */
  write(values: readonly string[]): TrackEvent;
}

/** A field that holds one number of an event. */
interface NumberField extends Field {
  show(value: number): string;
  parse(text: string): number;
}

/** `offset` is what is shown for 0: channels and programs count from 1, as on a synth's panel. */
const number = (label: string, initial: number, offset = 0, count = 128): NumberField => ({
  label,
  initial: String(initial),
  show: (value) => String(value + offset),
  parse: (text) => parseWhole(label, text, offset, offset + count - 1) - offset,
});

const CHANNEL = number('Channel', 1, 1, 16);
const BEND = number('Bend', 0, -8192, 16384);
const NOTE: NumberField = { label: 'Note', initial: 'C4', show: noteName, parse: parseNote };

const channelForm = (name: string, status: number, ...data: NumberField[]): EventForm => ({
  name,
  status,
  fields: [CHANNEL, ...data],
  read: ({ status, data1, data2 }) => [
    CHANNEL.show(channelOf(status)),
    ...data.map((field, index) => field.show(field === BEND ? (data2 << 7) | data1 : [data1, data2][index])),
  ],
  write([channel, ...texts]) {
    const [first, second = first >> 7] = data.map((field, index) => field.parse(texts[index]));
    return { tick: 0, status: status | CHANNEL.parse(channel), data1: first & 0x7f, data2: second };
  },
});

const metaForm = (
  name: string,
  type: number,
  field: Field,
  read: (payload: Uint8Array, encoding: Encoding) => string,
  write: (text: string) => TrackEvent,
): EventForm => ({
  name,
  status: FileStatus.meta,
  type,
  fields: [field],
  read: ({ payload }, encoding) => [read(payload, encoding)],
  write: ([text]) => write(text),
});

const byteForm = (name: string, type: number, field: NumberField): EventForm =>
  metaForm(
    name,
    type,
    field,
    ([byte]) => field.show(byte),
    (text) => metaEvent(0, type, [field.parse(text)]),
  );

const hex = (initial = ''): Field => ({ label: 'Bytes in hex', initial, long: 'hex' });

export const NOTE_FORM = channelForm('Note', Status.noteOn, NOTE, number('Velocity', 100));
export const NOTE_OFF_FORM = channelForm('Note off', Status.noteOff, NOTE, number('Velocity', 64));

const OTHER_META: EventForm = {
  name: 'Other meta event',
  status: FileStatus.meta,
  fields: [{ label: 'Type in hex', initial: '7F' }, hex()],
  read: ({ data1, payload }) => [toHex([data1]), toHex(payload)],
  write([type, bytes]) {
    const types = parseHex(type);
    if (types.length !== 1) throw new RangeError('A meta type is one byte in hex, such as 7F.');
    return metaEvent(0, types[0], parseHex(bytes));
  },
};

export const EVENT_FORMS: readonly EventForm[] = [
  NOTE_FORM,
  NOTE_OFF_FORM,
  channelForm('Controller', Status.control, number('Number', 7), number('Value', 100)),
  channelForm('Program', Status.program, number('Number', 1, 1)),
  channelForm('Pitch bend', Status.bend, BEND),
  channelForm('Channel pressure', Status.channelPressure, number('Value', 0)),
  channelForm('Key pressure', Status.keyPressure, NOTE, number('Value', 0)),
  {
    name: 'Sysex',
    status: FileStatus.sysex,
    fields: [hex('F0 7E 7F 09 01 F7')],
    read: ({ payload }) => [`F0 ${toHex(payload)}`],
    write([text]) {
      const bytes = parseHex(text);
      if (bytes[0] !== Status.sysex) throw new RangeError('A sysex must start with F0.');
      return { tick: 0, status: FileStatus.sysex, data1: 0, data2: 0, payload: bytes.slice(1) };
    },
  },
  {
    name: 'Escape or packet',
    status: FileStatus.escape,
    fields: [hex()],
    read: ({ payload }) => [toHex(payload)],
    write: ([text]) => ({ tick: 0, status: FileStatus.escape, data1: 0, data2: 0, payload: parseHex(text) }),
  },
  metaForm('Tempo', Meta.tempo, { label: 'BPM', initial: '120' }, tempoText, (text) =>
    tempoEvent(0, parseTempo(text)),
  ),
  metaForm('Time signature', Meta.timeSignature, { label: 'Meter', initial: '4/4' }, meterText, (text) =>
    meterEvent(0, ...parseMeter(text)),
  ),
  metaForm(
    'Key signature',
    Meta.keySignature,
    { label: 'Key', initial: 'C major', choices: [...KEY_SIGNATURES.keys()] },
    (payload) => keySignatureName(payload) ?? '',
    (text) => metaEvent(0, Meta.keySignature, parseKeySignature(text).map(Number)),
  ),
  ...Object.entries(TEXT_NAMES).map(([type, name = '']) =>
    metaForm(name, Number(type), { label: 'Text', initial: '', long: 'text' }, decodeText, (text) =>
      textEvent(0, Number(type), text),
    ),
  ),
  byteForm('Port', Meta.port, number('Number', 1, 1, 256)),
  byteForm('Channel prefix', Meta.channelPrefix, number('Number', 1, 1, 16)),
  OTHER_META,
];

export function formOf({ status, data1, data2 }: TrackEvent): EventForm {
  if (isNoteOff(status, data2)) return NOTE_OFF_FORM;
  const kind = isChannelStatus(status) ? kindOf(status) : status;
  const type = status === FileStatus.meta ? data1 : undefined;
  return EVENT_FORMS.find((form) => form.status === kind && form.type === type) ?? OTHER_META;
}

export const valuesOf = (event: TrackEvent, encoding: Encoding): string[] =>
  formOf(event).read({ ...event, payload: event.payload ?? new Uint8Array(0) }, encoding);
