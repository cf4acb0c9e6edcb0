import { Random } from '../../src/solvers/random.js';

/** A random job shop; from 20 × 20 on, no engine proves one optimal within a test. */
export function jobShop(jobCount, machineCount, seed = 1) {
  const random = new Random(seed);
  const machines = Array.from({ length: machineCount }, (_, index) => ({ id: `M${index}` }));
  const jobs = Array.from({ length: jobCount }, (_, index) => {
    const route = machines.map(({ id }) => ({ machine: id, duration: 1 + random.below(99) }));
    random.shuffle(route);
    return { id: `J${index}`, operations: route };
  });
  return { machines, jobs };
}
