import type { CostCurve, Instance } from '../../../model/instance.js';
import { costAt, countsIn } from '../../../model/objective.js';

/** The objective is a weighted sum of regular sums over jobs, the makespan, and the terms named in `also`. */
export function isSumOfJobCosts({ objective }: Instance, also: readonly string[] = []): boolean {
  return objective.terms.length > 0 && objective.terms.every(({ name }) => name in SUMS || also.includes(name));
}

const SUMS = {
  makespan: undefined,
  totalCompletion: 'perTick',
  weightedCompletion: 'perTick',
  totalLateness: 'perTick',
  weightedLateness: 'perTick',
  totalTardiness: 'perLateTick',
  weightedTardiness: 'perLateTick',
  tardyJobs: 'lateFee',
  weightedTardyJobs: 'lateFee',
  totalCost: undefined,
} as const;

/**
 * Such an objective as a cost for each job that is never negative and never falls with its completion. The dummy job
 * `jobs.count` completes with the last one and carries the makespan.
 */
export class JobCosts {
  /** The score less the sum of the costs. */
  constant = 0;
  readonly due: Float64Array;
  readonly perTick: Float64Array;
  readonly perLateTick: Float64Array;
  readonly lateFee: Float64Array;
  /** No cost has a fee or a curve. */
  readonly convex: boolean;
  private curveWeight = 0;
  private readonly curves: readonly (CostCurve | undefined)[];
  private readonly steepestCurve: Float64Array;

  constructor({ jobs, objective }: Instance) {
    const perJob = () => new Float64Array(jobs.count + 1);
    [this.due, this.perTick, this.perLateTick] = [perJob().fill(Infinity), perJob(), perJob()];
    [this.lateFee, this.steepestCurve] = [perJob(), perJob()];
    this.due.set(jobs.due);
    this.curves = [...jobs.cost, undefined];
    for (const { name, weight } of objective.terms) {
      if (name === 'makespan') this.perTick[jobs.count] = weight;
      if (name === 'totalCost') this.addCurves(weight);
      const field = SUMS[name as keyof typeof SUMS];
      for (let job = 0; field && job < jobs.count; job++) {
        if (!countsIn(name, jobs, job)) continue;
        const rate = name.startsWith('weighted') ? weight * jobs.weight[job] : weight;
        this[field][job] += rate;
        if (name.endsWith('Lateness')) this.constant -= rate * jobs.due[job];
      }
    }
    this.convex = this.curveWeight === 0 && this.lateFee.every((fee) => fee === 0);
  }

  at(job: number, completion: number): number {
    const lateness = completion - this.due[job];
    const cost = this.perTick[job] * completion + (lateness > 0 ? this.perLateTick[job] * lateness : 0);
    return this.convex ? cost : cost + this.irregularPart(job, completion);
  }

  /** Each tick of delay from this completion costs at least so much. */
  leastRise(job: number, completion: number): number {
    return this.perTick[job] + (completion >= this.due[job] ? this.perLateTick[job] : 0);
  }

  /** Each tick of advance from this completion saves at most so much. */
  mostFall(job: number, completion: number): number {
    const lateness = completion - this.due[job];
    const slope = this.perTick[job] + (lateness > 0 ? this.perLateTick[job] : 0);
    return this.convex ? slope : slope + this.steepestCurve[job] + (lateness > 0 ? this.lateFee[job] / lateness : 0);
  }

  private irregularPart(job: number, completion: number): number {
    const fee = completion > this.due[job] ? this.lateFee[job] : 0;
    const curve = this.curveWeight > 0 ? this.curves[job] : undefined;
    return curve ? fee + this.curveWeight * (costAt(curve, completion) - curve.cost[0]) : fee;
  }

  private addCurves(weight: number): void {
    this.curveWeight = weight;
    this.curves.forEach((curve, job) => {
      if (!curve) return;
      const { time, cost } = curve;
      this.constant += weight * cost[0];
      for (let point = 1; point < time.length; point++) {
        const slope = (cost[point] - cost[point - 1]) / (time[point] - time[point - 1]);
        this.steepestCurve[job] = Math.max(this.steepestCurve[job], weight * slope);
      }
    });
  }
}
