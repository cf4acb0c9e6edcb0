import { changeover, NO_MACHINE, OPEN } from '../../../model/instance.js';
import type { Flow, Hold } from '../../../model/primitives.js';
import type { Shop } from '../shop.js';
import type { UnitSet, UnitSets } from './pools.js';

/** How many operations of a work centre stand for what may come before another there. */
const SETUP_SAMPLE = 12;
/** The share of a batch's room that is taken to be used. */
const BATCH_FILL = 0.75;

/** What a stage takes of a set of units, in working ticks. */
export interface Use {
  readonly set: UnitSet;
  readonly work: number;
  /** Beside that: the setups that work of the same family before it would save. */
  readonly avoidable: number;
}

/** The operations of a job that are equally far along its route, and so may run side by side. */
export interface Stage {
  readonly nodes: number[];
  readonly uses: Use[];
  /** Of materials and, numbered after them, of the links between jobs. */
  readonly consumes: Flow[];
  readonly produces: Flow[];
  /** Those of its longest operation. */
  duration: number;
  timeline: number;
  release: number;
  lag: number;
}

interface Routing {
  readonly set: UnitSet | undefined;
  readonly quickest: number;
  readonly machine: number;
  readonly duration: number;
  readonly sample: number[];
}

/** By job: a chain of stages for the work that is still to do. Notes their work in the sets. */
export function stagesOf(shop: Shop, sets: UnitSets, horizon: number): Stage[][] {
  const { jobs, operations, materials, timelines, machines } = shop.instance;
  const routings = routingsOf(shop, sets, horizon);
  const depth = new Int32Array(operations.count).fill(-1);
  const chains = Array.from(jobs.routing, (): Stage[] => []);
  const { start, target } = operations.predecessors;
  for (let node = 0; node < operations.count; node++) {
    if (shop.isFact[node] === 1) continue;
    const chain = chains[shop.job[node]];
    let release = shop.isPinned(node) ? shop.pinStart[node] : shop.release[node];
    depth[node] = jobs.routing[shop.job[node]] === OPEN ? chain.length : 0;
    for (let link = start[node]; link < start[node + 1]; link++) {
      depth[node] = Math.max(depth[node], depth[target[link]] + 1);
      if (shop.isFact[target[link]] === 1) release = Math.max(release, operations.factEnd[target[link]]);
    }
    const routing = routings.get(operations.modeStart[node])!;
    const demand = shop.demands.of(node, routing.quickest);
    const { machine, duration } = routing;
    const timeline = timelines.indexOfBoth(machine === NO_MACHINE ? 0 : machines.timeline[machine], demand.timeline);
    const stage = (chain[depth[node]] ??= {
      nodes: [],
      uses: [],
      consumes: [],
      produces: [],
      duration,
      timeline,
      release,
      lag: shop.minLag[node],
    });
    if (duration > stage.duration) Object.assign(stage, { duration, timeline, release });
    stage.nodes.push(node);
    stage.consumes.push(...demand.consumes);
    stage.produces.push(...operations.produces[node]);
    for (const use of duration > 0 ? usesOf(shop, sets, node, routing) : []) {
      use.set.work += use.work + use.avoidable / 2;
      use.set.timelines.add(timeline);
      stage.uses.push(use);
    }
  }
  chains.forEach((chain, job) => {
    for (let link = jobs.predecessors.start[job]; link < jobs.predecessors.start[job + 1]; link++) {
      const last = chains[jobs.predecessors.target[link]].at(-1);
      if (!last || chain.length === 0) continue;
      last.produces.push({ material: materials.length + link, amount: 1 });
      chain[0].consumes.push({ material: materials.length + link, amount: 1 });
    }
  });
  return chains;
}

/** By first mode. Work is taken to spread over its machines so that each has it for equally long. */
function routingsOf(shop: Shop, sets: UnitSets, horizon: number): Map<number, Routing> {
  const { operations, modes, machines, timelines } = shop.instance;
  const openTime = Float64Array.from(machines.timeline, (index) => timelines.at(index).workBefore(horizon));
  const samples = new Map<UnitSet | undefined, number[]>();
  const routings = new Map<number, Routing>();
  for (let node = 0; node < operations.count; node++) {
    const first = operations.modeStart[node];
    if (shop.isFact[node] === 1) continue;
    if (!routings.has(first)) {
      const times = new Map<number, number>();
      let quickest = first;
      for (let mode = first; mode < operations.modeEnd[node]; mode++) {
        times.set(modes.machine[mode], Math.min(times.get(modes.machine[mode]) ?? Infinity, modes.duration[mode]));
        if (modes.duration[mode] < modes.duration[quickest]) quickest = mode;
      }
      const units = [...times.keys()].sort((a, b) => a - b);
      const set = units[0] === NO_MACHINE ? undefined : sets.of(units);
      const machine = units.reduce((best, own) => (openTime[own] > openTime[best] ? own : best));
      const duration = times.size / [...times.values()].reduce((pace, time) => pace + 1 / time, 0);
      if (!samples.has(set)) samples.set(set, []);
      routings.set(first, { set, quickest, machine, duration, sample: samples.get(set)! });
    }
    const { sample } = routings.get(first)!;
    if (sample.length < SETUP_SAMPLE) sample.push(node);
  }
  return routings;
}

function usesOf(shop: Shop, sets: UnitSets, node: number, routing: Routing): Use[] {
  const { operations, machines, resources, skills } = shop.instance;
  const { set, machine, duration, sample } = routing;
  const { holds, seats } = shop.demands.of(node, routing.quickest);
  const useOf = (members: ArrayLike<number>, amount: number, work: number, avoidable = 0): Use => {
    const share = amount / resources[members[0]].amountScale;
    const units = Array.from(members, (resource) => machines.count + resource).sort((a, b) => a - b);
    return { set: sets.of(units), work: share * work, avoidable: share * avoidable };
  };
  const uses = holds.map(({ resource, amount }) => useOf([resource], amount, duration));
  for (const { skill, amount } of seats)
    if (skills[skill].members.length > 0) uses.push(useOf(skills[skill].members, amount, duration));
  if (!set) return uses;
  const table = machines.setups[machine];
  const setupAfter = (other: number) => (table ? changeover(operations, table, operations.family[other], node) : 0);
  const least = setupAfter(node);
  const avoidable = Math.max(sample.reduce((sum, other) => sum + setupAfter(other), 0) / sample.length - least, 0);
  const share = shop.takesBatches(machine)
    ? Math.min(operations.size[node] / (BATCH_FILL * machines.batchCapacity[machine]), 1)
    : 1;
  uses.push({ set, work: share * (duration + least), avoidable: share * avoidable });
  const crew: readonly Hold[] = table ? machines.crew[machine] : [];
  return [...uses, ...crew.map(({ resource, amount }) => useOf([resource], amount, least, avoidable))];
}
