import type { Instance } from '../../model/instance.js';
import { linearWeights, liveTerms, onlyZeroOrOne } from '../rules/goals.js';
import { defineRule, optimal } from '../rules/rule.js';
import { Heap } from '../support/heap.js';
import { sortBy } from '../support/sort.js';
import {
  bankReleasedTogether,
  fastestLane,
  pacesOf,
  scheduleLanes,
  scheduleList,
  timeTableOf,
  type Bank,
} from './bank.js';
import { SlotAssignment } from './slot-assignment.js';

const MOST_JOBS_FOR_AUTO = 2_000;

export const assignment = defineRule({
  id: 'assignment',
  classes: ['R|Mj|ΣCj', 'R|Mj|ΣLj', 'P|pmtn,non-delay|ΣCj'],
  method: 'A job in the k-th last place on a machine costs k times its duration there; solve that assignment problem.',
  guarantee: 'Optimal.',
  cost: 'O(n³); O(n log n) on identical or uniform machines',
  plan(instance) {
    // On identical machines, interruptions do not lower the sum of completions (McNaughton).
    const bank =
      bankReleasedTogether(instance, 'P', ['preemption', 'unbroken', 'nonDelay']) ??
      bankReleasedTogether(instance, 'PQR');
    const weights = bank && linearWeights(instance, liveTerms(instance));
    if (!weights || !onlyZeroOrOne(weights, bank.jobs)) return undefined;
    const key = bank.duration.map((duration, job) => (weights[job] > 0 ? duration : Infinity));
    const order = sortBy(bank.jobs.slice(), key);
    const counted = order.subarray(0, order.findLastIndex((job) => weights[job] > 0) + 1);
    if (bank.kind === 'P') return () => optimal(scheduleList(instance, bank, order));
    const laneOf = new Int32Array(weights.length);
    for (const job of order.subarray(counted.length)) laneOf[job] = fastestLane(instance, bank, job);
    if (bank.kind === 'Q') {
      return () => {
        dealToUniform(pacesOf(instance, bank), counted, laneOf);
        return optimal(scheduleLanes(instance, bank, order, laneOf));
      };
    }
    return {
      endsSoon: counted.length <= MOST_JOBS_FOR_AUTO,
      *steps() {
        yield* assignToUnrelated(instance, bank, counted, laneOf);
        return optimal(scheduleLanes(instance, bank, order, laneOf));
      },
    };
  },
});

/** The longest job takes the place with the least multiplier. */
function dealToUniform(paces: Float64Array, rising: Int32Array, laneOf: Int32Array): void {
  const places = new Heap(paces.length);
  paces.forEach((pace, lane) => places.push(lane, pace));
  for (const job of rising.toReversed()) {
    laneOf[job] = places.top;
    places.replaceTop(places.top, places.topKey + paces[places.top]);
  }
}

/** Also puts `jobs` in the order in which they run. A machine's places fill from its last, so one is open at a time. */
function* assignToUnrelated(instance: Instance, bank: Bank, jobs: Int32Array, laneOf: Int32Array) {
  const lanes = bank.machines.length;
  const time = timeTableOf(instance, bank);
  const slotLane = new Int32Array(jobs.length + lanes);
  const slotDepth = new Float64Array(jobs.length + lanes);
  const slots = new SlotAssignment(instance.jobs.count, slotLane.length, (job, costs, columns) => {
    for (let slot = 0, row = job * lanes; slot < columns; slot++)
      costs[slot] = slotDepth[slot] * time[row + slotLane[slot]];
  });
  const open = (lane: number, depth: number) => {
    slotLane[slots.columns] = lane;
    slotDepth[slots.columns++] = depth;
  };
  for (let lane = 0; lane < lanes; lane++) open(lane, 1);
  // Long jobs first: each later one then tends to belong in a place that is still open.
  for (const job of jobs.toReversed()) {
    const taken = slots.add(job);
    open(slotLane[taken], slotDepth[taken] + 1);
    if (slots.columns > 100) yield 0;
  }
  const depthOf = new Float64Array(laneOf.length);
  slots.rowOf.forEach((job, slot) => {
    if (job >= 0) [laneOf[job], depthOf[job]] = [slotLane[slot], slotDepth[slot]];
  });
  sortBy(jobs, depthOf, -1);
}
