import { orderBy } from '../model/sort.js';
import type { Audit } from './audit.js';
import type { Holds } from './holds.js';
import { exceeds } from './tolerance.js';

/** One resource during a sweep through time. */
interface Gauge {
  held: number;
  since: number;
  /** The index of the capacity that applies at `since`. */
  window: number;
  readonly holders: Set<number>;
  /** An overload is reported once, however many holds come and go during it. */
  overloaded: boolean;
}

/** Sweeps over all starts and ends, and compares what is held between two of them with the capacities there. */
export function checkResources(audit: Audit, holds: Holds): void {
  const { operations, resources } = audit.instance;
  const { needs, needAmount } = operations;
  const gauges = resources.map((): Gauge => ({ held: 0, since: 0, window: 0, holders: new Set(), overloaded: false }));
  const { byStart } = holds;
  const byEnd = orderBy(holds.end);
  for (let started = 0, ended = 0; ended < byEnd.length && !audit.full;) {
    const starts = started < byStart.length && holds.start[byStart[started]] < holds.end[byEnd[ended]];
    const hold = starts ? byStart[started++] : byEnd[ended++];
    const operation = holds.operation[hold];
    for (let need = needs.start[operation]; need < needs.start[operation + 1]; need++) {
      const gauge = gauges[needs.target[need]];
      advance(audit, holds, needs.target[need], gauge, starts ? holds.start[hold] : holds.end[hold]);
      gauge.held += starts ? needAmount[need] : -needAmount[need];
      if (starts) gauge.holders.add(hold);
      else gauge.holders.delete(hold);
    }
  }
}

function advance(audit: Audit, holds: Holds, resource: number, gauge: Gauge, time: number): void {
  const { id, capacityFrom, capacity, amountScale } = audit.instance.resources[resource];
  while (gauge.since < time) {
    const change = gauge.window + 1 < capacity.length ? capacityFrom[gauge.window + 1] : Infinity;
    const until = Math.min(time, change);
    if (gauge.held <= capacity[gauge.window]) gauge.overloaded = false;
    else if (!gauge.overloaded && exceeds(until, gauge.since)) {
      gauge.overloaded = true;
      const use = `brings the use of ${id} to ${gauge.held / amountScale} at ${audit.time(gauge.since)}`;
      const newest = holds.operation[[...gauge.holders].pop()!];
      audit.report('resourceCapacity', newest, `${use}, above its capacity of ${capacity[gauge.window] / amountScale}`);
    }
    if (until === change) gauge.window++;
    gauge.since = until;
  }
}
