import type { Instance } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';

const NONE = -1;

/** The pieces placed so far, linked by operation in the order of placing. */
export class PieceLog {
  count = 0;
  private readonly mode: number[] = [];
  private readonly start: number[] = [];
  private readonly end: number[] = [];
  private readonly next: number[] = [];
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly splits: boolean;

  constructor(private readonly instance: Instance) {
    this.first = new Int32Array(instance.operations.count);
    this.splits = instance.features.has('splitting');
    this.last = new Int32Array(instance.operations.count);
  }

  clear(): void {
    this.count = 0;
    this.first.fill(NONE);
  }

  /** Work that carries on from a piece joins it. Unless the work is split, only the last piece can be that one. */
  add(operation: number, mode: number, start: number, end: number): void {
    const from = this.splits || this.first[operation] === NONE ? this.first[operation] : this.last[operation];
    for (let piece = from; piece !== NONE; piece = this.next[piece]) {
      if (this.end[piece] !== start || this.mode[piece] !== mode) continue;
      this.end[piece] = end;
      return;
    }
    const piece = this.count++;
    this.mode[piece] = mode;
    this.start[piece] = start;
    this.end[piece] = end;
    this.next[piece] = NONE;
    if (this.first[operation] === NONE) this.first[operation] = piece;
    else this.next[this.last[operation]] = piece;
    this.last[operation] = piece;
  }

  isCut(operation: number): boolean {
    return this.first[operation] !== NONE && this.next[this.first[operation]] !== NONE;
  }

  /** By operation, and within one by start. */
  pieces(): Piece[] {
    const all: Piece[] = [];
    this.first.forEach((first, operation) => {
      const own: Piece[] = [];
      for (let piece = first; piece !== NONE; piece = this.next[piece]) {
        own.push({
          operation,
          machine: this.instance.modes.machine[this.mode[piece]],
          start: this.start[piece],
          end: this.end[piece],
        });
      }
      for (const piece of own.sort((a, b) => a.start - b.start)) all.push(piece);
    });
    return all;
  }

  /**
   * When work on the next operation may begin, so that at `lotLength` a lot it never overtakes the lots of `giver`.
   * The work runs from `fromLots` to `toLots` lots done. Within a piece both times are linear, so its ends decide.
   */
  lotsAllow(giver: number, fromLots: number, toLots: number, lotLength: number): number {
    const { jobs, operations, modes } = this.instance;
    const lots = jobs.transferLots[operations.job[giver]];
    const firstLot = Math.ceil(fromLots - 1e-9) + 1;
    const lastLot = Math.ceil(toLots - 1e-9);
    let earliest = -Infinity;
    for (let piece = this.first[giver], done = 0; piece !== NONE; piece = this.next[piece]) {
      const pace = modes.duration[this.mode[piece]] / lots;
      const reached = this.next[piece] === NONE ? lots : done + (this.end[piece] - this.start[piece]) / pace;
      const low = Math.max(firstLot, Math.floor(done + 1e-9) + 1);
      const high = Math.min(lastLot, Math.floor(reached + 1e-9));
      const lot = pace > lotLength ? high : low;
      if (low <= high)
        earliest = Math.max(earliest, this.start[piece] + (lot - done) * pace - (lot - 1 - fromLots) * lotLength);
      done = reached;
    }
    return earliest;
  }
}
