import { scoreOf } from '../../model/objective.js';
import { emptySchedule } from '../../model/schedule.js';
import type { SolverContext, Steps } from '../solver.js';
import type { Annealer } from './annealer.js';
import { Constructor } from './construction/constructor.js';
import { rampAt, temperatureAt, type Cooling } from './cooling.js';
import { Costs } from './costs.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import { PriorityAnnealing } from './dispatch/priority-annealing.js';
import { fitsKernel } from './kernel/fit.js';
import { KernelAnnealing } from './kernel/kernel-annealing.js';
import { Stints } from './kernel/stints.js';
import { ListAnnealing } from './list/list-annealing.js';
import { ListRepair, type RepairState } from './list/repair.js';
import { PlanRecord } from './record.js';
import { Shop } from './shop.js';
import { JobOrderAnnealing } from './timetable/job-order-annealing.js';
import { JobPlacer } from './timetable/job-placer.js';
import { ModeChoice } from './timetable/mode-choice.js';
import { RebuildAnnealing } from './timetable/rebuild-annealing.js';
import { Timetable } from './timetable/timetable.js';

/** Work is counted in nodes timed in a list. */
const WORK_PER_MS = 10_000;
const SLICE = 15_000;
/** Lengths of annealing, in work for each squared node: too little to try, enough to judge a start, and thorough. */
const [TOO_SHORT, TRIAL_LENGTH, FULL_LENGTH] = [6, 25, 600];
const TRIALS = 8;
/** Of the time that is left. */
const TRIALS_SHARE = 0.35;
/** Of one round of polishing: its length as above, and the most that it takes of the time that is left. */
const [POLISH_LENGTH, POLISH_SHARE] = [150, 0.2];
/** Up to this many nodes a search goes for the very optimum, with a different temperature in every trial. */
const TINY = 40;
/** Up to this many jobs, annealing their order finds better starts than constructions do. */
const FEW_JOBS = 64;
/** Beyond this many nodes one move of a search that decodes the whole problem would overrun a slice. */
const WHOLE_DECODING_LIMIT = 4000;
/** A repair starts anew after this much work without progress, for each node that it has reached. */
const REPAIR_PATIENCE = 15_000;
const LONGEST_REBUILT_JOB = 500;
/** A list looks at all users of a material for each of them. Beyond this many looks, one pass would overrun a slice. */
const MOST_STOCK_WORK = 2e7;
/** A rough cut is made where its first plan, at this much work for each node, takes at most this share of the time. */
const [ROUGH_CUT_WORK, ROUGH_CUT_SHARE] = [700, 0.35];
/** Before the kernel's stints: the most of the time left that constructions take, and how many a later trial gets. */
const [CONSTRUCTION_SHARE, CONSTRUCTIONS_PER_TRIAL] = [0.2, 10];
/** Between them jobs are taken in and out: the work for each node, and the most of the time left. */
const [FLIP_WORK, FLIP_SHARE] = [4000, 0.15];

/**
 * The general search. Several constructions are each annealed briefly, in trials, and the best plan of all threads then
 * is annealed at length. Where time is too short for that, cheap local steps improve the best construction.
 */
export class LocalSearch {
  private readonly shop: Shop;
  private readonly costs: Costs;
  private readonly builder: Constructor;
  /** The best plan of the whole search, and of the present trial. */
  private readonly record: PlanRecord;
  private readonly trial: PlanRecord;
  private readonly dispatcher: Dispatcher;
  private fine!: Annealer;
  private coarse: Annealer | undefined;
  private rebuild: Annealer | undefined;

  constructor(private readonly context: SolverContext) {
    this.shop = new Shop(context.instance);
    this.costs = new Costs(this.shop);
    const timetable = new Timetable(this.shop);
    this.dispatcher = new Dispatcher(new JobPlacer(timetable, new ModeChoice(timetable, this.costs)));
    this.record = new PlanRecord(this.shop, this.costs);
    this.trial = new PlanRecord(this.shop, this.costs);
    this.builder = new Constructor(this.dispatcher, this.costs, context.random, this.trial, this.record.plan);
  }

  *run(): Steps {
    const { context, shop, builder } = this;
    if (shop.nodeCount === 0) return context.offer(emptySchedule(0));
    if (!this.record.adopt(context) && context.hint) builder.repair(context.hint);
    // What another thread finds here may be no more than the first one's construction.
    const handed = context.thread === 0 && this.record.violation === 0 ? this.record.score : NaN;
    builder.first();
    this.publish();
    yield 1;
    if (context.instance.features.has('nonDelay') && shop.nodeCount > WHOLE_DECODING_LIMIT) {
      return yield* this.construct(Infinity, Infinity);
    }
    this.equip();
    const { features } = context.instance;
    const mayRepair = this.fine !== this.rebuild && !features.has('permutation') && !features.has('nonDelay');
    if (this.record.violation > 0 && mayRepair) yield* this.findValid();
    else if (this.record.score === handed && this.depth() >= TOO_SHORT) yield* this.polish();
    yield* this.improve();
  }

  /** Repairs a list, at first alone and then in turn with the rest of the search, until some thread has a valid plan. */
  private *findValid(): Steps {
    const { context, shop, record } = this;
    const loose = this.builder.loosePlan();
    const repair = new ListRepair(shop, context.random);
    const others = this.improve();
    let patience = REPAIR_PATIENCE * Math.min(shop.nodeCount, 200);
    repair.startFrom(loose);
    for (let idle = 0, restarts = 0; record.violation > 0 && !record.adopt(context);) {
      const { progress } = repair;
      // Until a repair has failed, all threads work at the faults that the foremost has reached.
      const ahead = context.receive<RepairState>().findLast((state) => state.progress > progress);
      if (ahead && restarts === 0) repair.resume(ahead);
      const known = repair.progress;
      const moves = repair.advance(Math.min(SLICE, patience / 8));
      if (repair.progress > known && restarts === 0 && context.threads > 1) context.share(repair.state());
      if (repair.isDone)
        record.consider(
          repair.plan,
          0,
          this.costs.withCaps(repair.plan.schedule(), scoreOf(shop.instance, repair.plan.schedule())),
        );
      record.publish(context);
      yield moves;
      idle = repair.progress > progress ? 0 : idle + Math.min(SLICE, patience / 8);
      if (idle > Math.max(patience, REPAIR_PATIENCE * progress * shop.nodeCount)) {
        repair.startFrom(++restarts % 2 === 1 ? loose : record.plan);
        [idle, patience] = [0, 1.3 * patience];
      }
      if (restarts > 0 && record.violation > 0) yield others.next().value ?? 0;
    }
  }

  /** Heat would undo what a specialist or the caller has handed over, so that is annealed cold for as long as it gains. */
  private *polish(): Steps {
    const { record, shop } = this;
    for (let before = Infinity; record.score < before;) {
      this.takeUpBest();
      before = record.score;
      yield* this.anneal(this.fine, 1, { ...this.quench(POLISH_LENGTH * shop.nodeCount ** 2), share: POLISH_SHARE });
    }
  }

  private *improve(): Steps {
    const { context, shop } = this;
    if (this.fine instanceof KernelAnnealing && this.record.violation === 0) return yield* this.improveInKernel();
    if (this.depth() < TOO_SHORT) return yield* this.descend();
    const firstScale = shop.nodeCount <= 2 * TINY ? 1 : Math.min(Math.max(this.depth() / 1500, 1), 3);
    for (let scale = firstScale; ; scale *= shop.nodeCount <= TINY ? 1.1 : 1.5) {
      const trialsEnd = context.progress() + TRIALS_SHARE * (1 - context.progress());
      if (this.depth() < 5 * TRIAL_LENGTH) yield* this.construct(400, 0.2);
      else for (let count = 0; count < TRIALS && context.progress() < trialsEnd; count++) yield* this.runTrial(scale);
      yield* this.annealBest(scale);
    }
  }

  private *improveInKernel(): Steps {
    const { context, shop } = this;
    const stints = new Stints(this.depth(), shop.nodeCount, this.costs.fineStep, context.random);
    yield* this.construct(stints.constructions, CONSTRUCTION_SHARE);
    while (context.progress() < stints.trialsEnd) {
      const stint = stints.trial();
      yield* this.anneal(this.fine, stint.guidance, stint);
      this.trial.forget();
      this.builder.forgetScores();
      yield* this.construct(CONSTRUCTIONS_PER_TRIAL, CONSTRUCTION_SHARE);
    }
    for (;;) {
      this.takeUpBest();
      if (this.rebuild && shop.presence.optional.length > 0) {
        yield* this.anneal(this.rebuild, 1, { ...this.quench(FLIP_WORK * shop.nodeCount), share: FLIP_SHARE });
      }
      const stint = stints.reheat(context.progress());
      yield* this.anneal(this.fine, stint.guidance, stint);
    }
  }

  /** The work that there is time for, for each squared node. */
  private depth(): number {
    return (this.context.budgetMs * WORK_PER_MS) / this.shop.nodeCount ** 2;
  }

  private equip(): void {
    const { shop, costs, trial, dispatcher } = this;
    const { random, instance } = this.context;
    if (instance.features.has('nonDelay')) {
      this.fine = new PriorityAnnealing(dispatcher, costs, random, trial);
      return;
    }
    const { firstOperation } = instance.jobs;
    const hasLongJob = shop.finalNode.some(
      (_, job) => firstOperation[job + 1] - firstOperation[job] > LONGEST_REBUILT_JOB,
    );
    if (!instance.features.has('permutation') && !hasLongJob)
      this.rebuild = new RebuildAnnealing(dispatcher.placer, costs, random, trial);
    // Where most operations cannot wait at all, nearly every edit would break a tie.
    const isTaut = instance.features.has('noWait') || instance.features.has('blocking');
    const ties = isTaut || shop.nodeCount <= TINY ? 'kept' : 'penalised';
    const stockWork = shop.demands.users.reduce((sum, { length }) => sum + length ** 2, 0);
    const list = () =>
      (stockWork > MOST_STOCK_WORK && this.rebuild) || new ListAnnealing(shop, costs, random, trial, ties);
    const isCompiled = shop.nodeCount > TINY && fitsKernel(shop);
    this.fine = isCompiled ? new KernelAnnealing(shop, costs, random, trial, list) : list();
    const hasTime = ROUGH_CUT_WORK * shop.nodeCount <= ROUGH_CUT_SHARE * this.context.budgetMs * WORK_PER_MS;
    if (shop.nodeCount > TINY && costs.sumsOverJobs && hasTime) this.builder.useRoughCut();
    if (shop.nodeCount <= WHOLE_DECODING_LIMIT)
      this.coarse = new JobOrderAnnealing(dispatcher.placer, costs, random, trial);
  }

  /** Whether the order of whole jobs is what matters most, or the likeliest way to a valid plan. */
  private favoursJobOrders(): boolean {
    const { isRigid, instance } = this.shop;
    const rigidCount = isRigid.reduce((sum, own) => sum + own, 0);
    return (
      instance.features.has('permutation') ||
      3 * rigidCount > isRigid.length ||
      (this.record.violation > 0 && this.context.random.below(2) === 0)
    );
  }

  private *construct(tries: number, share: number): Steps {
    const { context } = this;
    const until = context.progress() + share * (1 - context.progress());
    for (let count = 0; count < tries && (count === 0 || !(context.progress() >= until)); count++) {
      yield* this.builder.next();
      this.publish();
      yield 1;
    }
  }

  private *runTrial(scale: number): Steps {
    const { shop, costs, trial } = this;
    const { random } = this.context;
    const isTiny = shop.nodeCount <= TINY;
    const length = scale * TRIAL_LENGTH * Math.max(shop.nodeCount, TINY) ** 2;
    let hot = costs.coarseStep * (isTiny ? 10 ** random.next() : 0.7 * 2.5 ** random.next());
    const guidance = isTiny ? random.below(2) : 1;
    const hasFewJobs = shop.finalNode.length <= FEW_JOBS;
    const ordersJobs = this.favoursJobOrders() || (hasFewJobs && random.below(4) > 0);
    trial.forget();
    this.builder.forgetScores();
    yield* this.construct(Math.ceil(shop.nodeCount / 4), 0.04);
    if (this.coarse && (isTiny ? random.below(2) === 0 : ordersJobs)) {
      // Its own best plan goes on, even if it is worse than the construction: that keeps the trials apart.
      if (hasFewJobs) trial.forget();
      const cooling = { length: isTiny ? length : 4 * length, share: 0.1, cold: 0.4 * costs.fineStep };
      yield* this.anneal(this.coarse, guidance, { ...cooling, hot: hot * 3 ** (1 + random.next()) });
      if (!isTiny) hot /= 2;
    } else if (this.rebuild && !isTiny) {
      const cooling = { length: length / 2, share: 0.06, hot: 3 * hot, cold: 0.5 * costs.fineStep };
      yield* this.anneal(this.rebuild, guidance, cooling);
    }
    yield* this.anneal(this.fine, guidance, { length, share: 0.12, hot, cold: 0.05 * costs.fineStep });
  }

  private *annealBest(scale: number): Steps {
    const { costs } = this;
    const length = scale * FULL_LENGTH * this.shop.nodeCount ** 2;
    const step = costs.coarseStep * (costs.hasCliffs ? 1.3 : 1);
    const hot = step * Math.min(0.8 * 2.5 ** this.context.random.next(), Math.sqrt(this.depth() / TRIAL_LENGTH));
    this.takeUpBest();
    const wholeJobs = this.favoursJobOrders();
    if (this.coarse && wholeJobs) {
      yield* this.anneal(this.coarse, 1, { length, share: this.rebuild ? 0.35 : 0.7, hot, cold: 0.1 * costs.fineStep });
    }
    if (this.rebuild && this.shop.nodeCount > TINY) {
      const share = wholeJobs ? 0.5 : 0.15;
      yield* this.anneal(this.rebuild, 1, { length: length * share, share, hot: 2 * hot, cold: 0.2 * hot });
    }
    // In stages, so that each thread can go on from the best plan of all.
    const cold = 0.03 * costs.fineStep;
    const at = (done: number) => hot * (cold / hot) ** done;
    for (const [from, to] of [
      [0, 0.6],
      [0.6, 0.8],
      [0.8, 1],
    ]) {
      const startsAnew = from === 0 || this.record.adopt(this.context);
      if (startsAnew) this.takeUpBest();
      const cooling = { length: length * (to - from), share: (to - from) / (1 - from), hot: at(from), cold: at(to) };
      yield* startsAnew ? this.anneal(this.fine, 1, cooling) : this.cool(this.fine, cooling);
    }
  }

  /** For large problems: short stints of each method, the more of one the more it has lately gained. */
  private *descend(): Steps {
    const { context, record, shop } = this;
    yield* this.construct(1000, 0.3);
    const annealers = [this.rebuild, this.fine, this.favoursJobOrders() && this.coarse].filter((one) => !!one);
    const gains = annealers.map(() => Infinity);
    for (let stint = 0; ; stint++) {
      const index = stint % 8 === 7 ? context.random.below(gains.length) : gains.indexOf(Math.max(...gains));
      this.takeUpBest();
      const { violation, score } = record;
      yield* this.anneal(annealers[index], 1, this.quench(Math.max(100 * shop.nodeCount, 1e6)));
      const gain = violation > 0 ? 1e6 * (violation - record.violation) : score - record.score;
      gains[index] = gains[index] === Infinity ? gain : (gains[index] + gain) / 2;
    }
  }

  private quench(length: number): Cooling {
    return { length, share: 1, hot: 0.05 * this.costs.fineStep, cold: 0.02 * this.costs.fineStep };
  }

  private takeUpBest(): void {
    const { record, trial } = this;
    record.adopt(this.context);
    trial.forget();
    trial.consider(record.plan, record.violation, record.score);
  }

  private *anneal(annealer: Annealer, guidance: number, cooling: Cooling): Steps {
    annealer.startFrom(this.trial.plan, guidance);
    yield* this.cool(annealer, cooling);
  }

  private *cool(annealer: Annealer, cooling: Cooling): Steps {
    const { context } = this;
    const { length, share } = cooling;
    const began = context.progress();
    const slice = Math.min(Math.max(SLICE, this.shop.nodeCount / 2), length / 20);
    for (let work = slice, done = 0; done < 1; work += slice) {
      const moves = annealer.advance(slice, temperatureAt(cooling, done), rampAt(cooling, done));
      this.publish();
      yield moves;
      done = Math.max(work / length, began < 1 ? (context.progress() - began) / (share * (1 - began)) : 0);
    }
    annealer.flush?.();
    this.publish();
  }

  private publish(): void {
    const { trial, record } = this;
    record.consider(trial.plan, trial.violation, trial.score);
    record.publish(this.context);
  }
}
