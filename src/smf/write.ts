import type { Ticks } from '../common/units.ts';
import { dataLength, isChannelStatus, toHex } from '../midi/messages.ts';
import { FileStatus, payloadOf } from '../song/events.ts';
import { Meta } from '../song/meta.ts';
import { makeTrack, type Track } from '../song/song.ts';
import { MAX_QUANTITY, MAX_TRACKS, SmfError } from './errors.ts';
import type { FileSong } from './format-2/in-a-row.ts';
import { isLegalDivision } from './header.ts';

/** A growing buffer with the number forms of a MIDI file. */
class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(1024);

  byte(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  word(value: number): void {
    this.bytes([value >> 8, value]);
  }

  quantity(value: number): void {
    for (let shift = 21; shift > 0; shift -= 7) if (value >> shift) this.byte((value >> shift) | 0x80);
    this.byte(value & 0x7f);
  }

  /** Writes a chunk whose length is whatever `writeBody` writes. */
  chunk(type: string, writeBody: () => void): void {
    this.bytes([...Array.from(type, (letter) => letter.charCodeAt(0)), 0, 0, 0, 0]);
    const start = this.length;
    writeBody();
    new DataView(this.buffer.buffer).setUint32(start - 4, this.length - start);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** Keeps the events that bridge long gaps few. At 960 ticks a quarter and 120 BPM this is 18 years. */
const MAX_TICK = 2 ** 40;

function writeTrack(out: ByteWriter, { events, end }: Track, trackIndex: number): void {
  let now = 0;
  let runningStatus = 0;
  const refuse = (cause: string): SmfError =>
    new SmfError(`Track ${trackIndex + 1} cannot be written: ${cause}`);

  function advanceTo(tick: Ticks): void {
    if (!(tick >= 0 && tick <= MAX_TICK)) throw refuse(`it has an event at tick ${tick}`);
    let delta = Math.max(0, Math.round(tick) - now);
    now += delta;
    // Empty text events bridge a gap that one delta time cannot hold.
    for (; delta > MAX_QUANTITY; delta -= MAX_QUANTITY) {
      out.quantity(MAX_QUANTITY);
      out.bytes([FileStatus.meta, Meta.text, 0]);
      runningStatus = 0;
    }
    out.quantity(delta);
  }

  for (let i = 0; i < events.length; i++) {
    const status = events.status[i];
    const data1 = events.data1[i];
    const data2 = events.data2[i];
    if (status === FileStatus.meta && data1 === Meta.endOfTrack) continue;
    advanceTo(events.tick[i]);
    if (isChannelStatus(status) && (data1 | data2) < 0x80) {
      if (status !== runningStatus) out.byte(status);
      runningStatus = status;
      out.byte(data1);
      if (dataLength(status) > 1) out.byte(data2);
    } else if (
      (status === FileStatus.meta && data1 < 0x80) ||
      status === FileStatus.sysex ||
      status === FileStatus.escape
    ) {
      const payload = payloadOf(events, i);
      if (payload.length > MAX_QUANTITY) throw refuse('it has an event of over 256 MB');
      runningStatus = 0;
      out.byte(status);
      if (status === FileStatus.meta) out.byte(data1);
      out.quantity(payload.length);
      out.bytes(payload);
    } else {
      throw refuse(`${toHex([status, data1, data2])} at tick ${now} is not a MIDI message`);
    }
  }
  advanceTo(end);
  out.bytes([FileStatus.meta, Meta.endOfTrack, 0]);
}

/**
 * The song as a Standard MIDI File: its events as they are, with no `TrackSettings` applied.
 * Throws `SmfError` rather than write an invalid file.
 */
export function writeSmf(song: FileSong): Uint8Array<ArrayBuffer> {
  const tracks = song.tracks.length > 0 ? song.tracks : [makeTrack(0)];
  if (tracks.length > MAX_TRACKS) throw new SmfError('A MIDI file holds at most 65,535 tracks');
  if (!isLegalDivision(song.division)) throw new SmfError(`${song.division} is not a legal division`);

  const out = new ByteWriter();
  out.chunk('MThd', () => {
    out.word(song.format === 0 && tracks.length > 1 ? 1 : song.format);
    out.word(tracks.length);
    out.word(song.division);
    out.bytes(song.headerExtra ?? []);
  });
  tracks.forEach((track, trackIndex) => out.chunk('MTrk', () => writeTrack(out, track, trackIndex)));
  // These go last, because many programs stop at the first chunk that is not a track.
  for (const { type, data } of song.alienChunks ?? []) out.chunk(type, () => out.bytes(data));
  return out.finish();
}
