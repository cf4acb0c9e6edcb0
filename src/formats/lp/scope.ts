import { InputError, type Fault } from '../../model/errors.js';
import type { Feature, Instance } from '../../model/instance.js';
import type { ObjectiveName } from '../../model/measures.js';

/** What each feature that the program cannot model is called in a problem; null where it can. */
const UNMODELLED: Record<Feature, [pointer: string, name: string] | null> = {
  releases: null,
  deadlines: null,
  jobPrecedences: null,
  multiOperation: null,
  openRouting: null,
  networkRouting: null,
  alternatives: null,
  machineless: null,
  zeroDurations: null,
  revisits: null,
  unbroken: null,
  permutation: null,
  minLags: null,
  maxLags: null,
  noWait: null,
  pins: null,
  preemption: ['/preemption', '`preemption`'],
  splitting: ['/splitting', '`splitting`'],
  nonDelay: ['/nonDelay', '`nonDelay`'],
  transferLots: ['/jobs', '`transferLots`'],
  resources: ['/resources', '`resources`'],
  varyingCapacities: ['/resources', '`capacities`'],
  setups: ['/machines', '`setups`'],
  calendars: ['', '`calendars` or `downtime`'],
};

const UNMODELLED_MEASURES: ObjectiveName[] = ['maxCost', 'totalCost', 'totalSetup'];

/** Refuses what the program would otherwise leave out. */
export function checkScope({ features, objective }: Instance): void {
  const unmodelled = [...features].map((feature) => UNMODELLED[feature]).filter((entry) => entry !== null);
  for (const { name } of objective.terms) {
    if (UNMODELLED_MEASURES.includes(name)) unmodelled.push(['', `the objective \`${name}\``]);
  }
  const faults = unmodelled.map(([pointer, name]): Fault => ({
    pointer: `/problem${pointer}`,
    code: 'notExportable',
    message: `The integer program cannot model ${name}.`,
  }));
  if (faults.length > 0) throw new InputError('invalid', faults);
}
