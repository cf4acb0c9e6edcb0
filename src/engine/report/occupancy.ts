import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { piecesOf } from '../../model/pieces.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { setupSpansOf, type SetupSpan } from '../../model/setup-spans.js';
import { countBelow, orderBy } from '../../model/sort.js';
import { FreeAmount } from './free-amount.js';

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

/** The last of the items, sorted by end, that is over by `time`. */
export const lastOverBy = <Item extends { end: number }>(items: readonly Item[], time: number): Item | undefined =>
  items[countUpTo(items, endOf, time + 1e-7) - 1];

/** Gives the ends too, in which a search is many times quicker than among scattered objects. */
function sortByEnd(pieces: Piece[]): Float64Array {
  const unsorted = pieces.slice();
  const ends = new Float64Array(pieces.length);
  unsorted.forEach(({ end }, index) => (ends[index] = end));
  const order = orderBy(ends);
  const sortedEnds = new Float64Array(pieces.length);
  order.forEach((index, place) => {
    pieces[place] = unsorted[index];
    sortedEnds[place] = ends[index];
  });
  return sortedEnds;
}

export interface Shortage {
  resource: number;
  until: number;
  /** The work that gave the resource back then; undefined where its capacity rose. */
  holder?: Piece;
}

/** Who holds each machine and resource, and when: what the explanations of a valid schedule are read from. */
export class Occupancy {
  /** For each machine, in order of time. */
  readonly work: Piece[][];
  readonly setups: SetupSpan[][];
  private readonly workEnds: Float64Array[];
  /** For each resource, by end. */
  private readonly holders: Piece[][];
  private readonly freeAmounts: FreeAmount[] = [];
  /** For each operation that is cut, by start. */
  private readonly cut = new Map<number, Piece[]>();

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
    for (const pieces of this.holders) sortByEnd(pieces);
    this.workEnds = this.work.map(sortByEnd);
    for (const span of setupSpansOf(instance, schedule)) this.setups[span.machine].push(span);
    for (const piece of schedule.pieces ?? []) {
      if (!this.cut.get(piece.operation)?.push(piece)) this.cut.set(piece.operation, [piece]);
    }
    for (const [operation, pieces] of this.cut) {
      const leads = ({ machine }: Piece) => Number(machine === schedule.machine[operation]);
      pieces.sort((a, b) => a.start - b.start || leads(b) - leads(a));
    }
  }

  /** By start. An operation that is not cut is one piece, pauses included. */
  piecesOf(operation: number): readonly Piece[] {
    const { start, end, machine } = this.schedule;
    return (
      this.cut.get(operation) ?? [
        { operation, machine: machine[operation], start: start[operation], end: end[operation] },
      ]
    );
  }

  /** The working ticks of the changeover just before the piece. */
  setupBefore({ operation, machine, start }: Piece): number {
    const setup = lastOverBy(this.setups[machine], start);
    if (setup?.operation !== operation) return 0;
    return setup.end > (this.workBefore(machine, start)?.end ?? 0) ? setup.duration : 0;
  }

  /** The machine's last piece that is over by `time`. */
  workBefore(machine: number, time: number): Piece | undefined {
    return this.work[machine][countBelow(this.workEnds[machine], time + 1e-7) - 1];
  }

  /** Of the resources that the piece needs, the one that was short last between `since` and its start. */
  lastShortage({ operation, start }: Piece, since: number): Shortage | undefined {
    const { needs, needAmount } = this.instance.operations;
    let last: Shortage | undefined;
    for (let need = needs.start[operation]; need < needs.start[operation + 1]; need++) {
      const resource = needs.target[need];
      this.freeAmounts[resource] ??= new FreeAmount(this.instance, resource, this.holders[resource]);
      const until = this.freeAmounts[resource].shortUntil(needAmount[need], since, start);
      if (until <= (last?.until ?? -Infinity)) continue;
      const holder = lastOverBy(this.holders[resource], until);
      last = { resource, until, holder: holder && holder.end >= until - 1e-7 ? holder : undefined };
    }
    return last;
  }
}
