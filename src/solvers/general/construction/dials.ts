import type { Random } from '../../random.js';
import type { Costs } from '../costs.js';
import type { Shop } from '../shop.js';

/** The settings of a construction. Each is a first value, the least, the most and a typical step. */
const DIALS = {
  /** The exponent of an operation's own duration, and of its job's remaining work, in its priority. */
  ownWork: [0.1, -1, 1.5, 0.3],
  workLeft: [0.9, -2, 2, 0.3],
  /** The exponent that turns loads into prices. */
  bottleneck: [2, 0, 12, 2],
  /** The logarithm of the look-ahead, in mean operations. */
  lookAhead: [2, -2, 8, 1],
  /** Lead time as a multiple of the work left. */
  leadTime: [2, 0, 12, 1],
  /** How far the most loaded machines come first for a resource that several want. */
  keepBusy: [0.5, -4, 20, 2],
  setupAversion: [1, 0, 30, 1.5],
  loadWeight: [0.5, 0, 12, 1],
  /** Above 0: see `Policy.patient`. */
  patience: [-0.5, -1, 1, 0.5],
  /** How unsure a job's completion is taken to be when jobs are ranked, in mean operations. */
  blur: [3, 0, 30, 2],
  /** How much earlier than their rank suggests jobs are taken to end, in mean operations. */
  bias: [0, -20, 20, 2],
  /** The rough cut's `Allowances`. */
  efficiency: [1, 0.7, 1.3, 0.012],
  queueing: [0.7, 0, 3, 0.15],
  setupShare: [0.5, 0, 1, 0.1],
  risk: [0.15, 0, 1, 0.1],
} as const;

export type Dials = Record<keyof typeof DIALS, number>;
export type Dial = keyof Dials;

/** Settings to begin with, the likeliest to do well on this objective first. */
export function firstDials(shop: Shop, costs: Costs): Dials[] {
  const usual = Object.fromEntries(Object.entries(DIALS).map(([name, [first]]) => [name, first as number])) as Dials;
  const longestFirst = { ...usual, ownWork: 0, workLeft: -1, bottleneck: 0, lookAhead: 8 };
  const byDate = { ...usual, ownWork: 0, workLeft: 0, lookAhead: 0, leadTime: 1 };
  const packing = { ...longestFirst, patience: 1, lookAhead: 2 };
  const { sole, terms } = shop.instance.objective;
  if (sole === 'machinesUsed') return [packing, { ...byDate, patience: 1 }];
  if (sole === 'totalSetup') return [{ ...usual, setupAversion: 30, patience: 1 }, byDate, packing];
  if (sole === 'makespan') return [longestFirst, byDate, packing, usual];
  return costs.maxTerms.length === terms.length ? [byDate, usual, longestFirst] : [usual, byDate, longestFirst];
}

export function turnDials(dials: Dials, names: readonly Dial[], random: Random): Dials {
  const turned = { ...dials };
  for (let turns = 1 + random.below(3); turns > 0; turns--) {
    const name = names[random.below(names.length)];
    const [, least, most, step] = DIALS[name];
    turned[name] = Math.min(Math.max(turned[name] + step * 3 * (random.next() - random.next()), least), most);
  }
  return turned;
}
