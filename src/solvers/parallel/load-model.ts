import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import { scoreOf } from '../../model/objective.js';
import type { Schedule } from '../../model/schedule.js';
import { latenessDates, latenessOf, linearWeights, liveTerms, scoreAtLateness, tardyWeights } from '../rules/goals.js';
import { byRisingRatio } from '../rules/ratios.js';
import { sortBy } from '../support/sort.js';
import { bankReleasedTogether, fastestLane, scheduleLanes, type Bank } from './bank.js';

/** An objective for which one order of the jobs is optimal on every machine. Times count from the origin. */
export interface LoadModel {
  readonly bank: Bank;
  /** The jobs that count, in that order, and the others, which go last. */
  readonly order: Int32Array;
  readonly rest: Int32Array;
  readonly emptyValue: number;
  /** The value once the job is added and ends at `end`; Infinity where it may not. */
  valueWith(value: number, job: number, end: number): number;
  /** The value once the job is given up; Infinity where it may not be. */
  valueWithout(value: number, job: number): number;
  /** No schedule from a state does better, where the jobs before `place` are in and have made these loads. */
  leastValue(value: number, place: number, totalLoad: number, leastLoad: number): number;
  /** The value that a schedule must stay below to score less than this one. */
  valueToBeat(schedule: Schedule): number;
  /** No schedule of this value or more scores less. */
  scoreAt(value: number): number;
}

export function loadModelOf(instance: Instance): LoadModel | undefined {
  const bank = binds(instance, 'deadlines') ? undefined : bankReleasedTogether(instance, 'PQR');
  if (!bank) return undefined;
  const terms = liveTerms(instance);
  const dates = latenessDates(instance, terms);
  if (dates) return latenessModel(instance, bank, dates);
  const penalties = tardyWeights(instance, terms);
  if (penalties) return tardyModel(instance, bank, penalties);
  const weights = bank.kind === 'R' ? undefined : linearWeights(instance, terms);
  return weights && weightedModel(instance, bank, weights);
}

function partition(ordered: Int32Array, counts: (job: number) => boolean) {
  return { order: ordered.filter(counts), rest: ordered.filter((job) => !counts(job)) };
}

/** Long jobs first among equal dates, as they prune most. */
const byDate = (bank: Bank, dates: Float64Array) => sortBy(sortBy(bank.jobs.slice(), bank.duration, -1), dates);

/** For a sum: score and value differ by a constant, which any schedule without idle time shows. */
function sumConversions(instance: Instance, bank: Bank, valueOfJob: (job: number, end: number) => number) {
  let offset: number | undefined;
  const findOffset = () => {
    const laneOf = new Int32Array(bank.duration.length);
    for (const job of bank.jobs) laneOf[job] = fastestLane(instance, bank, job);
    const schedule = scheduleLanes(instance, bank, bank.jobs, laneOf);
    return bank.jobs.reduce((rest, job) => rest - valueOfJob(job, schedule.end[job]), scoreOf(instance, schedule));
  };
  return {
    valueToBeat: (schedule: Schedule) => scoreOf(instance, schedule) - (offset ??= findOffset()),
    scoreAt: (value: number) => value + (offset ??= findOffset()),
  };
}

function latenessModel(instance: Instance, bank: Bank, dates: Float64Array): LoadModel {
  const { order, rest } = partition(byDate(bank, dates), (job) => dates[job] < Infinity);
  const lanes = bank.machines.length;
  const due = dates.map((date) => date - bank.origin);
  // From each place on: the most by which the work up to a job exceeds all machines' time up to its date.
  const excess = new Float64Array(order.length + 1).fill(-Infinity);
  const alone = excess.slice();
  for (let place = order.length - 1; place >= 0; place--) {
    const job = order[place];
    excess[place] = bank.duration[job] + Math.max(excess[place + 1], -lanes * due[job]);
    alone[place] = Math.max(alone[place + 1], bank.duration[job] - due[job]);
  }
  return {
    bank,
    order,
    rest,
    emptyValue: -Infinity,
    valueWith: (value, job, end) => Math.max(value, end - due[job]),
    valueWithout: () => Infinity,
    leastValue: (value, place, totalLoad, leastLoad) =>
      Math.max(value, leastLoad + alone[place], Math.ceil((totalLoad + excess[place]) / lanes)),
    valueToBeat: (schedule) => latenessOf(instance, schedule, dates),
    scoreAt: (value) => scoreAtLateness(instance, dates, value),
  };
}

function weightedModel(instance: Instance, bank: Bank, weights: Float64Array): LoadModel {
  const { order, rest } = partition(byRisingRatio(bank.jobs, bank.duration, weights), (job) => weights[job] > 0);
  const lanes = bank.machines.length;
  // From each place on: the weight, Σ w·p, and Σ w·C on one machine.
  const [weight, own, inRow] = [0, 0, 0].map(() => new Float64Array(order.length + 1));
  for (let place = order.length - 1; place >= 0; place--) {
    const job = order[place];
    weight[place] = weight[place + 1] + weights[job];
    own[place] = own[place + 1] + weights[job] * bank.duration[job];
    inRow[place] = inRow[place + 1] + weight[place] * bank.duration[job];
  }
  // The bound of Eastman, Even and Isaacs, as if every machine were the fastest.
  const ahead = own.map(
    (sum, place) => Math.max(sum, inRow[place] / lanes + (sum * (lanes - 1)) / (2 * lanes)) * (1 - 1e-12),
  );
  return {
    bank,
    order,
    rest,
    emptyValue: 0,
    valueWith: (value, job, end) => value + weights[job] * end,
    valueWithout: () => Infinity,
    leastValue: (value, place, _totalLoad, leastLoad) => value + leastLoad * weight[place] + ahead[place],
    ...sumConversions(instance, bank, (job, end) => weights[job] * (end - bank.origin)),
  };
}

/** Only the jobs that are on time load the machines. */
function tardyModel(instance: Instance, bank: Bank, weights: Float64Array): LoadModel {
  const { due } = instance.jobs;
  const { order, rest } = partition(byDate(bank, due), (job) => weights[job] > 0);
  return {
    bank,
    order,
    rest,
    emptyValue: 0,
    valueWith: (value, job, end) => (bank.origin + end <= due[job] ? value : Infinity),
    valueWithout: (value, job) => value + weights[job],
    leastValue: (value) => value,
    ...sumConversions(instance, bank, (job, end) => (end > due[job] ? weights[job] : 0)),
  };
}
