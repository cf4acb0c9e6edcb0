import { drawFrom, range, twoMachineFlow } from '../../test/support/requests.js';
import { connection, percentile, requestOf, serve } from './load.js';

const draw = drawFrom(1);
const time = () => draw(1, 99);
const due = (jobs) => draw(0, 50 * jobs);

const shop = (machines, jobs, jobOf, fields) => ({
  machines: range(machines, (machine) => ({ id: `M${machine}`, workCenter: 'all' })),
  jobs: range(jobs, (job) => ({ id: `J${job}`, operations: [{ workCenter: 'all', duration: time() }], ...jobOf(job) })),
  ...fields,
});
const route = (machines) => ({
  operations: machines.map((machine) => ({ machine: `M${machine}`, duration: time() })),
});
const plain = () => ({});

/** A problem of each O(n log n) rule's class, by the number of jobs. */
const SORTING_RULES = {
  spt: (jobs) => shop(1, jobs, plain, { objective: 'totalCompletion' }),
  wspt: (jobs) => shop(1, jobs, () => ({ weight: draw(1, 9) }), { objective: 'weightedCompletion' }),
  edd: (jobs) => shop(1, jobs, () => ({ due: due(jobs) }), { objective: 'maxLateness' }),
  'extended-jackson': (jobs) =>
    shop(1, jobs, () => ({ release: due(jobs), due: due(jobs) }), { objective: 'maxLateness' }),
  srpt: (jobs) => shop(1, jobs, () => ({ release: due(jobs) }), { objective: 'totalCompletion', preemption: true }),
  kanet: (jobs) => shop(1, jobs, () => ({ due: 100 * jobs }), { objective: 'earlinessTardiness' }),
  'smith-deadlines': (jobs) =>
    shop(1, jobs, (job) => ({ deadline: 100 * (job + 1) }), { objective: 'totalCompletion' }),
  'moore-hodgson': (jobs) => shop(1, jobs, () => ({ due: due(jobs) }), { objective: 'tardyJobs' }),
  'preemptive-edd': (jobs) =>
    shop(1, jobs, () => ({ release: due(jobs), due: due(jobs) }), { objective: 'maxLateness', preemption: true }),
  mcnaughton: (jobs) => shop(4, jobs, plain, { preemption: true }),
  lpt: (jobs) => shop(4, jobs, plain),
  johnson: (jobs) => twoMachineFlow(jobs),
  jackson: (jobs) => shop(2, jobs, (job) => route([[0, 1], [1, 0], [0], [1]][job % 4])),
  'gonzalez-sahni': (jobs) => shop(2, jobs, () => ({ ...route([0, 1]), routing: 'open' })),
};

const unrelated = (jobs) =>
  shop(10, jobs, () => ({ operations: [{ alternatives: route(range(10, Number)).operations }] }), {
    objective: 'totalCompletion',
  });

const withPrecedences = (jobs) =>
  shop(
    1,
    jobs,
    (job) => ({
      after: job > 0 && job % 2 === 0 ? [`J${draw(0, job - 1)}`] : [],
      cost: [
        { time: due(jobs), cost: 0 },
        { time: 100 * jobs, cost: draw(1, 100 * jobs) },
      ],
    }),
    { objective: 'maxCost' },
  );

/** From the first byte sent to the last received. The large figures are single, first requests of their kind. */
export async function rules({ sandbox, scaled, report }) {
  const send = await connection(sandbox, (await serve(sandbox)).port);
  const requestFor = (algorithm, problem) => requestOf('/v1/solve', { problem, options: { algorithm } });
  const once = async (algorithm, make, jobs, under) => {
    const milliseconds = await send(requestFor(algorithm, make(jobs)), '"value":');
    report(`rules: ${algorithm}, ${jobs} jobs`, milliseconds, 'ms', { under });
  };
  for (const [algorithm, make] of Object.entries(SORTING_RULES)) {
    const [request, latencies] = [requestFor(algorithm, make(10)), []];
    while (latencies.length < scaled(200)) latencies.push(await send(request, '"value":'));
    report(`rules: ${algorithm}, 10 jobs, median`, percentile(latencies, 0.5), 'ms', { under: 2 });
  }
  for (const [algorithm, make] of Object.entries(SORTING_RULES)) await once(algorithm, make, scaled(100_000), 2000);
  await once('assignment', unrelated, scaled(500), 2000);
  await once('lawler', withPrecedences, scaled(5000), 1000);
}
