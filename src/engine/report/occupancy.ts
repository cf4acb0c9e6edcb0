import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { piecesOf } from '../../model/pieces.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { setupSpansOf, type SetupSpan } from '../../model/setup-spans.js';

/** How many of the items, sorted by the key, have a key at or below `time`. */
export function countUpTo<Item>(items: readonly Item[], key: (item: Item) => number, time: number): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const endOf = ({ end }: { end: number }): number => end;

/** Who holds each machine and resource, and when: what the explanations of a valid schedule are read from. */
export class Occupancy {
  /** For each machine, in order of time. */
  readonly work: Piece[][];
  readonly setups: SetupSpan[][];
  /** For each resource, by end. */
  readonly holders: Piece[][];

  constructor(
    readonly instance: Instance,
    readonly schedule: Schedule,
  ) {
    const { machines, resources, operations } = instance;
    this.work = machines.id.map(() => []);
    this.setups = machines.id.map(() => []);
    this.holders = resources.map(() => []);
    const { start, target } = operations.needs;
    for (const piece of piecesOf(instance, schedule)) {
      if (piece.machine !== NO_MACHINE) this.work[piece.machine].push(piece);
      for (let need = start[piece.operation]; need < start[piece.operation + 1]; need++)
        this.holders[target[need]].push(piece);
    }
    for (const pieces of [...this.work, ...this.holders]) pieces.sort((a, b) => a.end - b.end);
    for (const span of setupSpansOf(instance, schedule)) this.setups[span.machine].push(span);
  }

  /** The last piece of another operation that is over by the time this one starts. */
  lastBefore(pieces: readonly Piece[], operation: number): Piece | undefined {
    return pieces[countUpTo(pieces, endOf, this.schedule.start[operation] + 1e-7) - 1];
  }

  /** Of the resources that the operation needs, the one that was given back last before it starts. */
  lastFreedResource(operation: number): { resource: number; holder?: Piece } | undefined {
    const { start, target } = this.instance.operations.needs;
    let last: { resource: number; holder?: Piece } | undefined;
    for (let need = start[operation]; need < start[operation + 1]; need++) {
      const holder = this.lastBefore(this.holders[target[need]], operation);
      if (!last || (holder?.end ?? 0) > (last.holder?.end ?? 0)) last = { resource: target[need], holder };
    }
    return last;
  }
}
