import { readShop } from './oracle/shop.js';
import { SlotSearch } from './oracle/slot-search.js';
import { WholeSearch } from './oracle/whole-search.js';

const valueOf = ({ best }) => (best === Infinity ? undefined : Number(best.toFixed(9)) + 0);

/**
 * The optimal value of a tiny wire problem in the caller's units, or undefined where it is infeasible. It knows every
 * feature but preemption, splitting, dates and time zones, and shares no code with the product.
 */
export function bruteForce(problem) {
  if (problem.preemption || problem.splitting) throw new Error('Use bruteForceSlots where work may be cut.');
  return valueOf(new WholeSearch(readShop(problem)));
}

/**
 * For preemption and splitting: the best value when work is cut only at whole steps (or `cuts` times as often) and no
 * lots overlap. The true optimum is at most this; undefined proves nothing. For about four short operations.
 */
export function bruteForceSlots(problem, cuts = 1) {
  const jobs = problem.jobs.map((job) => ({ ...job, transferLots: 1 }));
  return valueOf(new SlotSearch(readShop({ ...problem, jobs }, { cuts, waitDays: 1 / 3 })));
}
