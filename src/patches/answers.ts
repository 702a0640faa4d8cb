import { failsChecksum } from './checksums.ts';
import type { Found, Model, Patch, Request } from './model.ts';
import { patchesOf } from './read.ts';

/** Sorts what comes back from a request into the patches that were asked for, and the rest. */
export class Answers {
  readonly patches: Patch[] = [];
  /** How many of the request's steps have been answered. */
  step = 0;
  private readonly accepted: Uint8Array[] = [];
  /** What has come since the last whole answer. */
  private pending: Uint8Array[] = [];
  /** No answer has the same bytes as another, or as a request, so one that does is a repeat or an echo. */
  private readonly seen;

  constructor(
    private readonly model: Model,
    private readonly request: Request,
    private readonly steps: readonly Uint8Array[][],
  ) {
    this.seen = new Set(steps.flat().map(String));
  }

  get complete(): boolean {
    return this.step === this.steps.length;
  }

  /** Whether something has come that is not a whole answer. */
  get faulty(): boolean {
    return this.pending.length > 0;
  }

  get messages(): Uint8Array[] {
    return [...this.accepted, ...this.pending];
  }

  /** Returns whether this message ends a step's answer. */
  add(message: Uint8Array): boolean {
    const key = String(message);
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    this.pending.push(message);
    const sound = this.pending.filter((own) => !failsChecksum(own));
    const found = patchesOf(this.model, sound).filter((own) => this.isAskedFor(own));
    if (found.length < (this.request.patches ?? 1)) return false;
    const used = new Set(found.flatMap(({ from }) => from));
    this.accepted.push(...sound.filter((_, at) => used.has(at)));
    this.patches.push(...found.map(({ patch }) => patch));
    this.pending = [];
    this.step++;
    return true;
  }

  private isAskedFor({ patch: { slot }, short }: Found): boolean {
    const { bank, patches } = this.request;
    if (short) return false;
    if (patches) return slot !== undefined;
    return bank === undefined ? !slot : slot?.bank === bank && slot.program === this.step;
  }
}
