import { solveHere } from './solve.js';

/** Compiles the validator and loads the code that every solve runs, so that the first caller does not pay for it. */
export function warmUp(): void {
  const operations = ['first', 'second'].map((machine) => ({ machine, duration: 1 }));
  solveHere({
    problem: { machines: [{ id: 'first' }, { id: 'second' }], jobs: [{ id: 'job', operations }] },
    options: { timeLimitMs: 50 },
  });
}
