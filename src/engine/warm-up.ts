import { Random } from '../solvers/random.js';
import type { Lane } from './runner-types.js';
import { solveHere } from './solve.js';

/** Compiles the validator and loads the code that every solve runs, so that the first caller does not pay for it. */
export function warmUp(): void {
  const operations = ['first', 'second'].map((machine) => ({ machine, duration: 1 }));
  solveHere({
    problem: { machines: [{ id: 'first' }, { id: 'second' }], jobs: [{ id: 'job', operations }] },
    options: { timeLimitMs: 50 },
  });
}

const JOB_COUNT = 15;
const MACHINE_COUNT = 10;
const ORDER_COUNT = 60;
const REHEARSAL_MS = 120;
/** Reading, bounding and reporting run once a solve, so it takes several solves before they are optimised. A run has time for that. */
const BRIEF_SOLVES = 5;
/** Enough to get through the rough cut and into the list's kernel. */
const BRIEF_MOVES = 2500;

/**
 * Searches a job shop and a small factory. The engine optimises code only once it has run, which would otherwise take
 * most of a first caller's 250 ms.
 */
export function rehearse(lane: Lane): void {
  const random = new Random(1);
  const solve = (problem: object, options: object) => solveHere(JSON.parse(JSON.stringify({ problem, options })));
  for (let count = lane === 'solve' ? BRIEF_SOLVES : 1; count > 0; count--)
    solve(factory(random), { iterationLimit: BRIEF_MOVES });
  solve(jobShop(random), { timeLimitMs: REHEARSAL_MS });
}

function jobShop(random: Random): object {
  const machines = Array.from({ length: MACHINE_COUNT }, (_, machine) => ({ id: `M${machine}` }));
  const jobs = Array.from({ length: JOB_COUNT }, (_, job) => {
    const operations = machines.map(({ id }) => ({ machine: id, duration: 1 + random.below(99) }));
    random.shuffle(operations);
    return { id: `J${job}`, operations };
  });
  return { machines, jobs };
}

/** It has the everyday rules, since code that meets one for the first time is thrown out and compiled again. */
function factory(random: Random): object {
  const centres = MACHINE_COUNT / 2;
  const shift = (id: string, from: string, to: string) => ({ id, weekly: [{ days: ['mon', 'tue', 'wed'], from, to }] });
  const operation = (centre: number) => ({
    id: `${centre}`,
    workCenter: `W${centre}`,
    duration: 2 + 2 * random.below(60),
    family: centre % 2 === 1 ? `F${random.below(3)}` : undefined,
    needs: centre % 2 === 0 ? [{ resource: 'crew', amount: 1 }] : undefined,
    resumable: centre === 3 ? false : undefined,
    minLag: centre === 4 ? 30 : undefined,
  });
  return {
    objective: 'weightedTardiness',
    clock: { start: '2030-01-07T06:00', unit: 'minute', timeZone: 'Europe/Berlin' },
    calendars: [shift('long', '06:00', '22:00'), shift('short', '07:00', '16:00')],
    resources: [{ id: 'crew', capacity: 3 }],
    machines: Array.from({ length: MACHINE_COUNT }, (_, machine) => ({
      id: `M${machine}`,
      workCenter: `W${machine % centres}`,
      calendar: machine % centres === 4 ? 'short' : 'long',
      speed: machine === 1 ? 2 : undefined,
      setups: (machine % centres) % 2 === 1 ? { default: 10, initial: 'F0' } : undefined,
      downtime: machine === 0 ? [{ start: 400, end: 500 }] : undefined,
    })),
    jobs: Array.from({ length: ORDER_COUNT }, (_, job) => ({
      id: `J${job}`,
      release: random.below(2) * random.below(1000),
      due: 1000 + random.below(2000),
      weight: 1 + random.below(5),
      operations: [0, 1, 2, 3, 4].filter((centre) => centre === 0 || random.below(4) > 0).map(operation),
    })),
  };
}
