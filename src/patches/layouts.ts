// The three ways in which synths lay their patches out in sysex.
import { ascii, checksum, opensWith, sevenBitDigits, sevenBitNumber, sysex, unpacked } from './bytes.ts';
import type { Found, Layout, Patch } from './model.ts';

interface Plain {
  /** The bytes before the data, as `opensWith` takes them. */
  readonly header: string;
  /** Whether seven bytes are sent as eight. */
  readonly packed?: boolean;
  /** For a message that holds many patches: the bytes in each, and at most how many there are. */
  readonly bank?: readonly [size: number, count: number];
  /** The name's place and length in a patch. */
  readonly name: readonly [number, number];
  /** Whether this many bytes of data, unpacked, are all that the synth sends. */
  isWhole?(bytes: number, message: Uint8Array): boolean;
  /** Absent for a message to the edit buffer. */
  slot?(message: Uint8Array, index: number): Patch['slot'];
  /** Makes the message for the edit buffer, from the message that the patch came in. */
  toEditBuffer?(message: Uint8Array, patch: Uint8Array): Uint8Array;
}

/** Patches that lie whole in one message. */
export function plain({
  header,
  packed,
  bank,
  name: [start, length],
  isWhole,
  slot,
  toEditBuffer,
}: Plain): Layout {
  const [matches, headerBytes] = [opensWith(header), 1 + header.split(' ').length];
  return (messages) =>
    messages.flatMap((message, at) => {
      if (!matches(message)) return [];
      const body = message.subarray(headerBytes, -1);
      const data = packed ? unpacked(body) : body;
      const short = isWhole?.(data.length, message) === false;
      const [size, most] = bank ?? [Math.max(data.length, start + length), 1];
      return Array.from({ length: Math.min(most, Math.floor(data.length / size)) }, (_, index) => {
        const own = data.subarray(index * size, (index + 1) * size);
        const place = slot?.(message, index);
        const audition = !place ? () => [message] : toEditBuffer && (() => [toEditBuffer(message, own)]);
        return {
          from: [at],
          short,
          patch: { name: ascii(own.subarray(start, start + length)), slot: place, audition },
        };
      });
    });
}

export const rolandMessage = (unit: number, model: number, command: number, body: number[]): Uint8Array =>
  sysex(0x41, unit, model, command, body, checksum(body));

interface Mapped {
  readonly model: number;
  /** These two are addresses, in as many bytes as the model has. */
  readonly editBuffer: readonly number[];
  readonly memory: readonly number[];
  readonly count: number;
  /** From one patch to the next. */
  readonly stride: number;
  /** The place and size of each part of a patch. */
  readonly blocks: readonly (readonly [number, number])[];
  name(byteAt: (offset: number, length: number) => Uint8Array): string;
}

/** Roland's messages write to addresses, and may part a patch anywhere. */
export function rolandMemory({ model, editBuffer, memory, count, stride, blocks, name }: Mapped): Layout {
  const width = memory.length;
  const [editAt, memoryAt] = [editBuffer, memory].map(sevenBitNumber);
  const patchBytes = Math.max(...blocks.map(([offset, size]) => offset + size));
  const needed = blocks.reduce((sum, [, size]) => sum + size, 0);
  return (messages) => {
    const found: Found[] = [];
    /** By first address, the patches that are not whole yet. */
    const open = new Map<number, { bytes: Map<number, number>; from: Set<number> }>();
    const spilling = new Set<number>();
    for (const [at, message] of messages.entries()) {
      if (message[1] !== 0x41 || message[3] !== model || message[4] !== 0x12) continue;
      const first = sevenBitNumber(message.subarray(5, 5 + width));
      for (const [index, byte] of message.subarray(5 + width, -2).entries()) {
        const program = Math.floor((first + index - memoryAt) / stride);
        const stored = program >= 0 && program < count;
        const base = stored ? memoryAt + program * stride : editAt;
        const offset = first + index - base;
        if (
          offset >= patchBytes ||
          !blocks.some(([start, size]) => offset >= start && offset < start + size)
        ) {
          spilling.add(at);
          continue;
        }
        const { bytes, from } = open.get(base) ?? {
          bytes: new Map<number, number>(),
          from: new Set<number>(),
        };
        open.set(base, { bytes: bytes.set(offset, byte), from: from.add(at) });
        if (bytes.size < needed) continue;
        open.delete(base);
        const read = (start: number, length: number): Uint8Array =>
          Uint8Array.from({ length }, (_, i) => bytes.get(start + i) ?? 0);
        const audition = (): Uint8Array[] =>
          blocks.map(([start, size]) =>
            rolandMessage(message[2], model, 0x12, [
              ...sevenBitDigits(editAt + start, width),
              ...read(start, size),
            ]),
          );
        found.push({
          from: [...from],
          patch: { name: name(read), slot: stored ? { bank: 0, program } : undefined, audition },
        });
      }
    }
    for (const { from } of open.values()) for (const at of from) spilling.add(at);
    return found.map((own) => ({ ...own, spills: own.from.some((at) => spilling.has(at)) }));
  };
}

const isRefaceBulk = opensWith('43 0. 7F 1C .. .. 05');

/** A reface DX voice is a header, its common part, four operators and a footer. The header says where it goes. */
export const refaceVoices: Layout = (messages) =>
  messages.flatMap((footer, at) => {
    if (!isRefaceBulk(footer) || footer[8] !== 0x0f) return [];
    const [header, ...parts] = messages.slice(Math.max(0, at - 6), at);
    if (
      parts.length < 5 ||
      ![header, ...parts].every(isRefaceBulk) ||
      header[8] !== 0x0e ||
      parts.some((part, index) => part[8] !== (index === 0 ? 0x30 : 0x31))
    )
      return [];
    const toEditBuffer = (message: Uint8Array): Uint8Array => {
      const body = [0x05, message[8], 0x0f, 0];
      return sysex(message.subarray(1, 7), body, checksum(body));
    };
    const slot = header[9] === 0x0f ? undefined : { bank: 0, program: header[10] };
    const audition = (): Uint8Array[] => [toEditBuffer(header), ...parts, toEditBuffer(footer)];
    return {
      from: Array.from({ length: 7 }, (_, index) => at - 6 + index),
      spills: footer[9] !== header[9] || footer[10] !== header[10],
      patch: { name: ascii(parts[0].subarray(11, 21)), slot, audition },
    };
  });
