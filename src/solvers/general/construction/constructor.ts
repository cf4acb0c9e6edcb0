import type { Schedule } from '../../../model/schedule.js';
import type { Random } from '../../random.js';
import type { Steps } from '../../solver.js';
import type { Costs } from '../costs.js';
import type { Dispatcher } from '../dispatch/dispatcher.js';
import { policyOf, type Policy } from '../dispatch/policy.js';
import { Plan } from '../plan.js';
import type { PlanRecord } from '../record.js';
import { newKernel } from '../rough-cut/kernel.js';
import { RoughCut } from '../rough-cut/rough-cut.js';
import type { Shop } from '../shop.js';
import { HintFollower } from '../timetable/hint-follower.js';
import type { JobPlacer } from '../timetable/job-placer.js';
import { Shifter } from '../timetable/shifter.js';
import { firstDials, turnDials, type Dial, type Dials } from './dials.js';
import { JobRanking } from './job-ranking.js';
import { machineRules, Urgency } from './urgency.js';
import { WorkPrices } from './work-prices.js';

/** Operations placed between yields. */
const SLICE = 1500;
/** A method whose best score is this many times the best of all is seldom tried again. */
const HOPELESS = 1.3;
/** By how many mean operations an operation may be planned later and still go first, if it saves a setup as long as one. */
const PLANNED_WAIT = 8;

/** One way to build a plan, with the best settings found for it. */
interface Method {
  readonly turnable: readonly Dial[];
  build(dials: Dials): Steps;
  dials: Dials;
  /** Of its best plan. */
  violation: number;
  score: number;
  tries: number;
}

function finish(steps: Steps): void {
  while (!steps.next().done);
}

/** Builds plans from scratch in several ways, and tunes each way to the problem by trial. */
export class Constructor {
  private readonly shop: Shop;
  private readonly placer: JobPlacer;
  private readonly urgency: Urgency;
  private readonly prices: WorkPrices;
  private readonly starts: Dials[];
  private readonly methods: Method[];

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly costs: Costs,
    private readonly random: Random,
    private readonly record: PlanRecord,
    /** The best plan so far, from which job rankings learn the shop's pace. */
    private readonly guide: Plan,
  ) {
    this.placer = dispatcher.placer;
    const shop = (this.shop = this.placer.timetable.shop);
    this.urgency = new Urgency(shop, costs);
    this.prices = new WorkPrices(shop);
    this.starts = firstDials(shop, costs);
    const ranking = new JobRanking(shop, costs);
    const method = (turnable: Dial[], build: Method['build']) =>
      this.method([...turnable, 'bottleneck', 'leadTime'], build);
    const priced = (dials: Dials) => this.prices.pricedWork(dials.bottleneck);
    const ranked = (dials: Dials) => ranking.rank(guide, dials, priced(dials));
    this.methods = [
      method(['ownWork', 'workLeft', 'lookAhead', 'keepBusy', 'setupAversion', 'patience'], (dials) =>
        this.dispatch(this.urgency.policyFor(dials, this.prices)),
      ),
      method(['blur', 'bias', 'ownWork', 'keepBusy', 'setupAversion', 'patience'], (dials) =>
        this.dispatch(this.byRank(ranked(dials), dials)),
      ),
    ];
    if (!shop.instance.features.has('nonDelay'))
      this.methods.push(method(['blur', 'bias'], (dials) => this.placeInOrder(ranked(dials))));
  }

  /** From now on plans are also dispatched by a rough cut, which takes as long as several other constructions. */
  useRoughCut(): void {
    const kernel = newKernel();
    if (!kernel) return;
    const roughCut = new RoughCut(kernel, this.shop, this.costs, this.random, this.guide);
    const turnable: Dial[] = ['efficiency', 'queueing', 'setupShare', 'risk', 'setupAversion'];
    const method = this.method(turnable, (dials) => this.follow(roughCut, dials));
    // The rough cut has counted on few setups, and on each machine's share of the work.
    this.methods.splice(1, 0, { ...method, dials: { ...method.dials, setupAversion: 2, loadWeight: 1.5 } });
  }

  /** Repairs the caller's old schedule; of two equally good plans the record keeps the first, which moves less. */
  repair(hint: Schedule): void {
    const follower = new HintFollower(this.placer, hint);
    this.chooseJobs(false);
    for (const precedence of ['undisturbed', 'earlier', 'new'] as const) {
      if (this.shop.instance.features.has('nonDelay'))
        follower.followWithoutDelay(this.dispatcher, precedence === 'new');
      else follower.follow(precedence);
      this.judge();
    }
  }

  /** The first plan, without a pause. */
  first(): void {
    finish(this.attempt(this.methods[0]));
    if (this.record.violation === 0) return;
    finish(this.dispatch(this.urgency.byHardDates()));
    this.judge();
    if (this.record.violation > 0 && this.shop.presence.optional.length > 0) finish(this.attempt(this.methods[2]));
  }

  /** A plan that takes the most pressing work first and lets ties break: a good start for a repair. */
  loosePlan(): Plan {
    this.chooseJobs(false);
    this.dispatcher.runLoosely(this.urgency.byHardDates());
    return new Plan(this.shop).copyFrom(this.placer.timetable.plan);
  }

  /** Lets the settings drift on from where they are, instead of having to beat a lucky plan. */
  forgetScores(): void {
    for (const method of this.methods) method.score += 0.1 * Math.abs(method.score);
  }

  /** Builds one more plan, mostly in the way that has done best. */
  *next(): Steps {
    const { methods, random } = this;
    const isBetter = (own: Method, other: Method) => (own.violation - other.violation || own.score - other.score) < 0;
    const best = methods.reduce((leader, own) => (isBetter(own, leader) ? own : leader));
    const untried = methods.find(({ tries }) => tries === 0) ?? (best.tries < this.starts.length ? best : undefined);
    const drawn = methods[random.below(methods.length)];
    const other =
      drawn.violation === 0 && drawn.score > HOPELESS * Math.abs(best.score) && random.below(4) > 0 ? best : drawn;
    yield* this.attempt(untried ?? (random.below(2) === 0 ? best : other));
  }

  private method(turnable: Dial[], build: Method['build']): Method {
    const dials = this.starts[0];
    return { turnable: [...turnable, 'loadWeight'], build, dials, violation: Infinity, score: Infinity, tries: 0 };
  }

  private *attempt(method: Method): Steps {
    const given = method === this.methods[0] ? this.starts[method.tries] : method.tries === 0 && method.dials;
    const dials = given || turnDials(method.dials, method.turnable, this.random);
    method.tries++;
    this.placer.choice.loadWeight = dials.loadWeight;
    this.placer.wanted.fill(-1);
    this.chooseJobs(method.tries > 1);
    yield* method.build(dials);
    const { violation, score } = this.judge();
    if ((violation - method.violation || score - method.score) <= 0) Object.assign(method, { dials, violation, score });
  }

  /** Every job is in, and of each choice the one with the least work and cost, or now and then another. */
  private chooseJobs(atRandom: boolean): void {
    const { shop, costs, random } = this;
    const { plan, budgets } = this.placer.timetable;
    const { jobs, operations } = shop.instance;
    shop.presence.keepMost(plan.skipped, (job) => {
      let price = 0;
      let end = jobs.release[job];
      for (let node = jobs.firstOperation[job]; node < jobs.firstOperation[job + 1]; node++) {
        end += shop.minDuration[node] + shop.minLag[node];
        price += costs.ofNodes.ofMode(node, operations.modeStart[node], shop.minDuration[node]);
      }
      price += costs.ofJob(job, end) + (costs.fineStep * (end - jobs.release[job])) / shop.meanDuration;
      if (end > jobs.deadline[job]) return Infinity;
      return atRandom && random.below(shop.instance.choices.length + 2) === 0 ? -Infinity : price;
    });
    budgets.plan(plan.skipped, random);
  }

  private judge(): { violation: number; score: number } {
    const { plan, stations } = this.placer.timetable;
    const violation = this.placer.violation();
    if (this.costs.rewardsWaiting && violation === 0 && !this.shop.instance.features.has('nonDelay')) {
      new Shifter(this.placer, this.costs).postponeAll();
    }
    const score = this.costs.scoreOf(plan, stations.setupTotal, stations.machinesUsed);
    this.record.consider(plan, violation, score);
    return { violation, score };
  }

  private *dispatch(policy: Policy): Steps {
    this.dispatcher.begin(policy);
    while (this.dispatcher.proceed(SLICE)) yield 0;
  }

  private *follow(roughCut: RoughCut, dials: Dials): Steps {
    const { shop } = this;
    yield* roughCut.plan(dials, this.placer.timetable.plan.skipped);
    const key = roughCut.starts().map((start) => start / (PLANNED_WAIT * shop.meanDuration));
    yield* this.dispatch(policyOf(key, machineRules(shop, dials)));
  }

  /** An operation's key is its job's rank, in units of about as many jobs as the shop works on at once. */
  private byRank(order: Int32Array, dials: Dials): Policy {
    const { shop } = this;
    const inShop = Math.max(shop.instance.machines.count, 4);
    const rank = new Float64Array(order.length);
    order.forEach((job, place) => (rank[job] = place / inShop));
    const key = this.prices.machineLoads.map((load) => -dials.keepBusy * load);
    for (let node = 0; node < key.length; node++) {
      key[node] += rank[shop.job[node]] + dials.ownWork * Math.log(shop.minDuration[node] + 1);
    }
    return policyOf(key, machineRules(shop, dials));
  }

  private *placeInOrder(order: Int32Array): Steps {
    const { firstOperation } = this.shop.instance.jobs;
    let count = 0;
    this.placer.reset();
    for (const job of this.afterProducers(this.shop.afterPredecessors(order))) {
      this.placer.place(job);
      this.leaveOutIfBetter(job);
      count += firstOperation[job + 1] - firstOperation[job];
      if (count < SLICE / 4) continue;
      count = 0;
      yield 0;
    }
  }

  /** The same order, but a job that finds no material, or follows one that does not, waits for the next round. */
  private *afterProducers(order: Int32Array): Generator<number> {
    const { shop } = this;
    const { stocks, plan } = this.placer.timetable;
    if (!stocks) return yield* order;
    const { firstOperation, predecessors } = shop.instance.jobs;
    const isPlaced = new Uint8Array(order.length);
    const mayGo = (job: number) => {
      for (let node = firstOperation[job]; node < firstOperation[job + 1] && plan.skipped[job] === 0; node++) {
        if (!shop.isPinned(node) && stocks.suppliedFrom(node, shop.demands.own[node], 0) === Infinity) return false;
      }
      return predecessors.target
        .subarray(predecessors.start[job], predecessors.start[job + 1])
        .every((before) => isPlaced[before]);
    };
    const waiting: number[] = [];
    for (const job of order) {
      waiting.push(job);
      const produces = (own: number) =>
        shop.instance.operations.produces
          .slice(firstOperation[own], firstOperation[own + 1])
          .some((flows) => flows.length > 0);
      for (let at = waiting.length - 1; at < waiting.length; at++) {
        if (!mayGo(waiting[at])) continue;
        const [next] = waiting.splice(at--, 1);
        isPlaced[next] = 1;
        yield next;
        if (produces(next) || shop.instance.jobs.successors.start[next + 1] > shop.instance.jobs.successors.start[next])
          at = -1;
      }
    }
    yield* waiting;
  }

  /** A job that was just placed goes, with its followers, if it breaks a limit or costs more than leaving it out. */
  private leaveOutIfBetter(job: number): void {
    const { placer, costs, shop } = this;
    const { plan } = placer.timetable;
    if (shop.instance.jobs.optional[job] === 0 || plan.skipped[job] === 1) return;
    const flips = shop.presence.flips(plan.skipped, job);
    const fee = flips.reduce((sum, own) => sum + costs.ofJob(own, 0) + costs.ofNodes.skipFee[own], 0);
    if (flips.length === 0 || (placer.violationOf(job) === 0 && costs.ofJobIn(plan, job) <= fee)) return;
    placer.remove(job);
    for (const own of flips) placer.flip(own);
    placer.place(job);
  }
}
