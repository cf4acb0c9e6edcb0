import { Heap } from '../../support/heap.js';
import type { Shop } from '../shop.js';
import { policyOf, type Policy } from './policy.js';
import { queuesOf, type Queue } from './queues.js';

/** The operations that are ready, and which queue's turn it is. Entries that went stale are dropped when met. */
export class WaitingRoom {
  now = 0;
  private policy: Policy = policyOf(new Float64Array(0));
  private readonly queues: Queue[];
  private readonly queuesOfNode: Queue[][];
  private readonly isWaiting: Uint8Array;
  private readonly key: Float64Array;
  /** Queues that may be served now, by the priority of their first operation; the others by when they wake. */
  private readonly awake = new Heap();
  private readonly asleep = new Heap();

  constructor(shop: Shop) {
    ({ all: this.queues, ofOperation: this.queuesOfNode } = queuesOf(shop));
    this.isWaiting = new Uint8Array(shop.nodeCount);
    this.key = new Float64Array(shop.nodeCount);
  }

  reset(policy: Policy): void {
    this.policy = policy;
    this.now = 0;
    for (const queue of this.queues) {
      queue.urgent.clear();
      queue.relaxed.clear();
      queue.asleepUntil = 0;
    }
  }

  get nextWaking(): number {
    return this.asleep.topKey;
  }

  advanceTo(time: number): void {
    this.now = time;
    while (this.asleep.topKey <= time) this.wake(this.queues[this.asleep.pop()]);
  }

  enter(node: number, arrival: number): void {
    const { policy } = this;
    this.key[node] = policy.key[node] + policy.arrivalRate * arrival;
    this.isWaiting[node] = 1;
    for (const queue of this.queuesOfNode[node]) {
      this.putBack(queue, node);
      if (queue.asleepUntil <= this.now) this.awake.push(queue.index, this.priorityOf(node));
    }
  }

  leave(node: number): void {
    this.isWaiting[node] = 0;
  }

  /** The queue whose first operation has the highest priority, among those not known to be blocked. */
  nextQueue(): Queue | undefined {
    while (this.awake.size > 0) {
      const promised = this.awake.topKey;
      const queue = this.queues[this.awake.pop()];
      const first = queue.asleepUntil > this.now ? -1 : this.first(queue);
      if (first >= 0 && this.priorityOf(first) <= promised) return queue;
      if (first >= 0) this.wake(queue);
    }
    return undefined;
  }

  wake(queue: Queue): void {
    const first = this.first(queue);
    if (first >= 0) this.awake.push(queue.index, this.priorityOf(first));
  }

  sleep(queue: Queue, until: number): void {
    queue.asleepUntil = until;
    this.asleep.push(queue.index, until);
  }

  priorityOf(node: number): number {
    const { urgency, slackUntil } = this.policy;
    return urgency === 0 ? this.key[node] : this.key[node] + urgency * Math.max(slackUntil[node] - this.now, 0);
  }

  /** Takes the first operation out of one queue; -1 where it is empty. */
  take(queue: Queue): number {
    const first = this.first(queue);
    if (first >= 0) (queue.urgent.size > 0 && queue.urgent.top === first ? queue.urgent : queue.relaxed).pop();
    return first;
  }

  putBack(queue: Queue, node: number): void {
    const { urgency, slackUntil } = this.policy;
    if (urgency > 0 && slackUntil[node] > this.now)
      queue.relaxed.push(node, this.key[node] + urgency * slackUntil[node]);
    else queue.urgent.push(node, this.key[node]);
  }

  /** A relaxed key overrates an operation whose slack has run out, so it is enough to move those that reach the top. */
  private first({ urgent, relaxed }: Queue): number {
    const { isWaiting } = this;
    while (relaxed.size > 0 && (isWaiting[relaxed.top] === 0 || this.policy.slackUntil[relaxed.top] <= this.now)) {
      const node = relaxed.pop();
      if (isWaiting[node] === 1) urgent.push(node, this.key[node]);
    }
    while (urgent.size > 0 && isWaiting[urgent.top] === 0) urgent.pop();
    if (relaxed.size === 0) return urgent.size > 0 ? urgent.top : -1;
    return this.priorityOf(relaxed.top) < urgent.topKey ? relaxed.top : urgent.top;
  }
}
