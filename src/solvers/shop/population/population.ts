import type { Random } from '../../random.js';
import type { ShopGraph } from '../graph/graph.js';
import type { Layout } from '../graph/layout.js';
import { orderByKeys, type Selection } from '../graph/selection.js';
import { nodes } from '../graph/nodes.js';

const { machinePrevious, end, tail, modeOf, order } = nodes;

/** The least distance between members at the outset, as a share of the distance between unrelated selections. */
const FIRST_RADIUS = 0.45;
/** What another machine counts for, in places on the same one. */
const TRANSFER_DISTANCE = 4;

/** A selection as the population keeps it, and as threads send it to each other. All arrays are by operation. */
export interface Member<Outcome> {
  readonly outcome: Outcome;
  readonly mode: Int32Array;
  /** A time that rises along every arc, such as the middle of its window. */
  readonly time: Float64Array;
  /** Its place on its machine. */
  readonly rank: Int32Array;
}

/** The selection in the graph, whose ends and tails must be up to date. */
export function memberOf<Outcome>(graph: ShopGraph, outcome: Outcome): Member<Outcome> {
  const mode = modeOf.slice(0, graph.operationCount);
  const rank = new Int32Array(mode.length);
  const time = new Float64Array(mode.length);
  for (const node of order.subarray(0, graph.size)) {
    if (node >= mode.length) continue;
    time[node] = end[node] - tail[node];
    const previous = machinePrevious[node];
    if (previous < mode.length) rank[node] = rank[previous] + 1;
  }
  return { outcome, mode, time, rank };
}

/**
 * Good selections that are kept apart by a distance which shrinks to nothing as time runs out, so that the search explores
 * first and converges last (Constantino and Segura, 2022).
 */
export class Population<Outcome> {
  private readonly members: Member<Outcome>[] = [];
  /** The mean distance between the first members. */
  private spread = 0;
  /** How many arrivals in a row were members already. */
  private repeats = 0;

  constructor(
    private readonly layout: Layout,
    private readonly capacity: number,
    private readonly costOf: (outcome: Outcome) => number,
    private readonly random: Random,
  ) {}

  get isFull(): boolean {
    return this.members.length >= this.capacity;
  }

  /** Children keep finding members again, so a new population will do better. */
  get isSpent(): boolean {
    return this.repeats > 2 * this.capacity;
  }

  add(member: Member<Outcome>, progress: number): void {
    const { members } = this;
    const distances = members.map((other) => distanceBetween(member, other));
    if (this.spread === 0 && members.length === this.capacity - 1) {
      this.spread = distances.reduce((sum, distance) => sum + distance, 0) / distances.length;
    }
    this.repeats = distances.includes(0) ? this.repeats + 1 : 0;
    const radius = FIRST_RADIUS * this.spread * (1 - progress);
    const cost = this.costOf(member.outcome);
    const rivals = members.filter((_, index) => distances[index] <= radius);
    if (rivals.some((rival) => this.costOf(rival.outcome) < cost)) return;
    if (rivals.length > 0) {
      // The nearest gives way. Other rivals stay, or the population would need fresh and far worse members.
      members[distances.indexOf(Math.min(...distances))] = member;
    } else if (!this.isFull) members.push(member);
    else {
      const costs = members.map(({ outcome }) => this.costOf(outcome));
      const worst = costs.indexOf(Math.max(...costs));
      if (cost <= costs[worst]) members[worst] = member;
    }
  }

  /** A selection on the path between two members: their times are blended, which keeps every order that they agree on. */
  breed(): Selection {
    const { members, random } = this;
    const index = random.below(members.length);
    const first = members[index];
    const second = members[(index + 1 + random.below(members.length - 1)) % members.length];
    const share = 0.3 + 0.4 * random.next();
    const key = first.time.map((time, operation) => share * time + (1 - share) * second.time[operation]);
    const mode = first.mode.map((own, operation) => (random.next() < share ? own : second.mode[operation]));
    return { order: orderByKeys(this.layout, key), mode };
  }
}

function distanceBetween<Outcome>(first: Member<Outcome>, second: Member<Outcome>): number {
  let distance = 0;
  for (let operation = 0; operation < first.rank.length; operation++) {
    const isAlike = first.mode[operation] === second.mode[operation];
    distance += isAlike ? Math.abs(first.rank[operation] - second.rank[operation]) : TRANSFER_DISTANCE;
  }
  return distance;
}
