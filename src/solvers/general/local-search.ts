import { emptySchedule } from '../../model/schedule.js';
import type { SolverContext, Steps } from '../solver.js';
import { Costs } from './costs.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import type { Policy } from './dispatch/policy.js';
import { PriorityAnnealing } from './dispatch/priority-annealing.js';
import { firstDials, PolicyMaker, turnDials } from './dispatch/tuned-policy.js';
import { ListAnnealing } from './list/list-annealing.js';
import { TUNE } from './list/mover.js';
import { PlanRecord } from './record.js';
import type { Annealer } from './round.js';
import { Shop } from './shop.js';
import { JobOrderAnnealing } from './timetable/job-order-annealing.js';
import { JobPlacer } from './timetable/job-placer.js';
import { ModeChoice } from './timetable/mode-choice.js';
import { Timetable } from './timetable/timetable.js';

/** About a millisecond, in nodes timed. */
const SLICE = 20_000;

export class LocalSearch {
  private readonly shop: Shop;
  private readonly costs: Costs;
  private readonly placer: JobPlacer;
  private readonly dispatcher: Dispatcher;
  private readonly record: PlanRecord;
  private readonly round: PlanRecord;

  constructor(private readonly context: SolverContext) {
    this.shop = new Shop(context.instance);
    this.costs = new Costs(this.shop);
    const timetable = new Timetable(this.shop);
    this.placer = new JobPlacer(timetable, new ModeChoice(timetable, this.costs));
    this.dispatcher = new Dispatcher(this.placer);
    this.record = new PlanRecord(this.shop);
    this.round = new PlanRecord(this.shop);
  }

  *run(): Steps {
    const { context, shop, costs, round, record } = this;
    const { random, instance } = context;
    if (instance.operations.count === 0) return context.offer(emptySchedule(0));
    record.adopt(context);
    yield* this.construct();
    const nonDelay = instance.features.has('nonDelay');
    const fine = nonDelay ? new PriorityAnnealing(this.dispatcher, costs, random, round) : new ListAnnealing(shop, costs, random, round);
    const coarse = nonDelay ? undefined : new JobOrderAnnealing(this.placer, costs, random, round);
    const isTiny = shop.nodeCount <= 40;
    for (let count = 0, length = TUNE.len ?? 600 * shop.nodeCount ** 2; ; count++, length *= isTiny ? 1.1 : 3) {
      record.adopt(context);
      round.forget();
      const heat = isTiny ? 8 ** random.next() : 1;
      const guidance = isTiny ? count % 2 : 1;
      const share = TUNE.share ?? 0.2;
      if (coarse && share > 0) {
        this.placer.choice.thrift = TUNE.jthrift ?? 0.5;
        coarse.startFrom(record.plan, guidance);
        yield* this.anneal(coarse, length * share, share, heat * (TUNE.j0 ?? 4) * costs.coarseStep, (TUNE.j1 ?? 0.5) * costs.fineStep);
      }
      if (!coarse || share === 0 || count % 2 === 1) round.consider(record.plan, record.violation, record.score);
      fine.startFrom(round.plan, guidance);
      yield* this.anneal(fine, length, 1, heat * (TUNE.t0 ?? 1) * costs.coarseStep, (TUNE.t1 ?? 0.03) * costs.fineStep);
    }
  }

  private *construct(): Steps {
    const { context, shop, costs } = this;
    const maker = new PolicyMaker(shop, costs);
    const starts = firstDials(shop, costs);
    let best = starts[0];
    const tries = Math.min(4 * shop.nodeCount, TUNE.tries ?? 300);
    for (let count = 0; count < tries && (count === 0 || context.progress() < (TUNE.cshare ?? 0.1)); count++) {
      const dials = starts[count] ?? turnDials(best, context.random);
      this.placer.choice.thrift = dials.thrift;
      if (yield* this.dispatch(maker.policyFor(dials), count === 0)) best = dials;
      if (count === 0 && this.record.violation > 0) yield* this.dispatch(maker.byHardDates(), true);
      yield 1;
    }
    if (TUNE.log) console.log('constructed', this.record.score, context.progress(), JSON.stringify(best, (_, v) => (typeof v === 'number' ? +v.toFixed(2) : v)));
  }

  private *dispatch(policy: Policy, isFirst: boolean): Generator<number, boolean, void> {
    const { dispatcher, costs } = this;
    const { timetable } = this.placer;
    dispatcher.begin(policy);
    while (dispatcher.proceed(2000)) if (!isFirst) yield 0;
    const score = costs.scoreOf(timetable.plan, timetable.setupTotal, timetable.machinesUsed);
    const isBetter = this.round.consider(timetable.plan, dispatcher.violation(), score);
    this.publish();
    return isBetter;
  }

  private *anneal(annealer: Annealer, length: number, share: number, hot: number, cold: number): Steps {
    const { context } = this;
    const began = context.progress();
    const slice = Math.min(SLICE, length / 20);
    for (let work = 0, done = 0; done < 1; work += slice) {
      const moves = annealer.advance(slice, hot * (cold / hot) ** done);
      this.publish();
      yield moves;
      done = Math.max(work / length, began < 1 ? (context.progress() - began) / (share * (1 - began)) : 0);
      if (TUNE.log && work % (slice * TUNE.log) === 0) console.log(annealer.constructor.name, done.toFixed(2), this.round.score, (annealer as any).timed?.ledger.score);
    }
  }

  private publish(): void {
    const { round, record } = this;
    record.consider(round.plan, round.violation, round.score);
    record.publish(this.context);
  }
}
