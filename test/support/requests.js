// Requests of known shapes and sizes, for the service's tests and benchmarks.
export const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Draws whole numbers from `least` to `most`, the same for the same seed. */
export function drawFrom(seed) {
  let state = seed * 7919 + 12_345;
  return (least, most) => least + ((state = (state * 48_271) % 2_147_483_647) % (most - least + 1));
}

const machinesOf = (count) => range(count, (machine) => ({ id: `M${machine}` }));

/** F2||Cmax, which Johnson's rule solves at once. */
export function twoMachineFlow(jobs = 10, seed = 1) {
  const draw = drawFrom(seed);
  const route = () => range(2, (machine) => ({ machine: `M${machine}`, duration: draw(1, 99) }));
  return { machines: machinesOf(2), jobs: range(jobs, (job) => ({ id: `J${job}`, operations: route() })) };
}

/** From 20 by 20 on, nobody proves these in minutes, so a search on one lasts until it is stopped. */
export function jobShop(jobs = 20, machines = 20, seed = 1) {
  const draw = drawFrom(seed);
  const route = () =>
    range(machines, (machine) => ({ machine, rank: draw(0, 1e6) }))
      .sort((first, second) => first.rank - second.rank)
      .map(({ machine }) => ({ machine: `M${machine}`, duration: draw(1, 99) }));
  return { machines: machinesOf(machines), jobs: range(jobs, (job) => ({ id: `J${job}`, operations: route() })) };
}

export const QUICK = { problem: twoMachineFlow() };
export const lasting = (timeLimitMs = 120_000) => ({ problem: jobShop(), options: { timeLimitMs } });
