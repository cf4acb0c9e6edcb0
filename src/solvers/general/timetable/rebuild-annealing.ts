import { NO_MACHINE } from '../../../model/instance.js';
import type { Random } from '../../random.js';
import type { Costs } from '../costs.js';
import { TUNE } from '../list/mover.js';
import { Plan } from '../plan.js';
import type { PlanRecord } from '../record.js';
import type { Annealer } from '../annealer.js';
import type { Shop } from '../shop.js';
import type { JobPlacer } from './job-placer.js';
import type { Timetable } from './timetable.js';

/** What taking out and placing an operation costs, in nodes timed in a list. */
const PLACING_COST = 30;

/**
 * Ruin and recreate: takes a few jobs out of a timetable and puts them back in another order. Nothing else moves, so a
 * step costs the same however large the shop is.
 */
export class RebuildAnnealing implements Annealer {
  private readonly shop: Shop;
  private readonly timetable: Timetable;
  private readonly settled: Plan;
  private readonly taken: number[] = [];
  private readonly penalty: number;
  private readonly freed: Uint8Array;
  private isLoaded = false;
  private violation = 0;
  private peaks = 0;
  private work = 0;

  constructor(
    private readonly placer: JobPlacer,
    private readonly costs: Costs,
    private readonly random: Random,
    private readonly record: PlanRecord,
  ) {
    this.timetable = placer.timetable;
    this.shop = placer.timetable.shop;
    this.settled = new Plan(this.shop);
    this.freed = new Uint8Array(this.shop.instance.machines.count);
    this.penalty = (1e3 * costs.coarseStep) / this.shop.meanDuration;
  }

  startFrom(plan: Plan): void {
    this.isLoaded = this.timetable.load(plan);
    this.violation = this.placer.violation();
    this.settled.copyFrom(plan);
    this.peaks = this.costs.peaksOf(plan);
  }

  advance(work: number, temperature: number): number {
    if (!this.isLoaded) return 0;
    const { timetable, placer } = this;
    let count = 0;
    for (const goal = this.work + work; this.work < goal; count++) this.attempt(temperature);
    const score = this.costs.scoreOf(timetable.plan, timetable.setupTotal, timetable.machinesUsed);
    if (this.violation > 0) this.violation = placer.violation();
    this.record.consider(timetable.plan, this.violation, score);
    return count;
  }

  private attempt(temperature: number): void {
    const { taken, placer, random, shop, settled } = this;
    const { firstOperation, due } = shop.instance.jobs;
    const slope = ((TUNE.rh ?? 0.2) * this.costs.fineStep) / shop.meanDuration;
    const from = this.chooseJobs() - (TUNE.margin ?? 16) * shop.meanDuration;
    let allowance = -temperature * Math.log(1 - random.next()) + this.shopEnergy(slope) + this.peaks;
    for (const job of taken) allowance += this.jobEnergy(job, slope);
    for (const job of taken) placer.remove(job);
    this.favour(1);
    placer.choice.thrift = random.next() * (TUNE.rthrift ?? 6);
    if (random.below(2) === 0) random.shuffle(taken);
    let placed = 0;
    for (; placed < taken.length; placed++) {
      const job = taken[placed];
      const last = firstOperation[job + 1] - 1;
      if (this.costs.earlyRate[job] > 0) placer.hold[last] = due[job] - random.below(2) * Math.floor((8 * shop.meanDuration) ** random.next());
      placer.place(job, Math.max(Math.floor(from), 0));
      placer.hold[last] = 0;
      allowance -= this.jobEnergy(job, slope);
      this.work += PLACING_COST * (last + 1 - firstOperation[job]);
    }
    this.favour(0);
    allowance -= this.shopEnergy(slope);
    const peaks = this.peaksAfter();
    if (peaks <= allowance && this.isSound()) {
      this.peaks = peaks;
      for (const job of taken) settled.copyJob(job, this.timetable.plan);
      return;
    }
    for (const job of taken) placer.remove(job);
    for (const job of taken) placer.restore(job, settled);
    for (const job of taken) this.timetable.plan.copyJob(job, settled);
  }

  /** A costly job, and those that hold its machines at a time when it could have them. Gives their first start. */
  private chooseJobs(): number {
    const { taken, random, shop, settled } = this;
    const { jobs, operations, modes } = shop.instance;
    let job = random.below(jobs.count);
    for (let draws = random.below(TUNE.draws ?? 3); draws > 0; draws--) {
      const rival = random.below(jobs.count);
      if (this.regret(rival) > this.regret(job)) job = rival;
    }
    const first = jobs.firstOperation[job];
    const room = settled.start[first] - jobs.release[job] + 2 * shop.meanDuration;
    const shift = random.below(2) === 0 ? room ** random.next() : room * random.next();
    taken.length = 0;
    taken.push(job);
    let from = settled.start[first];
    for (let tries = 1 + random.below(TUNE.most ?? 3); tries > 0; tries--) {
      const node = first + random.below(jobs.firstOperation[job + 1] - first);
      let other = -1;
      for (let draws = 1; draws > 0; draws--) {
        const machine = modes.machine[operations.modeStart[node] + random.below(operations.modeEnd[node] - operations.modeStart[node])];
        const lane = machine === NO_MACHINE ? undefined : this.timetable.lanes[machine];
        const met = lane ? lane.at(Math.min(lane.slotAfter(settled.start[node] - shift) + random.below(3) - 1, lane.count - 1)) : -1;
        const rival = met < 0 ? random.below(jobs.count) : shop.job[met];
        if (other < 0 || this.loss(rival, shift) < this.loss(other, shift)) other = rival;
      }
      if (taken.includes(other)) continue;
      taken.push(other);
      from = Math.min(from, settled.start[jobs.firstOperation[other]]);
    }
    return from;
  }

  /** Of a large work centre, the machines worth a look are mostly those on which room was just made. */
  private favour(mark: number): void {
    const { firstOperation } = this.shop.instance.jobs;
    this.placer.choice.favoured = mark === 1 ? this.freed : undefined;
    for (const job of this.taken) {
      for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) {
        if (this.settled.machine[node] !== NO_MACHINE) this.freed[this.settled.machine[node]] = mark;
      }
    }
  }

  private loss(job: number, delay: number): number {
    const end = this.settled.end[this.shop.finalNode[job]];
    return this.costs.ofJob(job, end + delay) - this.costs.ofJob(job, end);
  }

  private regret(job: number): number {
    const end = this.settled.end[this.shop.finalNode[job]];
    if (end > this.shop.instance.jobs.deadline[job]) return Infinity;
    return this.costs.maxTerms.length > 0 ? this.costs.shareOf(this.costs.maxTerms[0], job, end) : this.costs.ofJob(job, end) - this.costs.ofJob(job, 0) ;
  }

  private jobEnergy(job: number, slope: number): number {
    const { costs, shop } = this;
    const { plan } = this.timetable;
    const { firstOperation } = shop.instance.jobs;
    const end = plan.end[shop.finalNode[job]];
    let used = 0;
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) used += plan.duration[node];
    return costs.ofJob(job, end) + costs.nudge(job, end) + slope * (end * (TUNE.re ?? 1) + used * (TUNE.ru ?? 2)) + this.penalty * this.placer.violationOf(job);
  }

  private shopEnergy(slope: number): number {
    const { costs, timetable } = this;
    return (costs.setupRate + slope * (TUNE.ru ?? 2)) * timetable.setupTotal + costs.machineFee * timetable.machinesUsed;
  }

  private peaksAfter(): number {
    this.work += (this.costs.maxTerms.length * this.shop.finalNode.length) / 8;
    return this.costs.peaksOf(this.timetable.plan);
  }

  /** What placing does not look at: the jobs that wait for these, and the setups across the gaps that they left. */
  private isSound(): boolean {
    const { shop, timetable, settled } = this;
    const { isReserved } = timetable;
    const { firstOperation } = shop.instance.jobs;
    for (const job of this.taken) {
      if (this.violation === 0 && this.placer.violationOf(job) > 0) return false;
      if (!timetable.successorsKeepLags(shop.finalNode[job])) return false;
      for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) {
        if (isReserved[node] === 0 || !timetable.hasRoomForSetups(settled.machine[node], settled.start[node], settled.end[node])) return false;
      }
    }
    return true;
  }
}
