import { remembered } from '../../../model/memo.js';
import type { Shop } from '../shop.js';
import type { Periods } from './periods.js';

/** Only so many sets of machines or people are compared with each other: those with the most work. */
const MOST_SETS = 150;
/** A pool whose load is below this share of the bottleneck's is left out. */
const LEAST_LOAD = 0.15;

/** Work that any of some units can do. Machines are units from 0, and resources follow them. */
export interface UnitSet {
  readonly units: readonly number[];
  /** On which its users work. */
  readonly timelines: Set<number>;
  work: number;
  /** The pools that hold all its units. */
  readonly pools: number[];
}

export interface Pool {
  /** By period. */
  readonly capacity: Float64Array;
  /** How many operations it takes at once, roughly. */
  readonly breadth: number;
  /** As a share of the bottleneck's. */
  readonly load: number;
}

/**
 * Turns the sets that operations choose from into pools of capacity. Work counts against every pool that holds its set,
 * which is Hall's condition for the sets that occur: one machine within its work centre, a rare skill within a common one.
 */
export class UnitSets {
  private readonly sets = new Map<string, UnitSet>();

  constructor(private readonly shop: Shop) {}

  of(units: readonly number[]): UnitSet {
    return remembered(this.sets, units.join(), () => ({ units, timelines: new Set(), work: 0, pools: [] }));
  }

  /** Call it once, when all work is noted. It fills in each set's `pools`. */
  pools(periods: Periods): Pool[] {
    const used = [...this.sets.values()].filter(({ work }) => work > 0).sort((a, b) => b.work - a.work);
    const candidates = [...new Set([...this.connected(used), ...used.slice(0, MOST_SETS)])].map(({ units }) => {
      const members = new Set(units);
      const users = used.filter((set) => set.units.every((unit) => members.has(unit)));
      const capacity = this.capacityOf(units, new Set(users.flatMap(({ timelines }) => [...timelines])), periods);
      const room = capacity.reduce((sum, own) => sum + own, 0);
      const load = users.reduce((sum, { work }) => sum + work, 0) / Math.max(room, 1);
      return { users, capacity, load, breadth: Math.max(room / periods.worked[periods.count], 1) };
    });
    const highest = candidates.reduce((most, { load }) => Math.max(most, load), 0);
    return candidates
      .filter(({ load }) => load >= LEAST_LOAD * highest)
      .map(({ users, capacity, breadth, load }, pool) => {
        for (const set of users) set.pools.push(pool);
        return { capacity, breadth, load: load / highest };
      });
  }

  /** The unions of sets that overlap. */
  private connected(sets: readonly UnitSet[]): UnitSet[] {
    const { machines, resources } = this.shop.instance;
    const parent = Array.from({ length: machines.count + resources.length }, (_, unit) => unit);
    const rootOf = (unit: number) => {
      while (parent[unit] !== unit) unit = parent[unit] = parent[parent[unit]];
      return unit;
    };
    for (const { units } of sets) for (const unit of units) parent[rootOf(unit)] = rootOf(units[0]);
    const groups = parent.map((): number[] => []);
    parent.forEach((_, unit) => groups[rootOf(unit)].push(unit));
    return groups.filter(({ length }) => length > 1).map((units) => this.of(units));
  }

  private capacityOf(units: readonly number[], timelines: Set<number>, periods: Periods): Float64Array {
    const { instance } = this.shop;
    const { machines, resources } = instance;
    const { edges } = periods;
    const capacity = new Float64Array(periods.count);
    for (const unit of units) {
      if (unit < machines.count) {
        const open = periods.open(machines.timeline[unit]);
        let busy = instance.timelines.at(machines.timeline[unit]).workBefore(machines.readyAt[unit]);
        for (let at = 0; at < periods.count; busy = Math.max(busy - open[at++], 0))
          capacity[at] += Math.max(open[at] - busy, 0);
        continue;
      }
      const { timeline, capacityFrom, capacity: steps, amountScale } = resources[unit - machines.count];
      // People are of no use while the machines stand.
      const opens = [...timelines].map((own) => periods.open(instance.timelines.indexOfBoth(own, timeline)));
      for (let at = 0, step = 0; at < periods.count; at++) {
        while (capacityFrom[step + 1] <= edges[at]) step++;
        const open = opens.reduce((most, own) => Math.max(most, own[at]), 0);
        capacity[at] += (steps[step] / amountScale) * open;
      }
    }
    return capacity;
  }
}
