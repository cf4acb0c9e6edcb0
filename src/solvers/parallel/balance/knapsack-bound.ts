import type { Solver, Steps } from '../../solver.js';
import { Champion } from '../../support/sequencing/champion.js';
import { WORK_PER_MS } from '../../support/sequencing/iterated-search.js';
import { Packing } from './packing.js';
import { isBalancing, Times } from './times.js';
import { findWeights } from './weights.js';

/** Jobs × machines × makespan, the cost of one round. */
const MOST_ROUND_CELLS = 20_000_000;
const ROUNDS_PER_ATTEMPT = 400;
/** How far a round moves the prices, as a share of their mean. */
const FIRST_STRIDE = 0.01;
const LAST_STRIDE = 0.0001;

function* refutes(packing: Packing, machineCount: number, capacity: number): Generator<number, boolean, void> {
  for (let round = 0; round < ROUNDS_PER_ATTEMPT; round++) {
    for (let machine = 0; machine < machineCount; machine++) {
      packing.fill(machine, capacity);
      if (packing.work < WORK_PER_MS) continue;
      packing.work = 0;
      yield 100;
    }
    if (packing.settle(FIRST_STRIDE * (LAST_STRIDE / FIRST_STRIDE) ** (round / ROUNDS_PER_ATTEMPT))) return true;
  }
  return false;
}

export const knapsackBound: Solver = {
  id: 'knapsack-bound',
  role: 'proof',
  classes: ['R|Mj|Cmax'],
  method: 'Refutes makespans by pricing the jobs and solving a knapsack problem for each machine.',
  guarantee: 'A lower bound, with a greedy schedule.',
  cost: 'O(nmC) a round, for a makespan C.',
  fits: isBalancing,
  suits(instance) {
    const { minDuration, count } = instance.operations;
    return count * minDuration.reduce((sum, time) => sum + time) <= MOST_ROUND_CELLS;
  },
  *run(context): Steps {
    const times = new Times(context.instance);
    const champion = new Champion(context, times);
    champion.submit(times.complete(new Int32Array(times.jobCount).fill(-1)));
    const weight = yield* findWeights(context, times);
    const grains = (score: number) => Math.ceil((score - times.origin) / times.grain);
    const largest = grains(champion.toBeat);
    if (largest * (times.jobCount + 8) > Math.min(context.memoryBudgetBytes, MOST_ROUND_CELLS)) {
      return context.reportMemoryLimit();
    }
    const packing = new Packing(times, weight, largest);
    context.reportPromise(0.3);
    // Capacities from `tooHard` up have resisted; bisect between them and the bound.
    for (let tooHard = largest; ;) {
      const lowest = grains(context.bound);
      tooHard = Math.min(tooHard, grains(champion.toBeat));
      if (lowest >= tooHard) return;
      const capacity = (lowest + tooHard) >> 1;
      if (yield* refutes(packing, times.machineCount, capacity))
        context.raiseBound(times.origin + (capacity + 1) * times.grain);
      else tooHard = capacity;
    }
  },
};
