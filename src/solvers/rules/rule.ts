import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import { Memo } from '../../model/memo.js';
import type { Schedule } from '../../model/schedule.js';
import type { Solver, SolverContext } from '../solver.js';

export interface Outcome {
  /** Missing where the method found none. */
  readonly schedule?: Schedule;
  /** The schedule is optimal; without one, there is none. */
  readonly proved: boolean;
}

export const INFEASIBLE: Outcome = { proved: true };
export const optimal = (schedule: Schedule): Outcome => ({ schedule, proved: true });
export const feasible = (schedule: Schedule): Outcome => ({ schedule, proved: false });

/** Work that `auto` should not wait for, or that must be able to stop half-way. */
export interface LongWork {
  readonly endsSoon: boolean;
  steps(): Generator<number, Outcome, void>;
}

export interface RuleDefinition extends Pick<Solver, 'id' | 'classes' | 'method' | 'guarantee' | 'cost'> {
  /** It never ends with a proof, so `auto` need not try it. */
  readonly heuristic?: boolean;
  /** The method keeps deadlines itself. Any other fits only where its schedule happens to meet them. */
  readonly keepsDeadlines?: boolean;
  /** Undefined outside the rule's class, else its work, not yet begun. Long work must end with a proof. */
  plan(instance: Instance): (() => Outcome) | LongWork | undefined;
}

/** A solver from a textbook method. Whether a short one proves its result is found by running it, once. */
export function defineRule({ heuristic, keepsDeadlines, plan, ...description }: RuleDefinition): Solver {
  const plans = new Memo<Instance, ReturnType<typeof plan>>();
  const planFor = (instance: Instance) => {
    if (!plans.has(instance)) {
      const work = plan(instance);
      let outcome: Outcome | undefined;
      plans.set(instance, typeof work === 'function' ? () => (outcome ??= work()) : work);
    }
    return plans.get(instance);
  };
  return {
    ...description,
    role: 'rule',
    fits(instance) {
      const work = planFor(instance);
      if (!work || keepsDeadlines || !binds(instance, 'deadlines')) return work !== undefined;
      const schedule = typeof work === 'function' ? work().schedule : undefined;
      return schedule !== undefined && meetsDeadlines(instance, schedule);
    },
    suits(instance) {
      const work = heuristic ? undefined : planFor(instance);
      return typeof work === 'function' ? work().proved : (work?.endsSoon ?? false);
    },
    run(context) {
      const work = planFor(context.instance)!;
      return typeof work === 'function' ? deliver(context, work()) : runLong(context, work);
    },
  };
}

function* runLong(context: SolverContext, work: LongWork) {
  deliver(context, yield* work.steps());
}

function deliver(context: SolverContext, { schedule, proved }: Outcome): void {
  if (schedule && proved) context.offerOptimal(schedule);
  else if (schedule) context.offer(schedule);
  else if (proved) context.proveInfeasible();
}

export function meetsDeadlines({ jobs, operations }: Instance, { end }: Schedule): boolean {
  return end.every((time, operation) => time <= jobs.deadline[operations.job[operation]]);
}

/** For a schedule that is optimal if any schedule meets the deadlines. */
export const optimalUnlessLate = (instance: Instance, schedule: Schedule): Outcome =>
  meetsDeadlines(instance, schedule) ? optimal(schedule) : INFEASIBLE;
