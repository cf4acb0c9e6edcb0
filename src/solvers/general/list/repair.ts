import { copySchedule, type Schedule } from '../../../model/schedule.js';
import type { Random } from '../../random.js';
import { Costs } from '../costs.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { Mover } from './mover.js';
import { Repertoire } from './repertoire.js';
import { TimedList } from './timed-list.js';

/** In ticks of violation, as a share of the mean operation. */
const TEMPERATURE = 0.06;
/** What ending a tick later adds to the energy, beside a tick of violation. It keeps the plan from falling behind. */
const DELAY_SLOPE = 0.12;
/** The timed part grows by this many nodes for each machine or resource, whenever it has no faults. */
const STRIDE = 4;
/** Moves look at this many strides before the first fault. */
const LOOK_BACK = 2;
const MOVES_PER_ROUND = 300;
const ROUNDS_PER_TIDY = 8;
/**
 * In each round a node that is at fault counts this much more, and all others lose this share of their extra weight.
 * Weights that grow faster drown the delay and the temperature, and the search then sticks.
 */
const [WEIGHT_STEP, WEIGHT_FADING] = [0.15, 0.005];

/** A repair under way, for another thread. */
export interface RepairState {
  progress: number;
  schedule: Schedule;
  order: Int32Array;
  holds: Float64Array;
}

/**
 * Looks for any valid plan, from the front of a list to its end. Only the part up to the first faults is timed, so a
 * move costs the same however long the list is, and faults that last weigh ever more (Morris's breakout method). Ties
 * are merely penalised: to keep them by delaying earlier nodes costs a hundred times as much in a crowded shop.
 */
export class ListRepair {
  private readonly timed: TimedList;
  private readonly mover: Mover;
  private readonly repertoire: Repertoire;
  private readonly stride: number;
  private rounds = 0;

  constructor(
    private readonly shop: Shop,
    private readonly random: Random,
  ) {
    this.timed = new TimedList(shop, new Costs(shop, false), 'penalised');
    this.mover = new Mover(this.timed, random);
    this.repertoire = new Repertoire(this.mover);
    const { machines, resources } = shop.instance;
    this.stride = Math.max(Math.ceil(STRIDE * (machines.count + resources.length)), 32);
  }

  /** Valid once `isDone`. */
  get plan(): Plan {
    return this.timed.settled;
  }

  get isDone(): boolean {
    return this.timed.ledger.violation === 0 && this.timed.length === this.shop.nodeCount;
  }

  /** The share of the list that is timed. */
  get progress(): number {
    return this.timed.length / this.shop.nodeCount;
  }

  startFrom(plan: Plan): void {
    const { timed } = this;
    timed.ledger.faultWeight.fill(1);
    timed.ledger.penalty = 1;
    timed.ledger.delaySlope = DELAY_SLOPE;
    timed.load(plan, false);
    timed.timeUpTo(this.stride);
    this.extend();
  }

  state(): RepairState {
    const { list, appender, settled } = this.timed;
    const schedule = copySchedule(settled.schedule());
    return { progress: this.progress, schedule, order: list.order.slice(), holds: appender.hold.slice() };
  }

  /** Goes on from where another repair has got to. */
  resume({ progress, schedule, order, holds }: RepairState): void {
    const { timed, shop } = this;
    timed.load(new Plan(shop).read(schedule), false, order, holds);
    timed.timeUpTo(Math.round(progress * shop.nodeCount));
    this.extend();
  }

  /** Spends about this much work, and gives the number of moves. */
  advance(work: number): number {
    const { timed, mover, repertoire, random, shop } = this;
    const { ledger } = timed;
    const temperature = TEMPERATURE * shop.meanDuration;
    let count = 0;
    for (const goal = timed.work + work; timed.work < goal && !this.isDone;) {
      for (let move = 0; move < MOVES_PER_ROUND && ledger.violation > 0; move++, count++)
        repertoire.attempt(mover, temperature, random);
      if (++this.rounds % ROUNDS_PER_TIDY === 0 && ledger.violation > 0) {
        timed.tidy();
        repertoire.review();
      }
      this.extend();
    }
    return count;
  }

  /** Times more of the list until it has faults, and aims the moves at those. */
  private extend(): void {
    const { timed, shop, stride } = this;
    const { ledger, list } = timed;
    while (ledger.violation === 0 && timed.length < shop.nodeCount) timed.timeUpTo(timed.length + stride);
    let first = timed.length;
    for (let place = timed.length - 1; place >= 0; place--) {
      const node = list.order[place];
      if (ledger.faultOf(node) > 0) first = place;
      ledger.faultWeight[node] +=
        ledger.faultOf(node) > 0 ? WEIGHT_STEP : WEIGHT_FADING * (1 - ledger.faultWeight[node]);
    }
    timed.work += timed.length >> 2;
    this.mover.pressure.update(Math.max(first - LOOK_BACK * stride, 0));
  }
}
