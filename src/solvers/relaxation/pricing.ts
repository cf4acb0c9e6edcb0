import { boundOfTerms } from '../../analysis/bounds/bounds.js';
import type { SolverContext, Steps } from '../solver.js';
import { Ascent } from './ascent.js';
import { Bundle } from './bundle.js';
import { CapacityDual, cellsPerPeriod, type Relaxation } from './capacity-dual.js';
import { isSum, JobCosts } from './job-costs.js';
import { JobTrees } from './job-trees.js';
import { firstRelease, Periods } from './periods.js';
import { canRepair, type Repair } from './repairs.js';
import { fitsSequenceDual, sequenceCells, SequenceDual } from './sequence-dual.js';
import { Stations } from './stations.js';

/** The periods of the first stage, closed ones included, where time allows; and the fewest. */
const [FIRST_PERIODS, FEWEST_PERIODS] = [96, 24];
/** Each stage has this many times the periods of the last, or as many as time allows if that is still worth a stage. */
const [REFINEMENT, LEAST_REFINEMENT] = [4, 1.5];
/** Prices that change more often than so many times in a mean operation are slow to settle, so periods share them. */
const [PRICES_PER_OPERATION, MOST_PERIODS_PER_PRICE] = [5, 4];
/** A stage ends when so little of the gap is left for it to close, or after so many steps: if a finer one follows, and if not. */
const PASSING = { tolerance: 0.05, steps: 40 };
const THOROUGH = { tolerance: 0.004, steps: 400 };
/** What a station that is booked twice over adds to its price, in mean prices: in the first stage, and in later ones. */
const REACTION = { cold: 1, warm: 0.5 };
/** Guessed prices make all capacity worth this many times the gap. */
const GUESSED_WORTH = 1.5;

const CELLS_PER_MS = 200_000;
/** For one evaluation. Finer periods would still gain a little, but take tens of megabytes. */
const MOST_CELLS = 6_000_000;
const BYTES_PER_CELL = 12;
/** Beside a search it takes at most about this part of one thread's time, and asks for turns as if this promising. */
const TIME_SHARE = 0.25;
const PROMISE = 0.3;
/** The share of the time limit after which it begins even without a schedule. */
const LONGEST_WAIT = 0.5;
/** With fewer cells than this for each operation, it would not get past the static bounds. */
const LEAST_CELLS_PER_OPERATION = 30_000;

/** On one machine: the steps that must be affordable, and the share of the gap that the first aims to close. */
const [SEQUENCE_STEPS, FIRST_STEP_SCALE] = [150, 0.1];
/** That climb is over once so many steps close so little of the gap, and steps are short or it has made so many. */
const STALL = { steps: 40, progress: 0.0025, stepScale: 1e-3, allSteps: 350 };

type MakeRepair = (context: SolverContext, relaxation: Relaxation) => Repair;

const cellsFor = ({ budgetMs }: SolverContext, share: number) => Math.max(1e6, budgetMs * CELLS_PER_MS * share);

/** Pricing as `auto` runs it. Beside a search it lets that find a schedule first, and leaves it a short time limit. */
export function* priceInTurn(context: SolverContext, makeRepair: MakeRepair): Steps {
  const lacksSchedule = () => context.score === Infinity;
  while (!context.isAlone && lacksSchedule() && context.progress() < LONGEST_WAIT) {
    context.rest();
    yield 1;
  }
  const hasTime = cellsFor(context, TIME_SHARE) >= LEAST_CELLS_PER_OPERATION * context.instance.operations.count;
  if (context.isAlone || lacksSchedule() || hasTime) yield* new Pricing(context, makeRepair).run();
}

/** Raises the bound on ever finer periods, each starting from the prices of the last, until it converges. */
export class Pricing {
  private readonly relaxation: Relaxation;
  /** A bound on the terms that are no sums over jobs. */
  private readonly rest: number;
  /** What the sums cost when no job waits for another. */
  private readonly alone: number;
  private readonly repair: Repair | undefined;
  private cellsLeft: number;
  private horizon = 0;

  constructor(
    private readonly context: SolverContext,
    makeRepair: MakeRepair,
  ) {
    const { instance } = context;
    const costs = new JobCosts(instance);
    this.relaxation = { instance, costs, shop: new Stations(instance), trees: new JobTrees(instance) };
    const otherTerms = instance.objective.terms.filter((term) => !isSum(term));
    this.rest = boundOfTerms(instance, otherTerms, 'quick');
    this.alone = costs.earliest.reduce((total, time, job) => total + costs.least(job, time, Infinity), 0);
    // Where a search has supplied a schedule, repairs would not beat it.
    this.repair = context.score === Infinity && canRepair(instance) ? makeRepair(context, this.relaxation) : undefined;
    this.cellsLeft = cellsFor(context, this.repair ? 1 : TIME_SHARE);
  }

  *run(): Steps {
    const { context, relaxation } = this;
    const { instance } = relaxation;
    if (this.alone === Infinity) return;
    context.reportPromise(PROMISE);
    const perPeriod = cellsPerPeriod(relaxation);
    let wanted = Math.max(FEWEST_PERIODS, Math.min(FIRST_PERIODS, this.affordable(THOROUGH.steps) / perPeriod));
    for (let bundle: Bundle | undefined; ;) {
      bundle = yield* this.beginStage(wanted, bundle);
      const { width, count } = bundle.dual.periods;
      if (!(yield* this.settle(bundle, PASSING))) return;

      const isFine = width === 1 || wanted >= 2 * instance.jobs.count;
      const maySequence = isFine && fitsSequenceDual(instance);
      if (maySequence && sequenceCells(instance, this.horizon) <= this.affordable(SEQUENCE_STEPS))
        return yield* this.climbSequences(bundle);
      const refinement = Math.min(REFINEMENT, this.affordable(PASSING.steps) / (count * perPeriod));
      if (width === 1 || refinement < LEAST_REFINEMENT) return void (yield* this.settle(bundle, THOROUGH));
      wanted *= refinement;
    }
  }

  /** The cells that one evaluation may visit, if there are to be so many. */
  private affordable(steps: number): number {
    return Math.min(MOST_CELLS, this.context.memoryBudgetBytes / BYTES_PER_CELL, this.cellsLeft / steps);
  }

  private *beginStage(periodCount: number, previous: Bundle | undefined): Generator<number, Bundle, void> {
    const { instance, shop } = this.relaxation;
    const { minDuration } = instance.operations;
    const work = Math.max(
      1,
      minDuration.reduce((total, duration) => total + duration),
    );
    this.horizon = this.estimateHorizon();
    const width = Math.max(1, Math.round((this.horizon - firstRelease(instance)) / periodCount));
    const periodsPerPrice = Math.min(
      MOST_PERIODS_PER_PRICE,
      Math.round(work / minDuration.length / PRICES_PER_OPERATION / width) || 1,
    );
    const [periods, priced] = [1, periodsPerPrice].map(
      (each) => new Periods(instance, shop, this.horizon, each * width),
    );
    const dual = new CapacityDual(this.relaxation, periods, priced);
    const gap = this.target() - this.alone;
    const prices = previous
      ? refinePrices(previous.dual.priced, previous.best, priced, shop.stations.length)
      : yield* dual.guessPrices(GUESSED_WORTH * gap);
    const bundle = new Bundle(dual, prices, (REACTION[previous ? 'warm' : 'cold'] * gap) / work);
    yield* bundle.startFrom(this.context.best(), previous);
    return bundle;
  }

  /** False where nothing more is to be gained or paid for. */
  private *settle(bundle: Bundle, { tolerance, steps }: typeof PASSING): Generator<number, boolean, void> {
    const { context } = this;
    do {
      yield* bundle.step();
      if (bundle.value === Infinity) return false;
      context.raiseBound(bundle.value + this.rest);
      this.repair?.(bundle.dual);
      yield 1;
      if (this.target() <= bundle.value || (this.cellsLeft -= bundle.work) < 0) return false;
    } while (bundle.steps < steps && bundle.shortfall > tolerance * (this.target() - this.alone));
    return true;
  }

  /** What a job pays at the best prices is a good first reward for doing it. */
  private *climbSequences({ dual: capacities, best }: Bundle): Steps {
    const { context } = this;
    const { instance, costs } = this.relaxation;
    yield* capacities.evaluate(best);
    const dual = new SequenceDual(instance, costs, this.horizon);
    const ascent = new Ascent(dual, capacities.jobValue, FIRST_STEP_SCALE);
    const stepsPerSlice = Math.ceil(CELLS_PER_MS / (dual.size + 2000));
    for (let steps = 0, earlier = ascent.value; ascent.value < Infinity; steps++) {
      if (steps % stepsPerSlice === 0) {
        context.raiseBound(ascent.value + this.rest);
        yield steps === 0 ? 1 : stepsPerSlice;
      }
      const target = this.target();
      if (steps > 0 && steps % STALL.steps === 0) {
        const hasShrunk = ascent.stepScale < STALL.stepScale || steps > STALL.allSteps;
        if (hasShrunk && ascent.value - earlier <= STALL.progress * (target - earlier)) break;
        earlier = ascent.value;
      }
      if (target <= ascent.value || (this.cellsLeft -= dual.size) < 0 || !ascent.step(target)) break;
    }
    context.raiseBound(ascent.value + this.rest);
  }

  /** Any horizon is valid; prices are needed about as far as a good schedule reaches. */
  private estimateHorizon(): number {
    const { instance } = this.relaxation;
    const best = this.context.best();
    if (best) return Math.ceil(best.end.reduce((latest, end) => Math.max(latest, end), firstRelease(instance) + 1));
    return Math.ceil(1.5 * boundOfTerms(instance, [{ name: 'makespan', weight: 1 }], 'quick') + 1);
  }

  /** What the sums cost in the best schedule or, while there is none, if every job ended at the horizon. */
  private target(): number {
    if (this.context.score < Infinity) return this.context.score - this.rest;
    const { instance, costs } = this.relaxation;
    const latest = (deadline: number, job: number) => costs.least(job, Math.min(deadline, this.horizon), Infinity);
    return instance.jobs.deadline.reduce((total, deadline, job) => total + latest(deadline, job), 0);
  }
}

function refinePrices(coarse: Periods, known: Float64Array, fine: Periods, stationCount: number): Float64Array {
  const prices = new Float64Array(stationCount * fine.count);
  for (let period = 0; period < fine.count; period++) {
    const source = coarse.holding(fine.edges[period] + (fine.width - 1) / 2);
    for (let station = 0; station < stationCount && source < coarse.count; station++) {
      prices[station * fine.count + period] = known[station * coarse.count + source];
    }
  }
  return prices;
}
