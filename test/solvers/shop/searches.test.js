import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { Random } from '../../../src/solvers/random.js';
import { shopSearches } from '../../../src/solvers/shop/searches.js';
import { findViolations } from '../../../src/verify/violations.js';
import { bruteForce } from '../../support/brute-force.js';
import { problems, REGULAR_OBJECTIVES } from '../../support/problems.js';
import { runSolver, solve } from '../../support/solve.js';
import { detailsFor, timedShop } from '../../support/timed-shops.js';

const [tabuSearch, shopAnnealing] = shopSearches;
const RUNS = Number(process.env.PROPERTY_RUNS ?? 200);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const FEATURES = [
  ...['releases', 'deadlines', 'jobPrecedences', 'networkRouting', 'machineless'],
  ...['zeroDurations', 'revisits', 'minLags', 'setups', 'pins', 'maxLags', 'calendars', 'unbroken'],
];
const SEARCHES = [
  { solver: tabuSearch, objective: 'makespan', objectives: ['makespan', 'maxLateness', 'maxTardiness', 'anyTardy'] },
  { solver: shopAnnealing, objective: 'weightedTardiness', objectives: [...REGULAR_OBJECTIVES, 'weighted'] },
];

/** A job shop with due dates; `rich` adds most of what the graph models. */
function randomShop({ jobCount, machineCount, objective, rich = false, scale = 1, seed = 1 }) {
  const random = new Random(seed);
  const time = (most) => (1 + random.below(most)) * scale + random.below(2);
  const machines = Array.from({ length: machineCount }, (_, index) => ({ id: `M${index}` }));
  if (rich) for (const machine of machines.slice(1)) machine.setups = { initial: 'F0', default: time(20) };
  const jobs = Array.from({ length: jobCount }, (_, job) => {
    const route = machines.map(({ id }) => id);
    random.shuffle(route);
    const operations = route.map((machine, step) => {
      if (!rich) return { machine, duration: time(99) };
      const kind = random.below(10);
      const operation = { duration: kind === 0 ? 0 : time(99), family: `F${random.below(3)}` };
      if (kind > 5) operation.alternatives = [{ machine }, { machine: route.at(step - 1), duration: time(99) }];
      else if (kind !== 1) operation.machine = machine;
      if (step > 0 && kind % 3 === 0) operation.minLag = time(30);
      if (job % 3 === 0 && step > 1) operation.after = [`${step}`, `${step - 1}`].slice(random.below(2));
      if (job % 3 === 0 && step === 1) delete operation.minLag;
      return operation;
    });
    const extras = rich && {
      release: time(100),
      ...(job % 3 === 0 && { routing: 'network' }),
      ...(job % 7 === 6 && { after: [`J${job - 1}`, `J${job - 5}`] }),
    };
    return { id: `J${job}`, due: time(100 * jobCount), weight: 1 + random.below(4), operations, ...extras };
  });
  return { machines, jobs, objective };
}

/** Drives a search by hand, and checks every offer at once: the engine builds only some of them. */
function drive(solver, problem, overrides = {}) {
  const { instance } = compile(problem);
  const context = {
    ...{ instance, random: new Random(1), thread: 0, threads: 1, budgetMs: 100, score: Infinity, offers: [] },
    best: () => context.schedule,
    progress: () => 0.5,
    offerLater(score, build) {
      const schedule = build();
      expect(findViolations(instance, schedule)).toEqual([]);
      expect(scoreOf(instance, schedule)).toBeLessThanOrEqual(score);
      context.offers.push(score);
      if (score < context.score) Object.assign(context, { score, schedule });
    },
    reportResisting() {},
    share() {},
    receive: () => [],
    ...overrides,
  };
  const steps = solver.run(context);
  const advance = (slices) => {
    for (let slice = 0; slice < slices; slice++) steps.next();
    return context;
  };
  return { context, advance };
}

describe.each(SEARCHES)('$solver.id', ({ solver, objective, objectives }) => {
  it('finds the optimum of tiny shops with every feature that it fits', () => {
    const shops = problems({ environment: ['F', 'J', 'FF', 'FJ'], objective: objectives, features: FEATURES });
    const isOptimal = (problem) => {
      fc.pre(solver.fits(compile(problem).instance));
      const { value } = runSolver(solver, problem, { seed: 1, iterationLimit: 4000 });
      const optimum = bruteForce(problem);
      if (optimum === undefined) expect(value).toBeUndefined();
      else expect(value).toBeCloseTo(optimum, 6);
    };
    fc.assert(fc.property(shops, isOptimal), { numRuns: RUNS, seed: SEED, endOnFailure: true });
  });

  it.each([
    ['a shop with all features', { jobCount: 12, machineCount: 6, rich: true }],
    ['times beyond 32 bits', { jobCount: 10, machineCount: 5, rich: true, scale: 1e7 }],
  ])('offers only valid schedules, no worse than it says, on %s', (_, size) => {
    const { offers } = drive(solver, randomShop({ ...size, objective })).advance(40);
    expect(offers.length).toBeGreaterThan(3);
    expect(offers.at(-1)).toBeLessThan(offers[0]);
  });

  it('improves on its first schedules in a shop of thousands of operations', () => {
    const problem = randomShop({ jobCount: 64, machineCount: 50, objective, rich: true });
    const after = (iterationLimit) => runSolver(solver, problem, { seed: 1, iterationLimit }).score;
    expect(after(8000)).toBeLessThan(after(1));
  });

  it('repeats exactly', () => {
    const problem = randomShop({ jobCount: 10, machineCount: 8, objective, rich: true });
    const run = () => runSolver(solver, problem, { seed: 5, iterationLimit: 10_000 }).schedule;
    expect(run()).toEqual(run());
  });

  it('is not disturbed by another search on its thread', () => {
    const problem = randomShop({ jobCount: 10, machineCount: 8, objective });
    const alone = drive(solver, problem).advance(20).offers;
    const first = drive(solver, problem);
    first.advance(1);
    const second = drive(solver, randomShop({ jobCount: 14, machineCount: 4, objective, rich: true }));
    for (let slice = 1; slice < 20; slice++) for (const search of [second, first]) search.advance(1);
    expect(first.context.offers).toEqual(alone);
  });

  it('meets deadlines that its first schedule misses, and names those that it cannot', () => {
    const problem = randomShop({ jobCount: 10, machineCount: 6, objective: 'makespan' });
    const { jobs } = solve(problem, { algorithm: 'tabu-search', seed: 1, iterationLimit: 5000 });
    problem.objective = objective;
    problem.jobs.forEach((job, index) => (job.deadline = jobs[index].completion + 10));
    expect(drive(solver, problem).advance(1).offers).toEqual([]);
    expect(runSolver(solver, problem, { seed: 1, iterationLimit: 60_000 }).schedule).toBeDefined();

    problem.jobs.forEach((job, index) => (job.deadline = index === 3 ? 1 : 1e6));
    expect(runSolver(solver, problem, { seed: 1, iterationLimit: 1000 }).resisting).toEqual([3]);
  });

  it('takes the order of a stale schedule', () => {
    const problem = randomShop({ jobCount: 10, machineCount: 8, objective });
    const good = solve(problem, { algorithm: solver.id, seed: 1, iterationLimit: 30_000 });
    const initial = good.schedule.map((entry) => ({ ...entry, start: entry.start * 2, end: entry.end * 2 + 1 }));
    expect(runSolver(solver, problem, { iterationLimit: 1 }).value).toBeGreaterThan(good.value);
    expect(runSolver(solver, problem, { iterationLimit: 1, initial }).value).toBe(good.value);
  });

  it('breeds from what another thread shares', () => {
    const problem = randomShop({ jobCount: 10, machineCount: 8, objective });
    const sharedBy = (overrides) => {
      const mail = [];
      const share = (message) => mail.push(structuredClone(message));
      drive(solver, problem, { share, ...overrides }).advance(100);
      return mail;
    };
    const mail = sharedBy({ random: new Random(2) });
    const [helped, alone] = [sharedBy({ receive: () => mail.splice(0) }), sharedBy({})];
    expect(helped[0]).toEqual(alone[0]);
    expect(helped[1]).not.toEqual(alone[1]);
  });
});

it('tabu-search keeps most lags and links of every kind, and says what its schedules score', () => {
  const kinds = ['endToStart', 'startToStart', 'endToEnd', 'startToEnd'];
  let solved = 0;
  for (let seed = 0; seed < 24; seed++) {
    const details = detailsFor(seed).filter((detail) => !/downtime|helpers|progress|pins|links/.test(detail));
    const problem = timedShop(seed, details);
    for (const job of problem.jobs) if (!job.transferLots) job.operations[2].maxLag = 9 + seed;
    const [from, to] = ['J1', 'J0'].map((job) => ({ job, operation: '3' }));
    problem.links = [{ from, to, kind: kinds[seed % 4], minLag: -20, maxLag: 90 }];
    solved += Number(drive(tabuSearch, problem).advance(12).offers.length > 0);
  }
  expect(solved).toBeGreaterThanOrEqual(22);
});

it('shop-annealing meets due dates that only a very good schedule meets', () => {
  const problem = randomShop({ jobCount: 15, machineCount: 15, objective: 'makespan' });
  const { jobs } = solve(problem, { algorithm: 'tabu-search', seed: 1, iterationLimit: 3000 });
  problem.jobs.forEach((job, index) => (job.due = jobs[index].completion));
  const tight = { ...problem, objective: 'weightedTardiness' };
  expect(runSolver(shopAnnealing, tight, { seed: 2, iterationLimit: 150_000 }).value).toBe(0);
});

it.each(['makespan', 'maxLateness'])(
  'tabu-search sweeps a large shop to a valid and better %s, repeatably',
  (objective) => {
    const problem = randomShop({ jobCount: 64, machineCount: 50, objective });
    const after = (iterationLimit) => runSolver(tabuSearch, problem, { seed: 1, iterationLimit });
    const { score, schedule } = after(8000);
    expect(score).toBeLessThan(after(400).score);
    expect(after(8000).schedule).toEqual(schedule);
  },
);

it('tabu-search offers only whole schedules while it leaves short jobs for last', () => {
  const problem = randomShop({ jobCount: 58, machineCount: 56, objective: 'makespan' });
  for (const job of problem.jobs.slice(0, 2)) job.operations.length = 5;
  const bound = Math.max(
    ...problem.jobs.map(({ operations }) => operations.reduce((sum, step) => sum + step.duration, 0)),
  );
  for (const { operations } of problem.jobs.slice(2))
    operations[0].duration += bound - operations.reduce((sum, step) => sum + step.duration, 0);
  let slice = 0;
  const { context, advance } = drive(tabuSearch, problem, { bound, progress: () => slice / 100 });
  const scoreAt = (until) => {
    for (; slice < until; slice++) advance(1);
    return context.score;
  };
  const first = scoreAt(30);
  expect(scoreAt(80)).toBe(first);
  expect(scoreAt(110)).toBeLessThan(first);
});
