import type { Feature, Instance } from '../../model/instance.js';
import type { Clash } from './clash.js';
import { impossibleJob } from './lone-job.js';
import { overload } from './overload.js';
import { Reach } from './reach.js';

const CAN_CLASH: Feature[] = ['deadlines', 'pins', 'calendars', 'resources'];

/** A proof of infeasibility that needs no search, in O(n log n). */
export function evidentClash(instance: Instance): Clash | undefined {
  if (!CAN_CLASH.some((feature) => instance.features.has(feature))) return undefined;
  const reach = new Reach(instance);
  return impossibleJob(instance, reach) ?? overload(instance, reach);
}
