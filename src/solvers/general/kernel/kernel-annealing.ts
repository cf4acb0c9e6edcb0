import { scoreOf } from '../../../model/objective.js';
import type { Random } from '../../random.js';
import { sortBy } from '../../support/sort.js';
import type { Annealer } from '../annealer.js';
import type { Costs } from '../costs.js';
import { Plan } from '../plan.js';
import type { PlanRecord } from '../record.js';
import type { Shop } from '../shop.js';
import { NEVER } from './fit.js';
import { newKernel, type Kernel } from './kernel.js';
import { Lowering } from './lowering.js';

/** It times this many nodes while the general list times one. */
const SPEED = 4;
/** Calendars are stated up to this multiple of the first plan's length. */
const HORIZON = 2;
/** This leaves room to add a lag and a duration to any time. */
const LONGEST_HORIZON = NEVER / 4;
/** Reading the best plan costs a few passes over the list, so it waits for the work of this many. */
const READING_SPACING = 50;
const VALUES_PER_NODE = 5;
/** In fine steps: below this temperature no job is stressed. */
const COLD = 0.03;

/**
 * The annealing of a list, compiled to WebAssembly, for shops that `fitsKernel`. It starts from valid plans and stays among
 * them. Any other stint goes to the general list.
 */
export class KernelAnnealing implements Annealer {
  private compiled: { kernel: Kernel; isListed: Uint8Array } | undefined;
  private general: Annealer | undefined;
  private isRunning = false;
  private readonly found: Plan;
  private guidance = 1;
  private readCost = Infinity;
  private unreadWork = 0;

  constructor(
    private readonly shop: Shop,
    private readonly costs: Costs,
    private readonly random: Random,
    private readonly record: PlanRecord,
    private readonly newGeneral: () => Annealer,
  ) {
    this.found = new Plan(shop);
  }

  startFrom(plan: Plan, guidance: number): void {
    this.guidance = guidance;
    this.isRunning = this.record.violation === 0 && this.load(plan);
    if (this.isRunning) this.flush();
    else (this.general ??= this.newGeneral()).startFrom(plan, guidance);
  }

  advance(work: number, temperature: number, ramp: number): number {
    if (!this.isRunning) return this.general!.advance(work, temperature, ramp);
    const { shop, costs, guidance } = this;
    const warmth = temperature / costs.fineStep;
    const slope = (guidance * Math.min(warmth, 4) * costs.fineStep) / shop.meanDuration;
    const stress = Math.min(Math.max(Math.log(warmth / COLD) / 2, 0), 1);
    const moves = this.compiled!.kernel.advance(
      SPEED * work,
      temperature,
      costs.timeMatters ? slope : 0,
      stress,
      costs.hasCliffs ? ramp * shop.meanDuration : 0,
    );
    if ((this.unreadWork += work) >= READING_SPACING * shop.nodeCount) this.flush();
    return moves;
  }

  flush(): void {
    this.unreadWork = 0;
    if (!this.isRunning || !(this.compiled!.kernel.bestCost() < this.readCost)) return;
    this.readCost = this.compiled!.kernel.bestCost();
    const plan = this.readBest();
    this.record.consider(plan, 0, scoreOf(this.shop.instance, plan.schedule()));
  }

  private load(plan: Plan): boolean {
    const { shop } = this;
    if (plan.skipped.some((isOut, job) => isOut !== this.found.skipped[job])) this.compiled = undefined;
    this.found.copyFrom(plan);
    const compiled = (this.compiled ??= this.compile(plan));
    if (!compiled) return false;
    const { firstSeat, count } = shop.instance.operations;
    // The members of a batch must be neighbours, and a crew is handed out in the list's order.
    const batchMachine = plan.machine.map((machine) => (shop.takesBatches(machine) ? machine : -1));
    const turn = plan.start.map((start, node) => (plan.setupStart[node] >= 0 ? plan.setupStart[node] : start));
    const order = shop.precedences.inOrder(sortBy(sortBy(shop.topologicalOrder.slice(), batchMachine), turn));
    let place = 0;
    for (const node of order) {
      const resource = node < count && firstSeat[node + 1] > firstSeat[node] ? plan.picks[firstSeat[node]] : -1;
      if (compiled.isListed[node] === 1)
        compiled.kernel.setPlace(place++, node, plan.mode[node], resource, plan.start[node]);
    }
    compiled.kernel.seed(this.random.next());
    this.readCost = Infinity;
    return compiled.kernel.start() !== 0;
  }

  private compile(plan: Plan): KernelAnnealing['compiled'] {
    const { shop } = this;
    const horizon = Math.ceil(HORIZON * plan.end.reduce((latest, end) => Math.max(latest, end), shop.meanDuration));
    const kernel =
      horizon < LONGEST_HORIZON && plan.duration.some((duration) => duration > 0) ? newKernel() : undefined;
    return kernel && { kernel, isListed: new Lowering(kernel, shop, this.costs, horizon, plan.skipped).isListed };
  }

  private readBest(): Plan {
    const { shop, found } = this;
    const { kernel, isListed } = this.compiled!;
    const { firstSeat, count } = shop.instance.operations;
    const best = new Int32Array(kernel.memory.buffer, kernel.bestPlan(), VALUES_PER_NODE * count);
    for (let node = 0, at = 0; node < count; node++, at += VALUES_PER_NODE) {
      if (isListed[node] === 0) continue;
      found.start[node] = best[at];
      found.end[node] = best[at + 1];
      found.assign(node, best[at + 2]);
      if (firstSeat[node + 1] > firstSeat[node]) found.picks[firstSeat[node]] = best[at + 3];
      if (found.setupStart.length > 0) found.setupStart[node] = best[at + 4] < 0 ? NaN : best[at + 4];
    }
    return found.derive();
  }
}
