import type { Instance } from '../../model/instance.js';
import { earliestTimes } from '../windows.js';
import { rateMachines } from './machine-rates.js';
import type { Allowance, MachineSets } from './machine-sets.js';
import { resourceSources, steadySupply, summedSupply, type Source, type Supply } from './supply.js';

/** Operations that draw on one supply, which the bounds relax to a single machine that may be interrupted. */
export interface Pool {
  /** `exclusive`: operations that each need more than half of a resource. */
  readonly kind: 'machine' | 'machines' | 'resource' | 'exclusive';
  readonly operations: readonly number[];
  /** The least that each of them takes of the supply. */
  readonly work: readonly number[];
  readonly supply: Supply;
  readonly machines: readonly number[];
  /** The work that each machine does in a tick. */
  readonly rates: readonly number[];
  readonly isolated: boolean;
}

const MOST_STRETCHES = 100_000;

export function poolsOf(instance: Instance, { bound, sets, island }: MachineSets, allowance: Allowance): Pool[] {
  const { operations, machines, timelines } = instance;
  const linked = new Set(sets.map((set) => island[set.machines[0]]));
  const pools: Pool[] = [];
  bound.forEach((members, machine) => {
    if (members.length === 0) return;
    const supply = steadySupply(timelines.at(machines.timeline[machine]), 1);
    const work = members.map((operation) => operations.minDuration[operation]);
    const isolated = !linked.has(island[machine]);
    pools.push({ kind: 'machine', operations: members, work, supply, machines: [machine], rates: [1], isolated });
  });
  const mostStretches = MOST_STRETCHES / (1 + sets.length + instance.resources.length);
  for (const set of sets) {
    const { rates, work: rangeWork } = rateMachines(instance, set, bound, allowance);
    const members: number[] = [];
    const work: number[] = [];
    const add = (operation: number, amount: number) => members.push(operation) + work.push(amount);
    set.ranges.forEach((range, index) => range.operations.forEach((operation) => add(operation, rangeWork[index])));
    const rateByHours = new Map<number, number>();
    set.machines.forEach((machine, index) => {
      for (const operation of bound[machine]) add(operation, rates[index] * operations.minDuration[operation]);
      rateByHours.set(machines.timeline[machine], (rateByHours.get(machines.timeline[machine]) ?? 0) + rates[index]);
    });
    const sources = [...rateByHours].map(([hours, rate]) => ({
      timeline: timelines.at(hours),
      rate,
      from: 0,
      to: Infinity,
    }));
    const supply = supplyFor(instance, members, work, sources, mostStretches);
    pools.push({
      kind: 'machines',
      operations: members,
      work,
      supply,
      machines: set.machines,
      rates,
      isolated: set.isolated,
    });
  }
  return [...pools, ...resourcePools(instance, mostStretches)];
}

function resourcePools(instance: Instance, mostStretches: number): Pool[] {
  const { operations, resources, timelines } = instance;
  const { needs, needAmount, minDuration } = operations;
  const { pace } = earliestTimes(instance);
  const lists = () => resources.map(() => ({ operations: [] as number[], work: [] as number[] }));
  const [users, large] = [lists(), lists()];
  for (let operation = 0; operation < operations.count && resources.length > 0; operation++) {
    for (let need = needs.start[operation]; need < needs.start[operation + 1] && minDuration[operation] > 0; need++) {
      const resource = needs.target[need];
      users[resource].operations.push(operation);
      users[resource].work.push(needAmount[need] * minDuration[operation]);
      if (2 * needAmount[need] <= resources[resource].peakCapacity) continue;
      large[resource].operations.push(operation);
      large[resource].work.push(minDuration[operation]);
    }
  }
  const common = { machines: [], rates: [], isolated: false };
  return resources.flatMap((resource, index) => {
    // A resource is of no use while all the machines that need it are off.
    const hours = new Set(users[index].operations.map((operation) => pace.machineHours(operation)));
    const timeline = timelines.both(hours.size === 1 ? [...hours][0] : 0, resource.timeline);
    const pools: Pool[] = [];
    if (users[index].work.length > 0 && resource.peakCapacity > 0) {
      const sources = resourceSources(resource, timeline);
      const supply = supplyFor(instance, users[index].operations, users[index].work, sources, mostStretches);
      pools.push({ kind: 'resource', ...users[index], supply, ...common });
    }
    if (large[index].work.length > 1) {
      pools.push({ kind: 'exclusive', ...large[index], supply: steadySupply(timeline, 1), ...common });
    }
    return pools;
  });
}

/** With shifts, a machine rarely works less than one hour in this many. */
const ELAPSED_PER_WORKED = 8;

function supplyFor(
  instance: Instance,
  members: number[],
  work: number[],
  sources: Source[],
  stretches: number,
): Supply {
  if (sources.length === 1) return steadySupply(sources[0].timeline, sources[0].rate);
  const { end } = earliestTimes(instance);
  const rate = sources.reduce((sum, source) => sum + (source.to === Infinity ? source.rate : 0), 0) || 1;
  const latest = members.reduce((most, operation) => Math.max(most, end[operation]), 0);
  const horizon = latest + (ELAPSED_PER_WORKED * work.reduce((sum, each) => sum + each)) / rate;
  return summedSupply(sources, horizon, stretches);
}

/** The earliest time at which an operation can end, once this much of a supply is used up. */
export function endAfter({ integral }: Instance, supply: Supply, work: number): number {
  const time = supply.timeOf(work);
  return integral ? Math.ceil(time) : time;
}
