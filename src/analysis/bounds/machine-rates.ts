import type { Instance } from '../../model/instance.js';
import type { Allowance, MachineSet } from './machine-sets.js';

/** What a tick on each machine of a set counts for, and the least that each of its ranges then uses up. */
export interface Rating {
  rates: number[];
  work: number[];
}

const MOST_ROUNDS = 40;

/**
 * Any rates give a valid bound. Speeds are the best for uniform machines; for unrelated ones, raising the rates of
 * overloaded machines climbs towards the linear programming bound.
 */
export function rateMachines(
  instance: Instance,
  set: MachineSet,
  bound: readonly number[][],
  allowance: Allowance,
): Rating {
  const { modes, operations } = instance;
  const { machines, ranges } = set;
  const place = new Int32Array(instance.machines.count);
  machines.forEach((machine, index) => (place[machine] = index));
  const shortest = ranges.map((range) => operations.minDuration[range.operations[0]]);
  const fixed = machines.map((machine) => bound[machine].reduce((sum, each) => sum + operations.minDuration[each], 0));
  const size = ranges.reduce((sum, { firstMode, lastMode }) => sum + lastMode - firstMode + 4, place.length);
  const merit = ({ rates, work }: Rating) =>
    (work.reduce((sum, each, index) => sum + each * ranges[index].operations.length, 0) +
      rates.reduce((sum, rate, index) => sum + rate * fixed[index], 0)) /
    rates.reduce((sum, rate) => sum + rate);

  let best: Rating = { rates: machines.map(() => 1), work: shortest };
  const own = new Float64Array(machines.length);
  const ideal = new Float64Array(machines.length);
  ranges.forEach(({ firstMode, lastMode }, index) => {
    for (let mode = firstMode; mode <= lastMode; mode++) {
      own[place[modes.machine[mode]]] += modes.duration[mode];
      ideal[place[modes.machine[mode]]] += shortest[index];
    }
  });
  if (own.every((total, index) => total === ideal[index])) return best;

  let rates = machines.map((_, index) => (own[index] > 0 ? ideal[index] / own[index] : 1));
  for (
    let round = 0;
    round === 0 ? set.isolated || allowance.left > 0 : round < MOST_ROUNDS && allowance.left > 0;
    round++
  ) {
    allowance.left -= size;
    const load = fixed.slice();
    const work = ranges.map((range) => assignCheapest(instance, range, place, rates, load));
    if (merit({ rates, work }) > merit(best) * (1 + 1e-9)) best = { rates, work };
    const mean = load.reduce((sum, each) => sum + each) / load.length;
    rates = rates.map((rate, index) => rate * (1 + Math.min(1, load[index] / mean - 1) / (round + 3)));
  }
  return best;
}

function assignCheapest(
  { modes }: Instance,
  { firstMode, lastMode, operations }: MachineSet['ranges'][number],
  place: Int32Array,
  rates: number[],
  load: number[],
): number {
  let least = Infinity;
  let cheapest = firstMode;
  for (let mode = firstMode; mode <= lastMode; mode++) {
    const work = rates[place[modes.machine[mode]]] * modes.duration[mode];
    if (work >= least) continue;
    least = work;
    cheapest = mode;
  }
  load[place[modes.machine[cheapest]]] += modes.duration[cheapest] * operations.length;
  return least;
}
