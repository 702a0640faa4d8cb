/**
 * Columns that one track after another is read into. Allocation is most of the cost of reading
 * an ordinary file, so they are made once and only the part in use is copied out.
 */
export class Scratch {
  readonly tick: Float64Array;
  readonly status: Uint8Array;
  readonly data1: Uint8Array;
  readonly data2: Uint8Array;
  readonly payloadAt: Uint32Array;
  readonly payload: Uint8Array;
  readonly offsets: Uint32Array;
  readonly marks: Uint8Array;

  /** Makes room for any track of this many bytes. An event takes at least two. */
  constructor(trackBytes: number) {
    const rows = (trackBytes >> 1) + 1;
    this.tick = new Float64Array(rows);
    this.status = new Uint8Array(rows);
    this.data1 = new Uint8Array(rows);
    this.data2 = new Uint8Array(rows);
    this.payloadAt = new Uint32Array(rows);
    // A repair can lengthen a payload, but never past the bytes that its whole event took.
    this.payload = new Uint8Array(trackBytes);
    this.offsets = new Uint32Array(rows);
    this.marks = new Uint8Array(rows);
  }
}

const KEPT_TRACK_BYTES = 1 << 17;

let kept: Scratch | undefined;

/**
 * Gives one file's reader its columns: each call's are good until the next. Those for ordinary tracks are kept
 * between files, and larger ones go with the file.
 */
export function scratchSource(): (trackBytes: number) => Scratch {
  let current = (kept ??= new Scratch(KEPT_TRACK_BYTES));
  return (trackBytes) =>
    trackBytes > current.payload.length ? (current = new Scratch(trackBytes)) : current;
}
