import type { Ticks } from '../common/units.ts';
import { firstAtOrAfter } from '../common/search.ts';

/** Walks several ascending tick columns as one. Within a tick, earlier columns come first. */
export class Merge {
  private readonly rows: number[];
  /** A binary heap of the columns that have rows left. */
  private readonly heap: number[] = [];

  constructor(
    private readonly columns: readonly Float64Array[],
    from: Ticks,
  ) {
    this.rows = columns.map((ticks) => firstAtOrAfter(ticks, from));
    for (const [column, ticks] of columns.entries())
      if (this.rows[column] < ticks.length) this.heap.push(column);
    for (let at = this.heap.length >> 1; at >= 0; at--) this.sink(at);
  }

  /** The tick of the next row; Infinity at the end. */
  get tick(): Ticks {
    return this.heap.length > 0 ? this.tickOf(this.heap[0]) : Infinity;
  }

  get column(): number {
    return this.heap[0];
  }

  get row(): number {
    return this.rows[this.heap[0]];
  }

  next(): void {
    const { heap } = this;
    if (++this.rows[heap[0]] === this.columns[heap[0]].length) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    this.sink(0);
  }

  private tickOf(column: number): Ticks {
    return this.columns[column][this.rows[column]];
  }

  private precedes(a: number, b: number): boolean {
    return (this.tickOf(a) - this.tickOf(b) || a - b) < 0;
  }

  private sink(from: number): void {
    const { heap } = this;
    for (let at = from, child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (this.precedes(heap[at], heap[child])) return;
      const parent = heap[at];
      heap[at] = heap[child];
      heap[child] = parent;
    }
  }
}
