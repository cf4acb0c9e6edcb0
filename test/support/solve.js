import { Budget, now } from '../../src/engine/budget.js';
import { Incumbent } from '../../src/engine/incumbent.js';
import { offerIfValid, readHint } from '../../src/engine/initial.js';
import { Portfolio } from '../../src/engine/portfolio.js';
import { solveHere } from '../../src/engine/solve.js';
import { SolveRequest } from '../../src/model/schema/requests.js';
import { readRequest } from '../../src/model/validate.js';
import { valueOf } from '../../src/model/values.js';

/** Generous, so that proofs and iteration limits end a test's search, not the clock. */
const TIME_LIMIT_MS = 20_000;

/** The whole engine, on this thread. It throws on any defect. */
export function solve(problem, options = {}) {
  return solveHere({ problem, options: { timeLimitMs: TIME_LIMIT_MS, ...options } });
}

/** One solver alone, without the static bounds or any other help. It throws on any defect. */
export function runSolver(solver, problem, { memoryBudgetBytes = 2 ** 29, ...options } = {}) {
  const { instance } = readRequest(SolveRequest, { problem, options });
  if (!solver.fits(instance)) throw new Error(`${solver.id} does not fit the problem`);
  const incumbent = new Incumbent(instance);
  const hint = options.initial && readHint(instance, options.initial).schedule;
  if (hint) offerIfValid(instance, incumbent, hint, 'initial');
  const budget = new Budget({ startedAt: now(), searchMs: options.timeLimitMs ?? TIME_LIMIT_MS }, options);
  const bench = { instance, incumbent, budget, seed: options.seed ?? 0, hint };
  const seat = { thread: 0, threads: 1, memoryBudgetBytes };
  const stopReason = new Portfolio(bench, { searches: [solver], proofs: [] }, seat, options.gapLimit).run();
  if (incumbent.defects.size > 0) throw new Error([...incumbent.defects].join('\n'));
  const { score, bound, schedule, proved, resisting } = incumbent;
  const [value, lowerBound] = [score, bound].map((found) =>
    Number.isFinite(found) ? valueOf(instance, found) : undefined,
  );
  return {
    instance,
    score,
    bound,
    value,
    lowerBound,
    schedule,
    proved,
    infeasible: !!incumbent.infeasible,
    resisting,
    stopReason,
  };
}
