import { NO_MACHINE, OPEN, type Instance } from '../../../model/instance.js';
import { MOST_USERS_IN_PAIRS } from './resources.js';

/** Measured at the peak, while the model and the search's arrays both exist. */
export const BYTES_PER_BOOLEAN = 900;

/** What variables, calendars and propagators cost for each mode, counted in Booleans. */
const BOOLEANS_PER_MODE = 8;

/** About how many Booleans the encoding needs, without building it. It stops counting once past `enough`. */
export function sizeOf(instance: Instance, enough = Infinity): number {
  const { jobs, operations, modes, machines, features } = instance;
  const fixed = new Float64Array(machines.count);
  const visits = new Float64Array(machines.count);
  let size = 0;
  for (let operation = 0; operation < operations.count && size <= enough; operation++) {
    const count = operations.modeEnd[operation] - operations.modeStart[operation];
    const lots = features.has('calendars') ? jobs.transferLots[operations.job[operation]] : 1;
    // Over calendars, lots cost a constraint for each two modes, and time for each lot.
    size += count * BOOLEANS_PER_MODE + (lots > 1 ? count * count + 10 * lots : 0);
    for (let mode = operations.modeStart[operation]; mode < operations.modeEnd[operation]; mode++) {
      if (modes.machine[mode] === NO_MACHINE) continue;
      visits[modes.machine[mode]]++;
      if (count === 1) fixed[modes.machine[mode]]++;
    }
  }
  const nonDelayFactor = features.has('nonDelay') ? 5 : 0;
  for (let machine = 0; machine < machines.count; machine++) {
    const pairs = visits[machine] ** 2;
    size += 1.5 * pairs - fixed[machine] ** 2 + pairs * (nonDelayFactor + (machines.setups[machine] ? 2 : 0));
  }
  for (let job = 0; job < jobs.count; job++) {
    const count = jobs.firstOperation[job + 1] - jobs.firstOperation[job];
    if (jobs.routing[job] === OPEN) size += count * count * (1 + 2 * nonDelayFactor);
    size += count * (jobs.predecessors.start[job + 1] - jobs.predecessors.start[job]) * 0.25;
  }
  const users = new Float64Array(instance.resources.length);
  for (const resource of operations.needs.target) users[resource]++;
  instance.resources.forEach(({ capacity }, resource) => {
    // Time-tabling takes little memory, but its time is quadratic.
    size += users[resource] <= MOST_USERS_IN_PAIRS ? users[resource] ** 2 / 2 : users[resource] ** 2 / 20;
    size += capacity.length ** 2 / 100;
  });
  return size;
}
