import { NO_MACHINE } from '../../../model/instance.js';
import { orderByFalling } from '../../support/sort.js';
import type { Costs } from '../costs.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { NOISE } from '../timing.js';
import type { JobPlacer } from './job-placer.js';
import type { Timetable } from './timetable.js';

/** Moves single operations of a full timetable, where that breaks no rule and costs nothing. */
export class Shifter {
  private readonly shop: Shop;
  private readonly timetable: Timetable;
  private readonly before: Plan;
  private readonly peaks: number[];
  private readonly keepsQueues: boolean;

  constructor(
    private readonly placer: JobPlacer,
    private readonly costs: Costs,
  ) {
    this.timetable = placer.timetable;
    this.shop = placer.timetable.shop;
    this.before = new Plan(this.shop);
    this.peaks = costs.maxTerms.map((term) => costs.peakOf(term, this.timetable.plan));
    this.keepsQueues = this.shop.instance.features.has('permutation');
  }

  tryMove(node: number, machine: number, duration: number, start: number): boolean {
    const { shop, timetable, before } = this;
    const { plan, timing } = timetable;
    const job = shop.job[node];
    if (start < 0 || (shop.isPinned(node) && start !== plan.start[node]) || timetable.isReserved[node] === 0)
      return false;
    if (start < timing.ready(node, machine, duration) - NOISE) return false;
    const cost = this.costOf(job);
    before.copyNode(node, plan);
    timetable.release(node);
    if (timetable.earliest(node, machine, duration, start, start) === start && this.keepsOrder(node, machine, start)) {
      timetable.put(node, machine, duration, start, timing.end);
      this.placer.close(job);
      if (this.costOf(job) <= cost && this.isSound(node)) return true;
      timetable.release(node);
    }
    plan.copyNode(node, before);
    timetable.reserve(node);
    this.placer.close(job);
    return false;
  }

  /** Moves every operation as late as it can go without making its job late, so that fewer jobs are early. */
  postponeAll(): void {
    const { shop, costs } = this;
    const { plan, timing, lanes } = this.timetable;
    const { start: firstLink, target } = shop.successors;
    const { jobs, operations } = shop.instance;
    for (const node of orderByFalling(plan.end)) {
      const job = shop.job[node];
      if (node >= operations.count) continue;
      let end = Math.max(costs.earlyRate[job] > 0 ? jobs.due[job] : 0, plan.end[shop.finalNode[job]]);
      end = Math.min(end, jobs.deadline[job]);
      for (let link = firstLink[node]; link < firstLink[node + 1]; link++) {
        const next = target[link];
        if (next < operations.count) end = Math.min(end, plan.start[next] - shop.minLag[next]);
      }
      const machine = plan.machine[node];
      const duration = plan.duration[node];
      const next =
        machine === NO_MACHINE || duration === 0 ? -1 : lanes[machine].at(lanes[machine].slotAfter(plan.end[node]));
      if (next >= 0) end = Math.min(end, plan.start[next] - timing.setup(machine, node, next));
      if (end <= plan.end[node]) continue;
      const start = timing.startToEndBy(node, machine, duration, end);
      if (start > plan.start[node]) this.tryMove(node, machine, duration, start);
    }
  }

  /** The part of the score that moving one of the job's operations can change. */
  private costOf(job: number): number {
    const { costs, timetable, peaks } = this;
    const end = timetable.plan.end[this.shop.finalNode[job]];
    let cost =
      costs.ofJob(job, end) + costs.setupRate * timetable.setupTotal + costs.machineFee * timetable.machinesUsed;
    for (let term = 0; term < peaks.length; term++)
      cost += Math.max(costs.shareOf(costs.maxTerms[term], job, end), peaks[term]);
    return cost;
  }

  private keepsOrder(node: number, machine: number, start: number): boolean {
    if (!this.keepsQueues) return true;
    if (machine !== this.before.machine[node]) return false;
    const lane = this.timetable.lanes[machine];
    return machine === NO_MACHINE || lane.slotAfter(start) === lane.slotAfter(this.before.start[node]);
  }

  private isSound(node: number): boolean {
    const { shop, timetable, before } = this;
    const job = shop.job[node];
    return (
      timetable.keepsLags(node) &&
      timetable.successorsKeepLags(node) &&
      timetable.successorsKeepLags(shop.finalNode[job]) &&
      timetable.plan.end[node] <= shop.instance.jobs.deadline[job] &&
      timetable.hasRoomForSetups(before.machine[node], before.start[node], before.end[node])
    );
  }
}
