import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/solvers/random.js';
import { entriesOf, flowShop, solverCalled, times, withSetups } from '../../support/sequencing.js';
import { runSolver } from '../../support/solve.js';

const random = new Random(7);
const dated = () => ({ due: random.below(1500), weight: 1 + random.below(9) });
const commonDate = () => ({ due: 600, weight: 1 + random.below(9), earlinessWeight: 1 + random.below(9) });
const machines = times(8, (index) => ({ id: `M${index}` }));
const anyMachine = () => [
  { alternatives: machines.map(({ id }) => ({ machine: id, duration: 500 + random.below(500) })) },
];

describe.each([
  ['beam-search', 20_000, flowShop(random, 40, 15, 99, { permutation: true })],
  ['iterated-greedy', 1500, flowShop(random, 30, 5, 99, { permutation: true, objective: 'weightedTardiness' }, dated)],
  ['flow-shop-bnb', 10_000, flowShop(random, 40, 15, 99, { permutation: true })],
  ['no-wait-tsp', 10_000, flowShop(random, 120, 20, 99, { noWait: true })],
  [
    'block-search',
    2000,
    withSetups(random, flowShop(random, 40, 1, 99, { objective: 'weightedTardiness' }, dated), 40, 50),
  ],
  ['v-shape-search', 100_000, flowShop(random, 200, 1, 20, { objective: 'earlinessTardiness' }, commonDate)],
  ['ejection-search', 100_000, { machines, jobs: times(60, (job) => ({ id: `J${job}`, operations: anyMachine() })) }],
])('%s', (id, iterationLimit, problem) => {
  const solver = solverCalled(id);
  const run = (options) => runSolver(solver, problem, { iterationLimit, seed: 5, ...options });

  it('repeats exactly with a seed and an iteration limit', () => {
    expect(run().schedule).toEqual(run().schedule);
  });

  it('starts from a stale hint', () => {
    const good = run();
    // Everything at once in a hundredth of the time is invalid, but tells the order, the sides and the machines.
    const squeeze = (time) => 600 + (time - 600) / 100;
    const initial = entriesOf(good).map((entry) => ({
      ...entry,
      start: squeeze(entry.start),
      end: squeeze(entry.end),
    }));
    expect(run({ iterationLimit: 1 }).value).toBeGreaterThan(good.value);
    expect(run({ iterationLimit: 1, initial }).value).toBeLessThanOrEqual(good.value);
    expect(run({ iterationLimit: 1, initial: initial.slice(0, -7) }).schedule).toBeDefined();
  });
});
