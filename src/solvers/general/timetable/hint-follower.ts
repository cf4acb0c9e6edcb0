import { modeOn, NO_MACHINE } from '../../../model/instance.js';
import type { Schedule } from '../../../model/schedule.js';
import { sortBy } from '../../support/sort.js';
import type { Dispatcher } from '../dispatch/dispatcher.js';
import { policyOf } from '../dispatch/policy.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import type { JobPlacer } from './job-placer.js';

/** Jobs that take their places from a plan instead of the hint. */
export interface Exceptions {
  readonly plan: Plan;
  /** By job. */
  readonly isExcepted: Uint8Array;
}

/**
 * Who has the first claim on machines: jobs that can stay exactly where they were, so that the displaced go into gaps;
 * the operations that came earlier, so that delays ripple on; or the jobs that the hint lacks.
 */
export type Precedence = 'undisturbed' | 'earlier' | 'new';

/** Repairs an old schedule: each operation keeps its machine, and its time unless something is in the way. */
export class HintFollower {
  private readonly shop: Shop;

  constructor(
    private readonly placer: JobPlacer,
    private readonly hint: Schedule,
  ) {
    this.shop = placer.timetable.shop;
  }

  /** Fills the timetable. */
  follow(precedence: Precedence, exceptions?: Exceptions): void {
    const { shop, placer } = this;
    const { jobs, operations, features, integral } = shop.instance;
    this.wishForMachines(exceptions);
    this.hint.start.forEach((start, node) => (placer.notBefore[node] = (integral ? Math.round(start) : start) || 0));
    placer.reset();
    exceptions?.isExcepted.forEach((isExcepted, job) => isExcepted && placer.restore(job, exceptions.plan));
    const isPlaced = exceptions?.isExcepted.slice() ?? new Uint8Array(jobs.count);
    if (precedence === 'undisturbed' && !features.has('permutation')) this.placeUndisturbed(isPlaced);
    for (const node of this.nodesInOrder(precedence === 'new')) {
      const job = shop.job[node];
      if (isPlaced[job] === 1) continue;
      if (shop.isRigid[job] === 1 || features.has('permutation')) {
        if (node === jobs.firstOperation[job]) placer.place(job);
      } else if (node >= operations.count) placer.close(job);
      else if (!shop.isPinned(node)) placer.placeNode(node, 0, 0);
    }
    placer.wanted.fill(NO_MACHINE);
    placer.notBefore.fill(0);
  }

  /** The same where no machine may wait: only the hint's order and machines can be followed. */
  followWithoutDelay(dispatcher: Dispatcher, newJobsFirst: boolean): void {
    const key = new Float64Array(this.shop.nodeCount);
    this.nodesInOrder(newJobsFirst).forEach((node, place) => (key[node] = place));
    this.wishForMachines();
    dispatcher.run(policyOf(key));
    this.placer.wanted.fill(NO_MACHINE);
  }

  /** The operation's mode on its hinted machine; -1 where the hint lacks it or it can no longer go there. */
  modeOf(operation: number): number {
    const { start, machine } = this.hint;
    return Number.isNaN(start[operation]) ? -1 : modeOn(this.shop.instance, operation, machine[operation]);
  }

  private placeUndisturbed(isPlaced: Uint8Array): void {
    const { placer, hint } = this;
    const { firstOperation, topologicalOrder, predecessors } = this.shop.instance.jobs;
    for (const job of topologicalOrder) {
      const before = predecessors.target.subarray(predecessors.start[job], predecessors.start[job + 1]);
      if (isPlaced[job] === 1 || before.some((other) => isPlaced[other] === 0)) continue;
      const first = firstOperation[job];
      const hinted = hint.start.subarray(first, firstOperation[job + 1]);
      if (hinted.some((start) => !(start >= 0))) continue;
      placer.place(job);
      if (hinted.every((start, step) => start === placer.timetable.plan.start[first + step])) isPlaced[job] = 1;
      else placer.remove(job);
    }
  }

  private wishForMachines(exceptions?: Exceptions): void {
    const { shop, hint } = this;
    for (let node = 0; node < hint.start.length; node++) {
      const hinted = Number.isNaN(hint.start[node]) ? NO_MACHINE : hint.machine[node];
      this.placer.wanted[node] = exceptions?.isExcepted[shop.job[node]] ? exceptions.plan.machine[node] : hinted;
    }
  }

  private nodesInOrder(newJobsFirst: boolean): Int32Array {
    const { shop, hint } = this;
    const { start, target } = shop.predecessors;
    const canWait = shop.finalNode.map((node) =>
      Number(shop.successors.start[node] === shop.successors.start[node + 1]),
    );
    hint.start.forEach((time, node) => Number.isNaN(time) || (canWait[shop.job[node]] = 0));
    const key = new Float64Array(shop.nodeCount);
    for (const node of shop.topologicalOrder) {
      const unhinted = !newJobsFirst && canWait[shop.job[node]] === 1 ? Infinity : -Infinity;
      key[node] = node < hint.start.length && !Number.isNaN(hint.start[node]) ? hint.start[node] : unhinted;
      for (let link = start[node]; link < start[node + 1]; link++) key[node] = Math.max(key[node], key[target[link]]);
    }
    return sortBy(shop.topologicalOrder.slice(), key);
  }
}
