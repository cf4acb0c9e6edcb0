import type { Instance } from '../../model/instance.js';
import { scoreOf } from '../../model/objective.js';
import { mayCutWork } from '../../model/pieces.js';
import type { Schedule } from '../../model/schedule.js';
import { orderBy } from '../support/sort.js';
import { Costs } from './costs.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import { Plan } from './plan.js';
import { Shop } from './shop.js';
import { successorsKeepLags } from './timetable/faults.js';
import { HintFollower, type Precedence } from './timetable/hint-follower.js';
import { JobPlacer } from './timetable/job-placer.js';
import { ModeChoice } from './timetable/mode-choice.js';
import { Shifter } from './timetable/shifter.js';
import { Timetable } from './timetable/timetable.js';

/** Operations placed in all rounds of blending, which keeps it to some tens of milliseconds. */
const BLENDING_BUDGET = 15_000;
const RETURN_PASSES = 4;

/** A schedule that scores no worse than a valid one, with as many operations as it finds at their hinted places. */
export function stabilise(instance: Instance, schedule: Schedule, hint: Schedule): Schedule {
  if (mayCutWork(instance) || movedCount(schedule, hint) === 0) return schedule;
  const stable = new Stabiliser(instance, schedule, hint).run();
  return movedCount(stable, hint) <= movedCount(schedule, hint) && isAsGood(instance, stable, schedule)
    ? stable
    : schedule;
}

const isAsGood = (instance: Instance, own: Schedule, other: Schedule) =>
  [instance.objective, ...instance.ranks].every(
    (rank) => scoreOf(instance, own, rank) <= scoreOf(instance, other, rank),
  );

function movedCount({ start, machine }: Schedule, hint: Schedule): number {
  let count = 0;
  hint.start.forEach((hinted, operation) => {
    if (!Number.isNaN(hinted) && (start[operation] !== hinted || machine[operation] !== hint.machine[operation]))
      count++;
  });
  return count;
}

class Stabiliser {
  private readonly shop: Shop;
  private readonly costs: Costs;
  private readonly timetable: Timetable;
  private readonly placer: JobPlacer;
  private readonly follower: HintFollower;
  private readonly given: Plan;

  constructor(
    instance: Instance,
    schedule: Schedule,
    private readonly hint: Schedule,
  ) {
    this.shop = new Shop(instance);
    this.costs = new Costs(this.shop);
    this.timetable = new Timetable(this.shop);
    this.placer = new JobPlacer(this.timetable, new ModeChoice(this.timetable, this.costs));
    this.follower = new HintFollower(this.placer, hint);
    this.given = new Plan(this.shop).read(schedule);
  }

  run(): Schedule {
    const { timetable, given } = this;
    if (this.shop.instance.features.has('nonDelay')) return this.withoutDelay().schedule();
    const best = new Plan(this.shop).copyFrom(given);
    const movedIn = (plan: Plan) => movedCount(plan.schedule(), this.hint);
    for (const precedence of ['undisturbed', 'earlier'] as const) {
      if (movedIn(best) > 0 && this.blend(precedence) && movedIn(timetable.plan) < movedIn(best))
        best.copyFrom(timetable.plan);
    }
    if (!timetable.load(best)) return best.schedule();
    this.returnOperations();
    return timetable.plan.schedule();
  }

  private withoutDelay(): Plan {
    const dispatcher = new Dispatcher(this.placer);
    for (const newJobsFirst of [false, true]) {
      this.follower.followWithoutDelay(dispatcher, newJobsFirst);
      if (this.placer.violation() === 0 && this.scoresNoWorse()) return this.timetable.plan;
    }
    return this.given;
  }

  /**
   * Follows the hint, and takes the places of those jobs that then do worse from the given schedule. They displace
   * others, so it goes on until the score is met. True where it left such a plan in the timetable.
   */
  private blend(precedence: Precedence): boolean {
    const { shop, given } = this;
    const isExcepted = new Uint8Array(shop.finalNode.length);
    const rounds = shop.instance.features.has('permutation') ? 1 : Math.ceil(BLENDING_BUDGET / (shop.nodeCount + 500));
    for (let round = 0; round < rounds; round++) {
      this.follower.follow(precedence, { plan: given, isExcepted });
      const losers = this.losers().filter((job) => isExcepted[job] === 0);
      if (this.placer.violation() === 0 && this.scoresNoWorse()) return this.timetable.keepsCapacities();
      if (losers.length === 0) break;
      for (const job of losers) isExcepted[job] = 1;
    }
    return false;
  }

  /** The jobs that break a rule or cost more than in the given schedule. */
  private losers(): number[] {
    const { shop, costs, given, timetable } = this;
    const peaks = costs.maxTerms.map((term) => costs.peakOf(term, given));
    return [...shop.finalNode.keys()].filter((job) => {
      const node = shop.finalNode[job];
      const end = timetable.plan.end[node];
      if (this.placer.violationOf(job) > 0 || !successorsKeepLags(timetable, node)) return true;
      if (costs.ofJobIn(timetable.plan, job) > costs.ofJobIn(given, job)) return true;
      return costs.maxTerms.some((term, index) => costs.shareOf(term, job, end) > peaks[index]);
    });
  }

  private scoresNoWorse(): boolean {
    return isAsGood(this.shop.instance, this.timetable.plan.schedule(), this.given.schedule());
  }

  /** One at a time, backwards and forwards in turn, since each that goes home may make room for its neighbour. */
  private returnOperations(): void {
    const { hint, follower } = this;
    const { plan } = this.timetable;
    const { integral } = this.shop.instance;
    const shifter = new Shifter(this.placer, this.costs);
    const order = orderBy(plan.start.subarray(0, hint.start.length)).filter((node) => follower.modeOf(node) >= 0);
    for (let pass = 0, anyMoved = true; pass < RETURN_PASSES && anyMoved; pass++) {
      anyMoved = false;
      for (const node of order.reverse()) {
        const machine = hint.machine[node];
        const start = hint.start[node];
        if (plan.machine[node] === machine && plan.start[node] === start) continue;
        const mode = follower.modeOf(node);
        const isHome = (!integral || Number.isInteger(start)) && shifter.tryMove(node, mode, start);
        if (isHome || (plan.machine[node] !== machine && shifter.tryMove(node, mode, plan.start[node])))
          anyMoved = true;
      }
    }
  }
}
