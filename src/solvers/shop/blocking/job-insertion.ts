import type { Instance } from '../../../model/instance.js';
import { emptySchedule, type Schedule } from '../../../model/schedule.js';
import { larger } from '../graph/nodes.js';

/** In place of a start or a tail: not yet computed, and being computed. The second also stands for a deadlock. */
const OPEN = -1;
const BUSY = -2;

/**
 * The machines' orders in a job shop with blocking, and the best way to add a whole job to them. Moves of single
 * operations nearly always end in a deadlock there (Gröflin and Klinkert 2009), but a job that keeps its machine while it
 * waits has so few places to go that branch and bound can try them all.
 *
 * Jobs may trade machines at one instant. Their starts then form a ring of arcs without length, and are all equal.
 */
export class JobInsertion {
  /** About how many operations it has timed. */
  work = 0;
  /** Each machine's operations in a circle through its own node, which comes after the operations. */
  readonly links: Int32Array;
  private readonly previous: Int32Array;
  private readonly next: Int32Array;
  private readonly count: number;
  private readonly firstOperation: Int32Array;
  private readonly machineNode: Int32Array;
  private readonly duration: Int32Array;
  /** Its machine is free `hold` after the start of `leaver`: the next operation if it blocks, and else itself. */
  private readonly leaver: Int32Array;
  private readonly hold: Int32Array;
  /** It starts at least `wait` after `before`: the operation before it, or for a first one a node at time 0. */
  private readonly before: Int32Array;
  private readonly wait: Int32Array;
  /** From its start to the end of its job, without waiting for machines. */
  private readonly rest: Int32Array;
  private readonly start: Int32Array;
  private readonly tail: Int32Array;
  /** The operations that have a start, in the order in which they got it, and the last of them on each machine. */
  private readonly trail: Int32Array;
  private trailLength = 0;
  private readonly frontier: Int32Array;
  /** Of the job being inserted: after which node each operation stands in the best insertion so far. */
  private readonly chosen: Int32Array;
  private first = 0;
  private last = 0;
  private limit = 0;
  private workLimit = 0;
  private found = 0;

  /** `overlooks` says whether to pass over a place, so that a search does not always make the same choice. */
  constructor(
    private readonly instance: Instance,
    private readonly overlooks = () => false,
  ) {
    const { jobs, operations, machines, modes } = instance;
    const count = (this.count = operations.count);
    const size = count + machines.count;
    const byNode = () => new Int32Array(size);
    this.links = new Int32Array(2 * size);
    [this.previous, this.next] = [this.links.subarray(0, size), this.links.subarray(size)];
    [this.duration, this.hold, this.before, this.wait, this.rest] = [0, 1, 2, 3, 4].map(byNode);
    [this.start, this.tail, this.trail, this.frontier, this.chosen] = [0, 1, 2, 3, 4].map(byNode);
    this.firstOperation = jobs.firstOperation;
    this.machineNode = operations.modeStart.map((mode) => count + modes.machine[mode]);
    this.leaver = byNode().map((_, node) => node);
    this.duration.set(operations.minDuration);
    for (let operation = count - 1; operation >= 0; operation--) {
      const job = operations.job[operation];
      const isFirst = operation === jobs.firstOperation[job];
      const isLast = operation + 1 === jobs.firstOperation[job + 1];
      if (operations.blocksUntil[operation] >= 0) this.leaver[operation]++;
      else this.hold[operation] = this.duration[operation];
      this.before[operation] = isFirst ? count : operation - 1;
      this.wait[operation] = isFirst ? jobs.release[job] : this.duration[operation - 1] + operations.minLag[operation];
      this.rest[operation] = isLast ? this.duration[operation] : this.wait[operation + 1] + this.rest[operation + 1];
    }
    this.clear();
  }

  clear(): void {
    for (let node = this.count; node < this.next.length; node++) this.next[node] = this.previous[node] = node;
  }

  /** Puts an operation last on its machine. */
  append(operation: number): void {
    this.link(operation, this.previous[this.machineNode[operation]]);
  }

  remove(job: number): void {
    for (let operation = this.firstOperation[job]; operation < this.firstOperation[job + 1]; operation++)
      this.unlink(operation);
  }

  /**
   * Adds a job so that the longest path through it is shortest, and returns that length. Infinity, with nothing added, if
   * it would pass `limit`. After `workLimit` it takes the best that it has found, if any.
   */
  insert(job: number, limit: number, workLimit: number): number {
    this.first = this.firstOperation[job];
    this.last = this.firstOperation[job + 1] - 1;
    this.forgetTimes();
    this.tail.fill(OPEN, 0, this.count);
    for (let machine = this.count; machine < this.next.length; machine++) this.tailOf(this.next[machine]);
    this.start.fill(BUSY, this.first, this.last + 1);
    this.limit = limit;
    this.workLimit = this.work + workLimit;
    this.found = -1;
    this.place(this.first, 0);
    if (this.found < 0) return Infinity;
    for (let operation = this.first; operation <= this.last; operation++) this.link(operation, this.chosen[operation]);
    return this.found;
  }

  /** Of the jobs that are in; Infinity if they are deadlocked. */
  makespan(): number {
    this.forgetTimes();
    let latest = 0;
    for (let machine = this.count; machine < this.next.length; machine++) {
      const operation = this.previous[machine];
      const start = this.startOf(operation);
      if (start === BUSY) return Infinity;
      latest = Math.max(latest, start + this.duration[operation]);
    }
    return latest;
  }

  /** Only right after `makespan`. */
  startTime(operation: number): number {
    return this.start[operation];
  }

  /** All jobs must be in. */
  schedule(): Schedule {
    const schedule = emptySchedule(this.count);
    this.makespan();
    for (let operation = 0; operation < this.count; operation++) {
      schedule.start[operation] = this.start[operation];
      schedule.end[operation] = this.start[operation] + this.instance.operations.minDuration[operation];
      schedule.machine[operation] = this.machineNode[operation] - this.count;
    }
    return schedule;
  }

  private forgetTimes(): void {
    this.start.fill(OPEN, 0, this.count);
    this.trailLength = 0;
    for (let node = this.count; node < this.next.length; node++) this.frontier[node] = node;
  }

  /** Tries each place for an operation and those after it. Only what must precede them is timed. */
  private place(operation: number, longest: number): void {
    const { next, start, rest } = this;
    const machine = this.machineNode[operation];
    const entryLength = this.trailLength;
    const isBlocked = operation > this.first && this.leaver[operation - 1] === operation;
    const behind = isBlocked ? this.tail[next[operation - 1]] : 0;
    const ready = start[this.before[operation]] + this.wait[operation];
    const stay = this.leaver[operation] === operation ? this.hold[operation] : this.wait[operation + 1];
    const after = Math.max(rest[operation], behind);
    for (let ahead = this.frontier[machine]; ;) {
      const follower = next[ahead];
      const exit = stay + this.tail[follower];
      const earliest = Math.max(ready, start[ahead] + this.duration[ahead]);
      if (earliest + after > this.limit || longest > this.limit) break;
      if (earliest + exit <= this.limit && !this.overlooks()) {
        const kept = this.trailLength;
        this.link(operation, ahead);
        start[operation] = OPEN;
        const time = this.startOf(operation);
        const length = Math.max(longest, time + Math.max(after, exit));
        if (time !== BUSY && length <= this.limit) {
          if (operation < this.last) this.place(operation + 1, length);
          else this.keep(length);
        }
        this.untime(kept);
        start[operation] = BUSY;
        this.unlink(operation);
      }
      if (follower === machine || this.work > this.workLimit) break;
      if (this.startOf((ahead = follower)) === BUSY) break;
    }
    this.untime(entryLength);
  }

  private keep(length: number): void {
    this.found = length;
    this.limit = length - 1;
    for (let operation = this.first; operation <= this.last; operation++)
      this.chosen[operation] = this.previous[operation];
  }

  private startOf(node: number): number {
    const known = this.start[node];
    return known === OPEN ? this.time(node) : known;
  }

  /** Gives an operation and all that it waits for their earliest starts, unless that is itself or something busy. */
  private time(operation: number): number {
    const { start, previous, leaver, hold } = this;
    const ahead = previous[operation];
    start[operation] = BUSY;
    let link = ahead;
    while (hold[link] === 0 && start[leaver[link]] === OPEN) link = previous[leaver[link]];
    if (hold[link] === 0 && leaver[link] === operation) return this.timeRing(operation);
    const left = this.startOf(leaver[ahead]);
    const ready = left === BUSY ? BUSY : this.startOf(this.before[operation]);
    if (ready === BUSY) {
      start[operation] = OPEN;
      return BUSY;
    }
    return this.settle(operation, larger(left + hold[ahead], ready + this.wait[operation]));
  }

  private timeRing(operation: number): number {
    const { start, previous } = this;
    let time = 0;
    let member = operation;
    do start[member] = BUSY;
    while ((member = previous[member] + 1) !== operation);
    do {
      const ready = time === BUSY ? BUSY : this.startOf(this.before[member]);
      time = ready === BUSY ? BUSY : larger(time, ready + this.wait[member]);
    } while ((member = previous[member] + 1) !== operation);
    do {
      if (time === BUSY) start[member] = OPEN;
      else this.settle(member, time);
    } while ((member = previous[member] + 1) !== operation);
    return time;
  }

  private settle(operation: number, time: number): number {
    this.trail[this.trailLength++] = this.frontier[this.machineNode[operation]] = operation;
    this.work++;
    return (this.start[operation] = time);
  }

  private untime(trailLength: number): void {
    const { start, trail, frontier, machineNode, previous } = this;
    for (let index = this.trailLength - 1; index >= trailLength; index--) {
      const operation = trail[index];
      start[operation] = OPEN;
      frontier[machineNode[operation]] = previous[operation];
    }
    this.trailLength = trailLength;
  }

  /** The longest path from its start on. */
  private tailOf(node: number): number {
    const known = this.tail[node];
    return known === OPEN ? this.measure(node) : known;
  }

  private measure(operation: number): number {
    const { tail } = this;
    this.work++;
    const heir = this.heirOf(operation);
    let member = heir;
    while (member !== operation && tail[member] === OPEN) member = this.heirOf(member);
    if (member !== operation) return (tail[operation] = larger(this.tailOf(heir), this.tailByWork(operation)));
    let longest = 0;
    do longest = larger(longest, this.tailByWork(member));
    while ((member = this.heirOf(member)) !== operation);
    do tail[member] = longest;
    while ((member = this.heirOf(member)) !== operation);
    return longest;
  }

  /** The operation that gets a machine when this one starts, or else a machine's node. */
  private heirOf(operation: number): number {
    const before = this.before[operation];
    return this.leaver[before] === operation ? this.next[before] : this.count;
  }

  /** The longest path that begins with its own work. */
  private tailByWork(operation: number): number {
    const goesOn = this.before[operation + 1] === operation;
    const byJob = goesOn ? this.wait[operation + 1] + this.tailOf(operation + 1) : 0;
    const hold = this.hold[operation];
    return hold === 0 ? byJob : larger(byJob, hold + this.tailOf(this.next[operation]));
  }

  private link(operation: number, ahead: number): void {
    const { previous, next } = this;
    previous[(next[operation] = next[ahead])] = operation;
    next[(previous[operation] = ahead)] = operation;
  }

  private unlink(operation: number): void {
    const { previous, next } = this;
    next[previous[operation]] = next[operation];
    previous[next[operation]] = previous[operation];
  }
}
