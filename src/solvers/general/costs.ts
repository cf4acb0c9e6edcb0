import { finestStepOf } from '../../model/compile/objective.js';
import { MEASURES } from '../../model/measures.js';
import { costAt, countsIn, jobShare, scoreOf, type Term } from '../../model/objective.js';
import type { Schedule } from '../../model/schedule.js';
import { NodeCosts } from './node-costs.js';
import type { Plan } from './plan.js';
import type { Shop } from './shop.js';
import { NOISE } from './timing.js';

/** An earlier rank's least step outweighs this many typical steps of the present one, for each node. */
const RANK_MARGIN = 64;

/**
 * The objective, regrouped so that a job's part of all the sums costs a few multiplications. In a later stage of a solve
 * the earlier ranks are part of it, counted from their caps and with weights that outweigh the rest.
 */
export class Costs {
  /** By job: the cost of a tick of completion time, of tardiness and of earliness, and of being late at all. */
  readonly completionRate: Float64Array;
  readonly lateRate: Float64Array;
  readonly earlyRate: Float64Array;
  readonly lateFee: Float64Array;
  readonly maxTerms: readonly Term[];
  readonly setupRate: number;
  readonly machineFee: number;
  /** The terms that depend on more than completions, setups and machines in use. */
  readonly ofNodes: NodeCosts;
  /** Some job gains from waiting. */
  readonly rewardsWaiting: boolean;
  /** Some term depends on completions. */
  readonly timeMatters: boolean;
  /** Some term is a sum of what each job's completion costs. */
  readonly sumsOverJobs: boolean;
  /** A job that just misses a shift pays for the whole break, so the score jumps by far more than a step. */
  readonly hasCliffs: boolean;
  /** What delaying a job by one operation typically changes, in the weightiest term and in the slightest. */
  readonly coarseStep: number;
  readonly fineStep: number;
  /** The same with the earlier ranks: what a penalty has to outweigh. */
  readonly heaviestStep: number;
  private readonly curveWeight: number;
  private readonly capFactors: number[] = [];
  private constant = 0;

  /** Without `count`, every plan costs nothing. */
  constructor(
    private readonly shop: Shop,
    count = true,
  ) {
    const { jobs } = shop.instance;
    const { objective, caps } = count ? shop.instance : { objective: { terms: [] }, caps: [] };
    const steps = objective.terms.map((term) => this.stepOf(term)).filter((step) => step > 0);
    this.coarseStep = steps.length > 0 ? Math.max(...steps) : 1;
    this.fineStep = Math.min(this.coarseStep, ...steps);
    const terms: Term[] = [...objective.terms];
    for (const cap of caps) {
      const least = cap.objective.granularity || Math.min(finestStepOf(cap.objective.terms, shop.instance), 1);
      const factor = 2 ** Math.ceil(Math.log2((RANK_MARGIN * this.coarseStep * (shop.nodeCount + 1)) / least));
      terms.push(...cap.objective.terms.map(({ name, weight }) => ({ name, weight: weight * factor })));
      this.constant -= factor * cap.score;
      this.capFactors.push(factor);
    }
    this.heaviestStep = Math.max(this.coarseStep, ...terms.map((term) => this.stepOf(term)));
    const weightOf = (name: string) => terms.reduce((sum, term) => sum + (term.name === name ? term.weight : 0), 0);
    const rates = (plain: string, weighted: string, needsDue: boolean, weight = jobs.weight) => {
      const [each, perWeight] = [weightOf(plain), weightOf(weighted)];
      return weight.map((own, job) => (needsDue && jobs.due[job] === Infinity ? 0 : each + perWeight * own));
    };
    const deviation = weightOf('earlinessTardiness');
    const latenessRate = rates('totalLateness', 'weightedLateness', true);
    latenessRate.forEach((rate, job) => rate > 0 && (this.constant -= rate * jobs.due[job]));
    this.completionRate = rates('totalCompletion', 'weightedCompletion', false).map(
      (rate, job) => rate + latenessRate[job],
    );
    this.lateRate = rates('totalTardiness', 'weightedTardiness', true).map((rate, job) =>
      jobs.due[job] < Infinity ? rate + deviation * jobs.weight[job] : 0,
    );
    this.earlyRate = rates('totalEarliness', 'earlinessTardiness', true, jobs.earlinessWeight);
    this.lateFee = rates('tardyJobs', 'weightedTardyJobs', true);
    this.curveWeight = weightOf('totalCost');
    this.maxTerms = terms.filter(({ name }) => MEASURES[name].kind === 'max');
    this.setupRate = weightOf('totalSetup');
    this.machineFee = weightOf('machinesUsed');
    // A job that is left out lies at time 0, so its fee takes back what the sums make of that.
    const skipFee = jobs.skipCost.map((cost, job) =>
      jobs.optional[job] === 0
        ? 0
        : weightOf('skipCost') * cost - this.ofJob(job, 0) + (latenessRate[job] && latenessRate[job] * jobs.due[job]),
    );
    this.ofNodes = new NodeCosts(shop, weightOf, skipFee);
    this.rewardsWaiting = this.earlyRate.some((rate) => rate > 0) || this.ofNodes.rewardsWaiting;
    this.timeMatters = terms.some(({ name }) => MEASURES[name].kind !== 'shop' || name === 'holdingTime');
    this.sumsOverJobs = terms.some(({ name }) => MEASURES[name].kind === 'sum');
    this.hasCliffs = shop.instance.features.has('calendars') && this.lateRate.some((rate) => rate > 0);
  }

  /** The job's part of all `sum` terms, up to a constant. */
  ofJob(job: number, completion: number): number {
    const { due, cost } = this.shop.instance.jobs;
    const lateness = completion - due[job];
    let total = this.completionRate[job] * completion;
    if (lateness > NOISE) total += this.lateRate[job] * lateness + this.lateFee[job];
    else if (this.earlyRate[job] > 0) total -= this.earlyRate[job] * lateness;
    if (this.curveWeight > 0 && cost[job] !== undefined) total += this.curveWeight * costAt(cost[job], completion);
    return total;
  }

  /** The same with all that its nodes cost. */
  ofJobIn(plan: Plan, job: number): number {
    return this.ofJob(job, plan.end[this.shop.finalNode[job]]) + this.ofNodes.ofJob(plan, job);
  }

  /** The job's weighted share of a `max` term; -Infinity where it has none. */
  shareOf({ name, weight }: Term, job: number, completion: number): number {
    if (name === 'makespan') return weight * completion;
    const { jobs } = this.shop.instance;
    return countsIn(name, jobs, job) ? weight * jobShare(name, jobs, job, completion) : -Infinity;
  }

  peakOf(term: Term, plan: Plan): number {
    const { finalNode } = this.shop;
    let peak = -Infinity;
    for (let job = 0; job < finalNode.length; job++) {
      const share = this.shareOf(term, job, plan.end[finalNode[job]]);
      if (share > peak && plan.skipped[job] === 0) peak = share;
    }
    return peak === -Infinity ? 0 : peak;
  }

  scoreOf(plan: Plan, setupTotal: number, machinesUsed: number): number {
    const { finalNode } = this.shop;
    let score = this.constant + this.ofNodes.sunk + this.setupRate * setupTotal + this.machineFee * machinesUsed;
    for (let job = 0; job < finalNode.length; job++) score += this.ofJobIn(plan, job);
    return score + this.peaksOf(plan);
  }

  /** What `scoreOf` gives for a schedule whose score in the present rank is known. */
  withCaps(schedule: Schedule, score: number): number {
    const { instance } = this.shop;
    return instance.caps.reduce(
      (sum, cap, index) => sum + this.capFactors[index] * (scoreOf(instance, schedule, cap.objective) - cap.score),
      score,
    );
  }

  /** All `max` terms together. */
  peaksOf(plan: Plan): number {
    let sum = 0;
    for (const term of this.maxTerms) sum += this.peakOf(term, plan);
    return sum;
  }

  /** A slope for measures that only count late jobs: it grows with the tardiness and levels off. */
  tardinessSlope(job: number, completion: number): number {
    const tardiness = completion - this.shop.instance.jobs.due[job];
    if (this.lateFee[job] === 0 || tardiness <= 0) return 0;
    return (0.5 * this.lateFee[job] * tardiness) / (tardiness + 4 * this.shop.meanDuration);
  }

  private stepOf({ name, weight }: Term): number {
    const { meanDuration, instance } = this.shop;
    const { kind, unit, weighted } = MEASURES[name];
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / Math.max(values.length, 1);
    const scale = weight * (weighted ? mean([...instance.jobs.weight].filter(Boolean)) || 1 : 1);
    if (name === 'totalSetup')
      return scale * 0.5 * mean(instance.machines.setups.flatMap((table) => table?.longest ?? []));
    if (name === 'skipCost') return scale * 0.4 * mean([...instance.jobs.skipCost].filter(Boolean));
    if (name === 'operatingCost') {
      const fees = [...instance.modes.extras.values()].map(({ cost }) => cost).filter(Boolean);
      return scale * 0.4 * (mean(fees) + meanDuration * mean([...instance.machines.costRate]));
    }
    if (unit === 'count') return scale * 0.4;
    const slopes = instance.jobs.cost
      .filter((curve) => curve !== undefined)
      .map(
        ({ time, cost }) => (cost[cost.length - 1] - cost[0]) / Math.max(time[time.length - 1] - time[0], meanDuration),
      );
    return scale * meanDuration * (unit === 'cost' ? mean(slopes) : 1) * (kind === 'max' ? 0.4 : 1);
  }
}
