import { widestFan } from '../../analysis/classify.js';
import type { Links } from '../../model/instance.js';
import { linearWeights, termsBesideMakespan } from '../rules/goals.js';
import { defineRule } from '../rules/rule.js';
import { Heap } from '../support/heap.js';
import { indices } from '../support/sort.js';
import { queuesReleasedTogether, scheduleQueues, UNINTERRUPTED } from './queues.js';

export const horn = defineRule({
  id: 'horn',
  classes: ['1|tree|ΣwjCj'],
  method: 'Join the block of jobs with the least duration over weight to the block that it waits for, and repeat.',
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    if (!instance.features.has('jobPrecedences')) return undefined;
    const queues = queuesReleasedTogether(instance, [...UNINTERRUPTED, 'jobPrecedences']);
    const weights = queues && linearWeights(instance, termsBesideMakespan(instance));
    const { predecessors, successors } = instance.jobs;
    const parents = [predecessors, successors].find((links) => widestFan(links) <= 1);
    if (!weights || !parents) return undefined;
    // Below this, quotients of whole numbers that differ are also different doubles.
    const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
    const proved = total(queues.duration) * total(weights) < 2 ** 52;
    return () => {
      const order = mergeBlocks(parents, queues.duration.slice(), weights, parents === predecessors ? 1 : -1);
      const schedule = scheduleQueues(instance, queues, () => (parents === predecessors ? order : order.reverse()));
      return { schedule, proved };
    };
  },
});

/** Every job after its parent. With `sign` -1 time runs backwards, so the largest ratios come first. */
function mergeBlocks(parents: Links, duration: Float64Array, weight: Float64Array, sign: 1 | -1): Int32Array {
  const root = duration.length;
  const blockOf = indices(root + 1);
  const last = indices(root + 1);
  const next = new Int32Array(root + 1);
  const keyOf = (block: number) => (duration[block] === 0 ? 0 : (sign * duration[block]) / weight[block]);
  const blocks = new Heap(2 * root);
  for (let job = 0; job < root; job++) blocks.push(job, keyOf(job));
  while (blocks.size > 0) {
    const key = blocks.topKey;
    const block = blocks.pop();
    if (blockOf[block] !== block || key !== keyOf(block)) continue;
    let parent = parents.start[block + 1] > parents.start[block] ? parents.target[parents.start[block]] : root;
    for (; blockOf[parent] !== parent; parent = blockOf[parent]) blockOf[parent] = blockOf[blockOf[parent]];
    blockOf[block] = parent;
    next[last[parent]] = block;
    last[parent] = last[block];
    if (parent === root) continue;
    duration[parent] += duration[block];
    weight[parent] += weight[block];
    blocks.push(parent, keyOf(parent));
  }
  let job = root;
  return new Int32Array(root).map(() => (job = next[job]));
}
