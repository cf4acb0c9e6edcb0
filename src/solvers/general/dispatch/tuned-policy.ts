import { NO_MACHINE, workingTime } from '../../../model/instance.js';
import type { Random } from '../../random.js';
import type { Costs } from '../costs.js';
import type { Shop } from '../shop.js';
import { policyOf, type Policy } from './policy.js';
import { remaining } from './rules.js';

/**
 * The dials of a family of rules around apparent tardiness cost, with work priced by how loaded its machines and
 * resources are (Morton and Pentico's bottleneck dynamics). Each is a first value, the least, the most and a step.
 */
const DIALS = {
  /** The exponent of an operation's own duration, and of its job's remaining work, in its priority. */
  ownWork: [0.1, -1, 1.5, 0.3],
  workLeft: [0.9, -2, 2, 0.3],
  /** The exponent that turns loads into prices. */
  bottleneck: [2, 0, 12, 2],
  /** The logarithm of the look-ahead, in mean operations. */
  lookAhead: [2, -2, 8, 0.7],
  /** Lead time as a multiple of the work left. */
  leadTime: [2, 0, 12, 1],
  setupAversion: [1, 0, 20, 1],
  thrift: [0.5, 0, 8, 0.7],
  /** Above 0: see `Policy.patient`. */
  patience: [-0.5, -1, 1, 0.5],
} as const;

export type Dials = Record<keyof typeof DIALS, number>;
const NAMES = Object.keys(DIALS) as (keyof Dials)[];

/** Settings to begin with, the likeliest to do well on this objective first. */
export function firstDials(shop: Shop, costs: Costs): Dials[] {
  const usual = Object.fromEntries(NAMES.map((name) => [name, DIALS[name][0] as number])) as Dials;
  const longestFirst = { ...usual, ownWork: 0, workLeft: -1, bottleneck: 0, lookAhead: 8 };
  const byDate = { ...usual, ownWork: 0, workLeft: 0, lookAhead: 0, leadTime: 1 };
  const packing = { ...longestFirst, patience: 1, lookAhead: 2 };
  const { sole, terms } = shop.instance.objective;
  if (sole === 'machinesUsed') return [packing, { ...byDate, patience: 1 }];
  if (sole === 'totalSetup') return [{ ...usual, setupAversion: 20, patience: 1 }, byDate, packing];
  if (sole === 'makespan') return [longestFirst, byDate, packing, usual];
  return costs.maxTerms.length === terms.length ? [byDate, usual, longestFirst] : [usual, byDate, longestFirst];
}

export function turnDials(dials: Dials, random: Random): Dials {
  const turned = { ...dials };
  for (let turns = 1 + random.below(3); turns > 0; turns--) {
    const name = NAMES[random.below(NAMES.length)];
    const [, least, most, step] = DIALS[name];
    turned[name] = Math.min(Math.max(turned[name] + step * 3 * (random.next() - random.next()), least), most);
  }
  return turned;
}

export class PolicyMaker {
  /** By node: the load of the most loaded thing that it needs, where the shop's bottleneck has 1. */
  private readonly load: Float64Array;
  /** By node: the logarithm of its job's cost per tick, and when it would have to start with the shop to itself. */
  private readonly importance: Float64Array;
  private readonly date: Float64Array;
  private readonly timeLeft: Float64Array;

  constructor(
    private readonly shop: Shop,
    costs: Costs,
  ) {
    const { jobs } = shop.instance;
    const typical = costs.coarseStep / shop.meanDuration;
    const date = jobs.due.map((due, job) => {
      const curve = jobs.cost[job];
      const hurts = costs.lateRate[job] + costs.lateFee[job] > 0 || costs.maxTerms.length > 0;
      if (costs.completionRate[job] > 0 || shop.instance.objective.sole === 'makespan') return 0;
      return Math.min(hurts ? due : Infinity, curve ? curve.time[0] : Infinity);
    });
    const rate = jobs.due.map((_, job) => {
      const late = Math.max(date[job], 0) + 1e3 * shop.meanDuration;
      const slope = date[job] === Infinity ? 0 : costs.ofJob(job, late + 1) - costs.ofJob(job, late);
      return Math.max(slope + costs.lateFee[job] / shop.meanDuration, costs.maxTerms.length > 0 ? typical : 1e-3 * typical);
    });
    // A job that others wait for inherits their dates and rates.
    for (const job of jobs.topologicalOrder.toReversed()) {
      let work = 0;
      for (let node = jobs.firstOperation[job]; node < jobs.firstOperation[job + 1]; node++) work += shop.minDuration[node];
      for (let link = jobs.predecessors.start[job]; link < jobs.predecessors.start[job + 1]; link++) {
        const before = jobs.predecessors.target[link];
        date[before] = Math.min(date[before], date[job] - work);
        rate[before] = Math.max(rate[before], rate[job]);
      }
    }
    const far = date.reduce((latest, own) => (own < Infinity ? Math.max(latest, own) : latest), 0) + shop.meanDuration * shop.nodeCount;
    this.timeLeft = remaining(shop, (node) => shop.minDuration[node] + shop.minLag[node]);
    const limit = shop.latestEnd.map((end, node) => end + this.timeLeft[node] - shop.minDuration[node]);
    this.date = limit.map((hard, node) => Math.min(hard, date[shop.job[node]], far));
    this.importance = limit.map((hard, node) => Math.log(rate[shop.job[node]] + (hard < Infinity ? 20 * typical : 0)));
    this.load = loadsOf(shop);
  }


  policyFor(dials: Dials): Policy {
    const { shop, importance, timeLeft, load } = this;
    const { minDuration, meanDuration } = shop;
    const pricedLeft = remaining(shop, (node) => minDuration[node] * (load[node] ** dials.bottleneck + 0.02));
    const key = new Float64Array(shop.nodeCount);
    const slackUntil = new Float64Array(shop.nodeCount);
    for (let node = 0; node < shop.instance.operations.count; node++) {
      const size = dials.ownWork * Math.log(minDuration[node] + 1) + dials.workLeft * Math.log(pricedLeft[node] + 0.01);
      key[node] = size - importance[node];
      slackUntil[node] = this.date[node] - dials.leadTime * timeLeft[node];
    }
    return policyOf(key, {
      slackUntil,
      urgency: Math.exp(-dials.lookAhead) / meanDuration,
      setupAversion: shop.instance.features.has('setups') ? dials.setupAversion / meanDuration : 0,
      patient: dials.patience > 0 && !shop.instance.features.has('nonDelay'),
    });
  }

  /** The least latest start first: the best simple bet for meeting deadlines and pins. */
  byHardDates(): Policy {
    const { latestEnd } = this.shop;
    return policyOf(latestEnd.map((end, node) => (end < Infinity ? end : 2 ** 50 + this.date[node])));
  }
}

function loadsOf(shop: Shop): Float64Array {
  const { instance, minDuration, meanDuration } = shop;
  const { operations, modes, machines, resources } = instance;
  const { needs, needAmount, modeStart, modeEnd } = operations;
  const rangeWork = new Map<number, number>();
  const resourceLoad = new Float64Array(resources.length);
  const period = (meanDuration * operations.count) / Math.max(machines.count, 1);
  const elapsed = (node: number) => {
    const timeline = workingTime(instance, node, modes.machine[modeStart[node]]);
    return minDuration[node] / Math.max(timeline.workBefore(period) / period, 0.05);
  };
  const sample = new Map<number, number>();
  for (let node = 0; node < operations.count; node++) {
    const work = elapsed(node);
    rangeWork.set(modeStart[node], (rangeWork.get(modeStart[node]) ?? 0) + work);
    sample.set(modeStart[node], node);
    for (let need = needs.start[node]; need < needs.start[node + 1]; need++) {
      resourceLoad[needs.target[need]] += (work * needAmount[need]) / (resources[needs.target[need]].peakCapacity || 1);
    }
  }
  // Work spreads over its machines so that all its shares take equally long.
  const machineLoad = new Float64Array(machines.count);
  for (const [first, node] of sample) {
    let pace = 0;
    for (let mode = first; mode < modeEnd[node]; mode++) pace += (minDuration[node] || 1) / (modes.duration[mode] || 1);
    for (let mode = first; mode < modeEnd[node] && modes.machine[mode] !== NO_MACHINE; mode++) {
      machineLoad[modes.machine[mode]] += rangeWork.get(first)! / pace;
    }
  }
  const load = new Float64Array(shop.nodeCount);
  let highest = 1e-9;
  for (let node = 0; node < operations.count; node++) {
    const machine = modes.machine[modeStart[node]];
    load[node] = machine === NO_MACHINE ? 0 : machineLoad[machine];
    for (let need = needs.start[node]; need < needs.start[node + 1]; need++) {
      load[node] = Math.max(load[node], resourceLoad[needs.target[need]]);
    }
    highest = Math.max(highest, load[node]);
  }
  return load.map((own) => own / highest);
}
