import { bindingOf } from '../../analysis/binding.js';
import { allEqual } from '../../analysis/classify.js';
import type { CostCurve, Instance } from '../../model/instance.js';
import { MEASURES, type ObjectiveName } from '../../model/measures.js';
import { completionsOf, countsIn, measureOfCompletions, type Term } from '../../model/objective.js';
import type { Schedule } from '../../model/schedule.js';

// Many objectives are a textbook one in disguise. Each function here returns the data of one textbook objective whose
// optimum is optimal for the given terms too, or undefined where there is none.

/** The terms that schedules can differ in. */
export function liveTerms({ objective, features }: Instance): Term[] {
  return objective.terms.filter(({ name }) => name !== 'machinesUsed' || features.has('alternatives'));
}

/** For a method that keeps its machine busy whenever there is work, which minimises the makespan on the way. */
export const termsBesideMakespan = (instance: Instance): Term[] =>
  liveTerms(instance).filter(({ name }) => name !== 'makespan');

/** Weights w such that the terms add up to Σ w·C and a constant, over the completions that can occur. */
export function linearWeights(instance: Instance, terms: readonly Term[]): Float64Array | undefined {
  const { jobs } = instance;
  const { horizon } = bindingOf(instance);
  const weights = new Float64Array(jobs.count);
  for (const { name, weight } of terms) {
    if (MEASURES[name].kind !== 'sum') return undefined;
    for (let job = 0; job < jobs.count; job++) {
      if (!countsIn(name, jobs, job)) continue;
      weights[job] += weight * slopeOf(instance, name, job, horizon);
      if (Number.isNaN(weights[job])) return undefined;
    }
  }
  return weights;
}

/** NaN where the job's share bends or jumps between its earliest completion and the horizon. */
function slopeOf({ jobs, operations, features }: Instance, name: ObjectiveName, job: number, horizon: number): number {
  const earliest =
    jobs.release[job] + (features.has('splitting') ? 0 : operations.minDuration[jobs.firstOperation[job]]);
  const weight = MEASURES[name].weighted ? jobs.weight[job] : 1;
  const due = jobs.due[job];
  switch (name) {
    case 'totalCost':
      return slopeOfCurve(jobs.cost[job]!, earliest, horizon);
    case 'totalEarliness':
      return due <= earliest ? 0 : NaN;
    case 'tardyJobs':
    case 'weightedTardyJobs':
      return weight === 0 || due < earliest || due >= horizon ? 0 : NaN;
    case 'earlinessTardiness':
    case 'totalTardiness':
    case 'weightedTardiness':
      if (due <= earliest) return weight;
      if (name === 'earlinessTardiness' && jobs.earlinessWeight[job] > 0) return NaN;
      return weight === 0 || due >= horizon ? 0 : NaN;
    default:
      return weight;
  }
}

function slopeOfCurve({ time, cost }: CostCurve, from: number, to: number): number {
  let slope = from < time[0] || time.length === 1 ? 0 : undefined;
  for (let next = 1; next < time.length && time[next - 1] < to; next++) {
    if (time[next] <= from && next + 1 < time.length) continue;
    const here = (cost[next] - cost[next - 1]) / (time[next] - time[next - 1]);
    if ((slope ??= here) !== here) return NaN;
  }
  return slope ?? 0;
}

/** The weights above 0 are all the same, so they only say which jobs count. */
export function onlyZeroOrOne(weights: Float64Array, jobs: Int32Array): boolean {
  let common = 0;
  for (const job of jobs) if (weights[job] > 0 && (common ||= weights[job]) !== weights[job]) return false;
  return true;
}

/** Dates d such that the terms never fall as the largest C − d grows, and depend on nothing else. */
export function latenessDates({ jobs }: Instance, terms: readonly Term[]): Float64Array | undefined {
  let usesDue = false;
  let usesMakespan = false;
  for (const { name } of terms) {
    if (MEASURES[name].kind !== 'max') return undefined;
    if (name === 'maxCost' && !jobs.cost.every((curve) => sameCurve(curve, jobs.cost[0]))) return undefined;
    if (MEASURES[name].needs === 'due') usesDue = true;
    else usesMakespan = true;
  }
  if (!usesDue || allEqual(jobs.due)) return new Float64Array(jobs.count);
  return usesMakespan ? undefined : jobs.due;
}

function sameCurve(first: CostCurve | undefined, second: CostCurve | undefined): boolean {
  if (!first || !second || first.time.length !== second.time.length) return false;
  return first.time.every((time, corner) => time === second.time[corner] && first.cost[corner] === second.cost[corner]);
}

export function latenessOf(instance: Instance, schedule: Schedule, dates: Float64Array): number {
  return completionsOf(instance, schedule).reduce((most, end, job) => Math.max(most, end - dates[job]), -Infinity);
}

/** The least score of a schedule whose largest C − d is `lateness`, for the dates from `latenessDates`. */
export function scoreAtLateness({ jobs, objective }: Instance, dates: Float64Array, lateness: number): number {
  const completion = dates.map((date) => date + lateness);
  const maxima = objective.terms.filter(({ name }) => MEASURES[name].kind === 'max');
  return maxima.reduce((score, { name, weight }) => score + weight * measureOfCompletions(name, jobs, completion), 0);
}

/** Whatever minimises the makespan is optimal. */
export function wantsMakespan(instance: Instance): boolean {
  const dates = latenessDates(instance, liveTerms(instance));
  return dates !== undefined && dates !== instance.jobs.due;
}

function weightsIn({ jobs }: Instance, terms: readonly Term[], names: ObjectiveName[]): Float64Array | undefined {
  if (!terms.every(({ name }) => names.includes(name))) return undefined;
  return jobs.weight.map((own, job) => {
    if (jobs.due[job] === Infinity) return 0;
    return terms.reduce((sum, { name, weight }) => sum + weight * (MEASURES[name].weighted ? own : 1), 0);
  });
}

/** Weights w such that the terms add up to Σ w·U. */
export const tardyWeights = (instance: Instance, terms: readonly Term[]) =>
  weightsIn(instance, terms, ['tardyJobs', 'weightedTardyJobs']);

/** Weights w such that the terms add up to Σ w·T. */
export const tardinessWeights = (instance: Instance, terms: readonly Term[]) =>
  weightsIn(instance, terms, ['totalTardiness', 'weightedTardiness']);

export const areRegular = (terms: readonly Term[]): boolean => terms.every(({ name }) => MEASURES[name].regular);
