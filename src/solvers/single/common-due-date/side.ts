import { orderBy } from '../../support/sort.js';

/**
 * The jobs on one side of the due date. Their best order is by rising duration / weight away from it, so each pair costs
 * the nearer job's duration times the farther one's weight. Fenwick trees over that order give a job's share.
 */
export class Side {
  /** All jobs, from the due date outwards. */
  readonly outwards: Int32Array;
  totalTime = 0;
  totalWeight = 0;
  private readonly rank: Int32Array;
  /** Times at even indices, weights at odd ones. */
  private readonly sums: Float64Array;

  constructor(
    private readonly time: Float64Array,
    readonly weight: Float64Array,
  ) {
    this.outwards = orderBy(time.map((duration, job) => duration / weight[job]));
    this.rank = new Int32Array(time.length);
    this.outwards.forEach((job, rank) => (this.rank[job] = rank));
    this.sums = new Float64Array(2 * time.length + 2);
  }

  clear(): void {
    this.sums.fill(0);
    this.totalTime = this.totalWeight = 0;
  }

  /** Adds the job for a sign of 1, and removes it for -1. */
  change(job: number, sign: number): void {
    const time = sign * this.time[job];
    const weight = sign * this.weight[job];
    for (let node = this.rank[job] + 1; node <= this.rank.length; node += node & -node) {
      this.sums[2 * node] += time;
      this.sums[2 * node + 1] += weight;
    }
    this.totalTime += time;
    this.totalWeight += weight;
  }

  /** What the job's pairs with the other jobs of this side cost. */
  shareOf(job: number, isMember: boolean): number {
    let nearerTime = 0;
    let fartherWeight = isMember ? this.totalWeight - this.weight[job] : this.totalWeight;
    for (let node = this.rank[job]; node > 0; node &= node - 1) {
      nearerTime += this.sums[2 * node];
      fartherWeight -= this.sums[2 * node + 1];
    }
    return nearerTime * this.weight[job] + this.time[job] * fartherWeight;
  }

  pairCost(one: number, other: number): number {
    return this.rank[one] < this.rank[other]
      ? this.time[one] * this.weight[other]
      : this.time[other] * this.weight[one];
  }
}
