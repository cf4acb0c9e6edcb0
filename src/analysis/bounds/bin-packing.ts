import { mayCutWork } from '../../model/pieces.js';
import { countBelow } from '../../model/sort.js';
import type { Pool } from './pools.js';
import { Findings, type Survey } from './survey.js';

export function machinesUsedBounds(survey: Survey): Findings {
  const found = new Findings();
  const islands = survey.pools.filter(({ isolated }) => isolated);
  found.add(
    'bin-packing',
    islands.reduce((total, pool) => total + machinesFor(survey, pool), 0),
  );
  return found;
}

function machinesFor({ instance, times, sets }: Survey, pool: Pool): number {
  const { jobs, operations, machines, timelines } = instance;
  const forced = Math.max(1, pool.machines.filter((machine) => sets.bound[machine].length > 0).length);
  const sizes: number[] = [];
  let [from, to] = [Infinity, 0];
  pool.operations.forEach((operation, member) => {
    const latestEnd = jobs.deadline[operations.job[operation]] - times.tail[operation];
    if (latestEnd === Infinity) return;
    sizes.push(pool.work[member]);
    [from, to] = [Math.min(from, times.start[operation]), Math.max(to, latestEnd)];
  });
  const load = sizes.reduce((total, size) => total + size, 0);
  if (!(from < to)) return forced;

  // A deadline far beyond the load stands for "none", and must not make a calendar unroll for centuries.
  const heedsCalendars = to < pool.supply.timeOf(pool.supply.before(from) + load) * 4 * pool.machines.length;
  const capacities = pool.machines.map((machine, index) => {
    const timeline = timelines.at(heedsCalendars ? machines.timeline[machine] : 0);
    return pool.rates[index] * (timeline.workBefore(to) - timeline.workBefore(from)) * (1 + 1e-10);
  });
  capacities.sort((a, b) => b - a);
  let needed = 0;
  for (let room = 0; room < load && needed < capacities.length; needed++) room += capacities[needed];
  const whole = mayCutWork(instance) || capacities[0] === 0 ? 0 : martelloToth(sizes, capacities[0]);
  return Math.min(capacities.length, Math.max(forced, needed, whole));
}

/** L2 of Martello and Toth: large items each open a bin, and those from some size up must fit what they leave. */
function martelloToth(items: number[], capacity: number): number {
  const sizes = Float64Array.from(items).sort();
  const before = [0];
  for (const size of sizes) before.push(before[before.length - 1] + size);
  const firstLarge = countBelow(sizes, (capacity / 2) * (1 + 1e-12));
  let extra = 0;
  for (let smallest = 0; smallest < firstLarge; smallest++) {
    const firstAlone = Math.max(firstLarge, countBelow(sizes, (capacity - sizes[smallest]) * (1 + 1e-12)));
    const overflow = before[firstAlone] - before[smallest] - (firstAlone - firstLarge) * capacity;
    extra = Math.max(extra, Math.ceil(overflow / capacity));
  }
  return sizes.length - firstLarge + extra;
}
