import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { instantPhrase, listPhrase } from '../../model/phrases.js';
import type { Clash } from './clash.js';

/** Words a clash that only a search could show: what each job demands, and what the jobs compete for. */
export function describeClash(instance: Instance, jobs: number[]): Clash {
  const demands = listPhrase(jobs.map((job) => demandsOf(instance, job)));
  const contested = contestedBy(instance, jobs);
  const verdict = `cannot${['', ' both'][jobs.length - 1] ?? ' all'} be scheduled`;
  const place = contested.length > 0 ? ` on ${listPhrase(contested.map(({ id }) => id))}` : '';
  const hindrances = [
    contested.some(({ setups }) => setups) && 'changeovers',
    contested.some(({ breaks }) => breaks) && 'closed time',
  ].filter((hindrance) => hindrance !== false);
  const given = hindrances.length > 0 ? `, given ${listPhrase(hindrances)}` : '';
  const rule = instance.features.has('nonDelay')
    ? ' without idle time'
    : instance.features.has('permutation')
      ? ' in one order'
      : '';
  return {
    code: 'demandsCollide',
    message: `${demands} ${verdict}${place}${rule}${given}. Relax one of these demands, or add capacity.`,
    jobs,
  };
}

function demandsOf(instance: Instance, job: number): string {
  const { jobs, operations } = instance;
  const own = (values: Float64Array) => values.subarray(jobs.firstOperation[job], jobs.firstOperation[job + 1]);
  const pins = [...own(operations.pinStart)].filter((start) => !Number.isNaN(start));
  const lags = own(operations.maxLag).filter((lag) => lag < Infinity);
  const demands = [
    jobs.release[job] > 0 && `released at ${instantPhrase(instance, jobs.release[job])}`,
    jobs.deadline[job] < Infinity && `deadline at ${instantPhrase(instance, jobs.deadline[job])}`,
    pins.length > 0 && `pinned at ${listPhrase(pins.map((pin) => instantPhrase(instance, pin)))}`,
    lags.length > 0 && `${lags.some((lag) => lag > 0) ? 'a limited' : 'no'} wait between operations`,
  ].filter(Boolean);
  return demands.length > 0 ? `${jobs.id[job]} (${demands.join(', ')})` : jobs.id[job];
}

interface Means {
  id: string;
  setups: boolean;
  breaks: boolean;
  users: Set<number>;
}

/** The machines and resources that several of the jobs use; for one job, all that it uses. */
function contestedBy({ jobs, operations, modes, machines, resources, timelines }: Instance, chosen: number[]): Means[] {
  const used = new Map<string, Means>();
  const use = (job: number, id: string, timeline: number, setups = false) => {
    if (!used.has(id)) used.set(id, { id, setups, breaks: !timelines.at(timeline).alwaysOpen, users: new Set() });
    used.get(id)!.users.add(job);
  };
  for (const job of chosen) {
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      for (const machine of modes.machine.subarray(operations.modeStart[operation], operations.modeEnd[operation])) {
        if (machine !== NO_MACHINE)
          use(job, machines.id[machine], machines.timeline[machine], !!machines.setups[machine]);
      }
      for (const resource of operations.needs.target.subarray(
        operations.needs.start[operation],
        operations.needs.start[operation + 1],
      ))
        use(job, resources[resource].id, resources[resource].timeline);
    }
  }
  return [...used.values()].filter(({ users }) => users.size >= Math.min(2, chosen.length));
}
