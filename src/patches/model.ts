import type { Millis } from '../common/units.ts';

/** One patch of a dump. */
export interface Patch {
  readonly name: string;
  /** Its place in the synth's memory, from 0. Absent for one that goes to the edit buffer. */
  readonly slot?: { readonly bank: number; readonly program: number };
  /** The messages that put it in the edit buffer. Absent where that would be a guess. */
  audition?(): Uint8Array[];
}

/** Where a request goes: the device number or global channel, from 0. */
type Unit = number;

export interface Request {
  readonly label: string;
  /** Sent in turn, each when the patches that the one before asked for have come. */
  steps(unit: Unit): Uint8Array[][];
  /** Given, each step asks for the next program of this bank. */
  readonly bank?: number;
  /** Given, at least so many stored patches answer a step. With neither, the edit buffer is asked for. */
  readonly patches?: number;
}

export interface Found {
  readonly patch: Patch;
  /** The indexes of the messages that it is made of, ascending. */
  readonly from: readonly number[];
  /** True if its message has fewer bytes than the synth sends. Where there is a checksum, that tells instead. */
  readonly short?: boolean;
  /** True if those messages also write to a place that is in no patch found. */
  readonly spills?: boolean;
}

/** Finds a model's patches among messages. */
export type Layout = (messages: readonly Uint8Array[]) => Found[];

export interface Model {
  readonly name: string;
  readonly layouts: readonly Layout[];
  readonly requests: readonly Request[];
  /** Given, requests and dumps need a number that is set on the synth. */
  readonly unit?: {
    readonly label: string;
    /** How its panel shows unit 0. */
    readonly first: number;
    /** The index of the byte that holds it in a dump, which no checksum covers, and that byte for unit 0. */
    readonly byte: readonly [at: number, base: number];
    /** True if it is the channel that the synth plays on. */
    readonly isChannel?: boolean;
  };
  /** The silence that it needs on the wire after each message that is for it, where a source gives one. */
  readonly pace?: { readonly gap: Millis; isFor(message: Uint8Array): boolean };
  /** True if its memory has several banks. */
  readonly banked?: boolean;
  /** The bank select that chooses a bank. Absent where there is only one, or the maker's numbers are not known. */
  bankSelect?(bank: number): { bankMsb?: number; bankLsb?: number };
  /** What its owner must know to request or send a dump. */
  readonly note?: string;
}
