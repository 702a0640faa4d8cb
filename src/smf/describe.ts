import { describeMessage, describeTimeCode } from '../midi/describe.ts';
import { dataLength, Status, toHex } from '../midi/messages.ts';
import { FileStatus, type TrackEvent } from '../song/events.ts';
import { Meta, tempoMicros } from '../song/meta.ts';
import { smpteTicksPerSecond } from '../song/time/tempo-map.ts';
import { wordAt } from './chunks.ts';
import { repairMeta } from './meta-repair.ts';
import { keySignatureName } from './song-info.ts';
import { decodeText, type Encoding, isTextMeta } from './text.ts';

export const TEXT_NAMES: Readonly<Record<number, string | undefined>> = {
  [Meta.text]: 'Text',
  [Meta.copyright]: 'Copyright',
  [Meta.trackName]: 'Track name',
  [Meta.instrumentName]: 'Instrument name',
  [Meta.lyric]: 'Lyric',
  [Meta.marker]: 'Marker',
  [Meta.cuePoint]: 'Cue point',
  [Meta.programName]: 'Program name',
  [Meta.deviceName]: 'Device name',
};

function describeMeta(type: number, payload: Uint8Array, encoding: Encoding): string {
  const unknown = `Meta ${toHex([type])}`;
  if (isTextMeta(type))
    return `${TEXT_NAMES[type] ?? unknown} ${JSON.stringify(decodeText(payload, encoding))}`;
  switch (repairMeta(type, payload) ? undefined : type) {
    case Meta.sequenceNumber:
      return `Sequence number ${wordAt(payload, 0)}`;
    case Meta.channelPrefix:
      return `Channel prefix ${payload[0] + 1}`;
    case Meta.port:
      return `Port ${payload[0] + 1}`;
    case Meta.tempo: {
      const micros = tempoMicros(payload);
      return `Tempo ${Number((60e6 / micros).toFixed(3))} BPM (${micros} µs a quarter note)`;
    }
    case Meta.smpteOffset:
      return `SMPTE offset ${describeTimeCode(payload, 0)}.${String(payload[4]).padStart(2, '0')}`;
    case Meta.timeSignature:
      return `Time signature ${payload[0]}/${2 ** payload[1]}, ${payload[2]} clocks a click`;
    case Meta.keySignature:
      return `Key signature ${keySignatureName(payload)}`;
    case Meta.sequencerSpecific:
      return `Sequencer specific: ${toHex(payload)}`;
    default:
      return `${unknown}: ${toHex(payload)}`;
  }
}

/** One line for a file event, without its time. Text is quoted in full, and data is given in full as hex. */
export function describeEvent(event: TrackEvent, encoding: Encoding, isDrum?: boolean): string {
  const { status, data1, data2, payload = new Uint8Array(0) } = event;
  if (status === FileStatus.meta) return describeMeta(data1, payload, encoding);
  if (status === FileStatus.escape) return `Sysex packet or escape: ${toHex(payload)}`;
  if (status !== FileStatus.sysex)
    return describeMessage([status, data1, data2].slice(0, 1 + dataLength(status)), isDrum);
  const sysex = [status, ...payload];
  return `${describeMessage(sysex)}${payload.at(-1) === Status.endOfSysex ? '' : ' so far'}: ${toHex(sysex)}`;
}

export function describeDivision(division: number): string {
  const ticksPerSecond = smpteTicksPerSecond(division);
  if (ticksPerSecond === undefined) return `${division} ticks a quarter note`;
  const ticksPerFrame = division & 0xff;
  return `${ticksPerFrame} ticks a frame at ${Number((ticksPerSecond / ticksPerFrame).toFixed(2))} frames a second`;
}
