import type { SolverContext } from '../solver.js';
import { Plan } from './plan.js';
import type { Shop } from './shop.js';
import { NOISE } from './timing.js';

/** The best plan seen: the one that breaks hard limits least, and among valid ones the one with the least score. */
export class PlanRecord {
  readonly plan: Plan;
  /** In ticks; 0 for a valid plan. */
  violation = Infinity;
  score = Infinity;
  private isPublished = true;

  constructor(private readonly shop: Shop) {
    this.plan = new Plan(shop);
  }

  isBeatenBy(violation: number, score: number): boolean {
    if (violation !== this.violation) return violation < this.violation;
    return score < this.score - 1e-12 * Math.abs(score);
  }

  consider(plan: Plan, violation: number, score: number): boolean {
    if (!this.isBeatenBy(violation, score)) return false;
    this.plan.copyFrom(plan);
    this.violation = violation;
    this.score = score;
    this.isPublished = false;
    return true;
  }

  forget(): void {
    this.violation = this.score = Infinity;
  }

  /** Tells the engine what is new. Call it before every `yield`. */
  publish(context: SolverContext): void {
    if (this.isPublished) return;
    this.isPublished = true;
    if (this.violation === 0) context.offerLater(this.score, () => this.plan.schedule());
    else if (context.score === Infinity) context.reportResisting(lateJobs(this.shop, this.plan));
  }

  /** Takes over the shared incumbent where that is better. */
  adopt(context: SolverContext): boolean {
    if (context.score === Infinity || !this.isBeatenBy(0, context.score + 1e-9 * Math.abs(context.score))) return false;
    const best = context.best();
    if (!best) return false;
    this.plan.read(best);
    this.violation = 0;
    this.score = context.score;
    return (this.isPublished = true);
  }
}

/** The jobs that miss their deadline, a pin or a maximum lag. */
export function lateJobs(shop: Shop, plan: Plan): number[] {
  const { finalNode, predecessors, instance } = shop;
  const late = new Set<number>();
  finalNode.forEach((node, job) => plan.end[node] > instance.jobs.deadline[job] + NOISE && late.add(job));
  for (let node = 0; node < instance.operations.count; node++) {
    let latest = shop.isPinned(node) ? shop.pinStart[node] : Infinity;
    for (let link = predecessors.start[node]; link < predecessors.start[node + 1]; link++) {
      const before = predecessors.target[link];
      if (shop.job[before] === shop.job[node]) latest = Math.min(latest, plan.end[before] + shop.maxLag[node]);
    }
    if (plan.start[node] > latest + NOISE) late.add(shop.job[node]);
  }
  return [...late];
}
