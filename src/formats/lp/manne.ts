import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { disjunctionsOf, linked, modesOf, operationsOf, range } from '../disjunctions.js';
import { addObjective } from './objective.js';
import { Program, type Term } from './program.js';
import { checkScope } from './scope.js';
import { choiceOf, completionOf, endOf, startOf } from './variables.js';

/** Manne's integer program (1960), in the problem's own units: its optimum is the problem's. */
export function writeLp(instance: Instance): string {
  checkScope(instance);
  const program = new Program();
  const horizon = instance.scale.toUnits(horizonOf(instance));
  describe(program, instance);
  for (let job = 0; job < instance.jobs.count; job++) addJob(program, instance, job, horizon);
  addDisjunctions(program, instance, horizon);
  addObjective(program, instance, horizon);
  return program.toString();
}

/** Some optimum ends by then: after the last fixed date, idle time that no lag demands can be closed up. */
function horizonOf(instance: Instance): number {
  const { jobs, operations, modes, objective } = instance;
  const dates = [jobs.release, operations.pinStart, objective.regular ? [] : jobs.due].flatMap((times) => [...times]);
  const longest = (operation: number) =>
    modesOf(instance, operation).reduce((most, mode) => Math.max(most, modes.duration[mode]), 0);
  return range(0, operations.count).reduce(
    (total, operation) => total + longest(operation) + operations.minLag[operation],
    dates.filter(Number.isFinite).reduce((latest, date) => Math.max(latest, date), 0),
  );
}

function describe(program: Program, { jobs, operations, machines }: Instance): void {
  program.comment('s_o, e_o: start and end of operation o. C_j: completion of job j. y_o_m: o runs on machine m.');
  program.comment('x_a_b: operation a precedes b. p_i_j: job i precedes job j on every machine.');
  machines.id.forEach((id, machine) => program.comment(`machine ${machine}: ${JSON.stringify(id)}`));
  jobs.id.forEach((id, job) => program.comment(`job ${job}: ${JSON.stringify(id)}`));
  operations.id.forEach((id, operation) =>
    program.comment(`operation ${operation}: ${JSON.stringify(id)} of job ${operations.job[operation]}`),
  );
}

const difference = (later: string, earlier: string): Term[] => [
  [1, later],
  [-1, earlier],
];

function addJob(program: Program, instance: Instance, job: number, horizon: number): void {
  const { jobs, operations, scale } = instance;
  const limit = (kind: string, terms: Term[], sense: '<=' | '>=' | '=', ticks: number) =>
    Number.isFinite(ticks) && program.row(kind, terms, sense, scale.toUnits(ticks));
  program.row('horizon', [[1, completionOf(job)]], '<=', horizon);
  limit('deadline', [[1, completionOf(job)]], '<=', jobs.deadline[job]);
  for (const operation of operationsOf(instance, job)) {
    const start = startOf(operation);
    addDuration(program, instance, operation);
    limit('pin', [[1, start]], '=', operations.pinStart[operation]);
    const predecessors = linked(operations.predecessors, operation);
    for (const before of predecessors) {
      limit('precedence', difference(start, endOf(before)), '>=', operations.minLag[operation]);
      limit('maxLag', difference(start, endOf(before)), '<=', operations.maxLag[operation]);
    }
    if (predecessors.length === 0) {
      if (jobs.release[job] > 0) limit('release', [[1, start]], '>=', jobs.release[job]);
      for (const before of linked(jobs.predecessors, job))
        limit('after', difference(start, completionOf(before)), '>=', 0);
    }
  }
  addCompletion(program, instance, job, horizon);
}

function addDuration(program: Program, instance: Instance, operation: number): void {
  const { modes, scale } = instance;
  const own = modesOf(instance, operation);
  const length = difference(endOf(operation), startOf(operation));
  if (own.length === 1) return program.row('duration', length, '=', scale.toUnits(modes.duration[own[0]]));
  const choices = own.map((mode): Term => [1, program.binary(choiceOf(operation, modes.machine[mode]))]);
  const times = own.map((mode, position): Term => [-scale.toUnits(modes.duration[mode]), choices[position][1]]);
  program.row('machine', choices, '=', 1);
  program.row('duration', [...length, ...times], '=', 0);
}

/** C ≥ each last operation's end. Earliness would gain from a larger C, so there a binary ties it to one of them. */
function addCompletion(program: Program, instance: Instance, job: number, horizon: number): void {
  const lasts = operationsOf(instance, job).filter((each) => linked(instance.operations.successors, each).length === 0);
  const slack = (operation: number) => difference(completionOf(job), endOf(operation));
  for (const last of lasts) program.row('completion', slack(last), lasts.length === 1 ? '=' : '>=', 0);
  if (lasts.length === 1 || instance.objective.regular) return;
  const picks = lasts.map((last): Term => [1, program.binary(`last_${last}`)]);
  program.row('last', picks, '=', 1);
  lasts.forEach((last, position) =>
    program.row('last', [...slack(last), [horizon, picks[position][1]]], '<=', horizon),
  );
}

/** e_a ≤ s_b + H (1 − x) and e_b ≤ s_a + H x, each loosened by H for an operation that runs elsewhere or takes no time. */
function addDisjunctions(program: Program, instance: Instance, horizon: number): void {
  const { jobs, operations, modes, features } = instance;
  const isFlexible = (operation: number) => operations.modeEnd[operation] - operations.modeStart[operation] > 1;
  const eitherOrder = (kind: string, order: string, forward: Term[], backward: Term[], bigM: number, limit: number) => {
    program.row(kind, [...forward, [bigM, program.binary(order)]], '<=', limit + bigM);
    program.row(kind, [...backward, [-bigM, order]], '<=', limit);
  };
  const takesNoTime = (operation: number): Term[] =>
    modesOf(instance, operation)
      .filter((mode) => modes.duration[mode] === 0)
      .map((mode) => [-horizon, choiceOf(operation, modes.machine[mode])]);

  const ranked = new Set<string>();
  for (const { first, second, machine } of disjunctionsOf(instance)) {
    const [firstJob, secondJob] = [operations.job[first], operations.job[second]];
    const byJob = features.has('permutation') && firstJob !== secondJob;
    const order = byJob ? `p_${firstJob}_${secondJob}` : `x_${first}_${second}`;
    const flexible = [first, second].filter(isFlexible);
    const isOpen = machine === NO_MACHINE;
    const excuses = flexible.flatMap((each): Term[] =>
      isOpen ? takesNoTime(each) : [[horizon, choiceOf(each, machine)]],
    );
    const overlap = (earlier: number, later: number) => [...difference(endOf(earlier), startOf(later)), ...excuses];
    eitherOrder(
      'order',
      order,
      overlap(first, second),
      overlap(second, first),
      horizon,
      isOpen ? 0 : horizon * flexible.length,
    );

    // Where jobs can miss each other on a machine, their pairwise orders could form a cycle; ranks rule that out.
    if (!byJob || ranked.has(order) || !(features.has('zeroDurations') || features.has('alternatives'))) continue;
    ranked.add(order);
    const [firstRank, secondRank] = [`rank_${firstJob}`, `rank_${secondJob}`];
    eitherOrder('rank', order, difference(firstRank, secondRank), difference(secondRank, firstRank), jobs.count, -1);
  }
}
