import { Random } from '../solvers/random.js';
import { factory, jobShop, plant } from './rehearsal-shops.js';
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

const REHEARSAL_MS = 120;
/** Reading, bounding and reporting run once a solve, so it takes several solves before they are optimised. A run has time for that. */
const BRIEF_SOLVES = 5;
/** Enough to get through the rough cut and into the list's kernel. */
const BRIEF_MOVES = 2500;

/**
 * Searches a job shop and some small factories. The engine optimises code only once it has run, which would otherwise take
 * most of a first caller's 250 ms.
 */
export function rehearse(lane: Lane): void {
  const random = new Random(1);
  const solve = (problem: object, options: object) => solveHere(JSON.parse(JSON.stringify({ problem, options })));
  for (let count = lane === 'solve' ? BRIEF_SOLVES : 1; count > 0; count--)
    solve((count % 2 === 1 ? factory : plant)(random), { iterationLimit: BRIEF_MOVES });
  solve(jobShop(random), { timeLimitMs: REHEARSAL_MS });
}
