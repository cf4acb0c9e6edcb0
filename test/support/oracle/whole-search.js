import { evaluator, rewardsDelay } from './objective.js';
import { afterSetup, isNonDelay, lotsFlow, placeFrom, runsAt } from './timing.js';

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

/**
 * Tries every choice of machines and every order on them. Each choice only ever pushes operations later, so it has one
 * earliest schedule. From there the search branches on each way out of an overload, and on each later completion.
 */
export class WholeSearch {
  best = Infinity;
  modes = [];
  /** Each is `{before, after, ready}`: `after` starts no sooner than `ready(end of before)`. */
  arcs = [];

  constructor(shop) {
    this.shop = shop;
    this.evaluate = evaluator(shop);
    this.latest = shop.jobs.map((job) => job.deadline);
    for (this.jobOrder of shop.problem.permutation ? ordersOf(shop.jobs) : [undefined]) this.chooseModes(0);
  }

  chooseModes(index) {
    const { operations, machines, jobs } = this.shop;
    if (index < operations.length) {
      const { modes, pin } = operations[index];
      for (this.modes[index] of modes.filter(({ machine }) => !pin?.machine || pin.machine === machine.id)) {
        this.chooseModes(index + 1);
      }
      return;
    }
    const working = operations.filter((operation) => this.modes[operation.index].duration > 0);
    const queues = machines
      .map((machine) => ({ machine, waiting: working.filter(({ index }) => this.modes[index].machine === machine) }))
      .filter(({ waiting }) => waiting.length > 0);
    this.machinesUsed = queues.length;
    for (const job of jobs) if (job.routing === 'open') queues.push({ waiting: working.filter((o) => o.job === job) });
    const placed = operations.map((operation) => this.place(operation, operation.pin?.start ?? 0));
    this.sequence(queues, placed, 0);
  }

  place(operation, time) {
    return placeFrom(operation, this.modes[operation.index], Math.max(time, operation.job.release), this.shop.horizon);
  }

  /** Pushes operations later until all arcs and lags hold; false where that breaks a limit or cannot beat the best. */
  settle(placed, setup) {
    const { operations } = this.shop;
    let moved = true;
    const push = (operation, time) => {
      if (placed[operation.index].start >= time) return;
      placed[operation.index] = this.place(operation, time);
      moved = true;
    };
    while (moved) {
      moved = false;
      for (const { index, job, pin } of operations) {
        const { start, end } = placed[index];
        if (end === Infinity || end > this.latest[job.index] || (pin && start !== pin.start)) return false;
      }
      for (const { before, after, ready } of this.arcs) push(after, ready(placed[before.index].end));
      for (const operation of operations) {
        const { index, job, minLag, maxLag } = operation;
        for (const other of operation.awaited) push(operation, placed[other.index].end);
        for (const other of operation.predecessors) {
          if (job.transferLots === 1) push(operation, placed[other.index].end + minLag);
          else if (!lotsFlow(placed[other.index], placed[index], job.transferLots, minLag)) {
            push(operation, placed[index].start + 1);
          }
          if (placed[other.index].end + maxLag < placed[index].start) push(other, placed[other.index].start + 1);
        }
      }
    }
    return this.evaluate(this.completions(placed), this.latest, setup, this.machinesUsed) < this.best - 1e-9;
  }

  completions(placed) {
    return this.shop.jobs.map((job) => job.operations.reduce((end, { index }) => Math.max(end, placed[index].end), 0));
  }

  pushed(placed, operation, time) {
    return placed.with(operation.index, this.place(operation, Math.max(time, placed[operation.index].start)));
  }

  sequence(queues, placed, setup) {
    if (!this.settle(placed, setup)) return;
    if (queues.length === 0) return this.relieve(placed, setup);
    const [{ machine, waiting, last }, ...others] = queues;
    if (waiting.length === 0) return this.sequence(others, placed, setup);
    const { horizon } = this.shop;
    const rank = ({ job }) => this.jobOrder.indexOf(job);
    const arcCount = this.arcs.length;
    for (const next of waiting) {
      const rest = waiting.filter((other) => other !== next);
      if (this.jobOrder && rest.some((other) => other.position === next.position && rank(other) < rank(next))) continue;
      const change = machine?.setup(last, next) ?? 0;
      const ready = (end) => afterSetup(machine, end, change, horizon);
      if (last) this.arcs.push({ before: last, after: next, ready });
      for (const after of rest) this.arcs.push({ before: next, after, ready: (end) => end });
      const remaining = [{ machine, waiting: rest, last: next }, ...others];
      this.sequence(remaining, this.pushed(placed, next, ready(0)), setup + change);
      this.arcs.length = arcCount;
    }
  }

  /** Operations that overload a resource are either not all at once, or all at once where the capacity allows. */
  relieve(placed, setup) {
    const overload = this.findOverload(placed);
    if (!overload) return this.finish(placed, setup);
    const attempt = (next) => this.settle(next, setup) && this.relieve(next, setup);
    for (const before of overload.holders) {
      for (const after of overload.holders.filter((other) => other !== before)) {
        this.arcs.push({ before, after, ready: (end) => end });
        attempt([...placed]);
        this.arcs.pop();
      }
      attempt(this.pushed(placed, before, overload.roomFrom));
    }
  }

  findOverload(placed) {
    const { resources, operations, horizon } = this.shop;
    const makespan = Math.max(...placed.map(({ end }) => end));
    for (const [resource, { capacityAt }] of resources.entries()) {
      const users = operations.filter(({ amounts }) => amounts[resource] > 0);
      users.sort((a, b) => b.amounts[resource] - a.amounts[resource]);
      for (let time = 0; time < makespan; time++) {
        const holders = [];
        let held = 0;
        for (const user of users) {
          if (!runsAt(placed[user.index], time)) continue;
          holders.push(user);
          held += user.amounts[resource];
          if (held <= capacityAt(time) + 1e-9) continue;
          while (time <= horizon && held > capacityAt(time) + 1e-9) time++;
          return { holders, roomFrom: time };
        }
      }
    }
  }

  finish(placed, setup) {
    const { shop, latest } = this;
    if (shop.problem.nonDelay && !isNonDelay(shop, this.modes, placed)) return;
    const completions = this.completions(placed);
    this.best = Math.min(this.best, this.evaluate(completions, completions, setup, this.machinesUsed));
    if (shop.problem.nonDelay || !rewardsDelay(shop)) return;

    const early = shop.jobs.filter(({ index, due }) => completions[index] < Math.min(due, latest[index]));
    const [job] = early.sort((a, b) => completions[b.index] - completions[a.index]);
    if (!job) return;
    const limit = latest[job.index];
    const enders = job.routing === 'sequence' ? job.operations.slice(-1) : job.operations;
    for (let target = Math.min(job.due, limit); target >= completions[job.index]; target--) {
      if (target < job.due) latest[job.index] = target;
      for (const operation of target === completions[job.index] ? [undefined] : enders) {
        let next = [...placed];
        while (operation && next[operation.index].end < target) {
          next = this.pushed(next, operation, next[operation.index].start + 1);
        }
        if (this.settle(next, setup)) this.relieve(next, setup);
      }
    }
    latest[job.index] = limit;
  }
}
