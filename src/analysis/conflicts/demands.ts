import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { instantPhrase, listPhrase } from '../../model/phrases.js';
import type { Clash } from './clash.js';

/** Words a clash that only a search could show: what each job demands, and what the jobs compete for. */
export function describeClash(instance: Instance, jobs: number[]): Clash {
  const demands = listPhrase(jobs.map((job) => demandsOf(instance, job)));
  const contested = contestedBy(instance, jobs);
  const verdict = jobs.length > 1 ? 'cannot all be scheduled' : 'cannot be scheduled';
  const place = contested.length > 0 ? ` on ${listPhrase(contested)}` : '';
  const rule = instance.features.has('nonDelay')
    ? ' without idle time'
    : instance.features.has('permutation')
      ? ' in one order'
      : '';
  return {
    code: 'demandsCollide',
    message: `${demands} ${verdict}${place}${rule}. Relax one of these demands, or add capacity.`,
    jobs,
  };
}

function demandsOf(instance: Instance, job: number): string {
  const { jobs, operations } = instance;
  const own = (values: Float64Array) => values.subarray(jobs.firstOperation[job], jobs.firstOperation[job + 1]);
  const pin = own(operations.pinStart).find((start) => !Number.isNaN(start));
  const demands = [
    jobs.release[job] > 0 && `release ${instantPhrase(instance, jobs.release[job])}`,
    jobs.deadline[job] < Infinity && `deadline ${instantPhrase(instance, jobs.deadline[job])}`,
    pin !== undefined && `pinned at ${instantPhrase(instance, pin)}`,
    own(operations.maxLag).some((lag) => lag < Infinity) && 'limited waiting',
  ].filter(Boolean);
  return demands.length > 0 ? `${jobs.id[job]} (${demands.join(', ')})` : jobs.id[job];
}

/** The machines and resources that several of the jobs use; for one job, all that it uses. */
function contestedBy({ jobs, operations, modes, machines, resources }: Instance, chosen: number[]): string[] {
  const users = new Map<string, Set<number>>();
  const use = (id: string, job: number) => users.set(id, (users.get(id) ?? new Set<number>()).add(job));
  for (const job of chosen) {
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      for (const machine of modes.machine.subarray(operations.modeStart[operation], operations.modeEnd[operation])) {
        if (machine !== NO_MACHINE) use(machines.id[machine], job);
      }
      for (const resource of operations.needs.target.subarray(
        operations.needs.start[operation],
        operations.needs.start[operation + 1],
      ))
        use(resources[resource].id, job);
    }
  }
  return [...users].filter(([, sharing]) => sharing.size >= Math.min(2, chosen.length)).map(([id]) => id);
}
