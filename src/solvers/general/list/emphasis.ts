import type { Random } from '../../random.js';
import type { Costs } from '../costs.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';

/** What a stressed job's cost is raised by, in multiples of itself, and what is left of that at each later stress. */
const BOOST = 3;
const FADING = 0.97;
/** In fine steps: below this temperature the search sees the true costs. */
const COLD = 0.03;

/**
 * Makes one late job after another count for more for a while, as guided local search does (Voudouris and Tsang). The
 * job is then rescued at the expense of others, which get their turn, until one of them finds room.
 */
export class Emphasis {
  /** By job: the multiple of its cost that is added to the energy. */
  readonly extra: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly costs: Costs,
  ) {
    this.extra = new Float64Array(shop.finalNode.length);
  }

  /** Draws a job by what missing its due date costs it. */
  stress(plan: Plan, temperature: number, random: Random): void {
    const { extra, costs, shop } = this;
    let total = 0;
    for (let job = 0; job < extra.length; job++) {
      extra[job] *= FADING;
      total += this.lossOf(job, plan.end[shop.finalNode[job]]);
    }
    const warmth = Math.min(1, Math.log(temperature / (COLD * costs.fineStep)) / 2);
    if (total === 0 || warmth <= 0) return;
    let job = 0;
    for (let ticket = random.next() * total; job < extra.length - 1; job++) {
      if ((ticket -= this.lossOf(job, plan.end[shop.finalNode[job]])) < 0) break;
    }
    extra[job] += BOOST * warmth;
  }

  private lossOf(job: number, completion: number): number {
    return Math.max(0, this.costs.ofJob(job, completion) - this.costs.completionRate[job] * completion);
  }
}
