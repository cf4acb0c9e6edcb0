import type { Chain } from '../../support/sequencing/chain.js';
import type { JobCosts } from '../../support/sequencing/job-costs.js';
import { exchangeBlocks } from '../../support/sequencing/moves.js';

/**
 * An order of a chain with its completions, and running sums that bound in constant time what shifting a block of jobs
 * costs. Few moves pass that bound, and only they are timed job by job. Places count from 1, with the dummy at both
 * ends; blocks are half-open.
 */
export class TimedOrder {
  readonly jobAt: Int32Array;
  readonly placeOf: Int32Array;
  readonly end: Float64Array;
  /** From the job before. */
  readonly gapAt: Float64Array;
  work = 0;
  /** Sums over the places before each place. */
  private readonly costBefore: Float64Array;
  private readonly riseBefore: Float64Array;
  private readonly fallBefore: Float64Array;
  private readonly idleBefore: Float64Array;
  /** The next place whose job starts at its release, where a shift may die out. */
  private readonly runEnd: Int32Array;
  readonly hasReleases: boolean;
  /** When the last block passed to `leastChange` or `change` ends. */
  private blockEnd = 0;

  constructor(
    readonly chain: Chain,
    private readonly costs: JobCosts,
  ) {
    const size = chain.count + 2;
    this.jobAt = new Int32Array(size).fill(chain.count);
    this.placeOf = new Int32Array(size);
    this.runEnd = new Int32Array(size);
    const sums = () => new Float64Array(size + 1);
    [this.end, this.gapAt, this.costBefore] = [sums(), sums(), sums()];
    [this.riseBefore, this.fallBefore, this.idleBefore] = [sums(), sums(), sums()];
    this.hasReleases = chain.instance.features.has('releases');
  }

  get score(): number {
    return this.costBefore[this.jobAt.length] + this.costs.constant;
  }

  /** Call after changing `jobAt` from this place on. */
  retime(from: number): void {
    const { chain, costs, jobAt, end, costBefore, riseBefore, fallBefore, idleBefore } = this;
    for (let place = from; place < jobAt.length; place++) {
      const job = jobAt[place];
      const ready = end[place - 1] + (this.gapAt[place] = chain.gap(jobAt[place - 1], job));
      const completion = (end[place] = this.released(job, ready));
      this.placeOf[job] = place;
      costBefore[place + 1] = costBefore[place] + costs.at(job, completion);
      riseBefore[place + 1] = riseBefore[place] + costs.leastRise(job, completion);
      fallBefore[place + 1] = fallBefore[place] + costs.mostFall(job, completion);
      idleBefore[place + 1] = idleBefore[place] + completion - ready;
    }
    this.work += 4 * (jobAt.length - from);
    if (!this.hasReleases) return;
    for (let place = jobAt.length - 1, next = jobAt.length; place > 0; place--) {
      this.runEnd[place] = next;
      if (end[place] === chain.earliestEnd[jobAt[place]]) next = place;
    }
  }

  /** As `exchangeBlocks`. */
  exchange(from: number, firstEnd: number, secondStart: number, to: number): void {
    exchangeBlocks(this.jobAt, from, firstEnd, secondStart, to);
    this.retime(from);
  }

  /** How that exchange would change the score; any value from `limit` up where it would not be less. */
  changeOf(from: number, firstEnd: number, secondStart: number, to: number, limit: number): number {
    const { end } = this;
    const size = this.jobAt.length;
    const hasMiddle = firstEnd < secondStart;
    const beforeFirst = hasMiddle ? secondStart - 1 : to - 1;
    let least = this.leastChange(from - 1, end[from - 1], secondStart, to);
    const leastSecond = least;
    const leastMiddle = hasMiddle ? this.leastChange(to - 1, this.blockEnd, firstEnd, secondStart) : 0;
    const leastFirst = this.leastChange(beforeFirst, this.blockEnd, from, firstEnd);
    const leastTail = this.leastChange(firstEnd - 1, this.blockEnd, to, size);
    least += leastMiddle + leastFirst + leastTail;
    this.work += 8;
    if (least >= limit) return least;

    // Each block's bound gives way to its true change in turn.
    least += this.change(from - 1, end[from - 1], secondStart, to) - leastSecond;
    if (least >= limit) return least;
    if (hasMiddle) least += this.change(to - 1, this.blockEnd, firstEnd, secondStart) - leastMiddle;
    least += this.change(beforeFirst, this.blockEnd, from, firstEnd) - leastFirst;
    return least >= limit ? least : least + this.change(firstEnd - 1, this.blockEnd, to, size) - leastTail;
  }

  /** No more than what it costs to shift all of a block alike. */
  leastChangeBy(shift: number, from: number, to: number): number {
    if (shift >= 0) return shift * (this.riseBefore[to] - this.riseBefore[from]);
    const saving = shift * (this.fallBefore[to] - this.fallBefore[from]);
    const all = this.costBefore[from] - this.costBefore[to];
    return saving > all ? saving : all;
  }

  private released(job: number, ready: number): number {
    return this.hasReleases && this.chain.earliestEnd[job] > ready ? this.chain.earliestEnd[job] : ready;
  }

  /** How far the job at `place` moves if it follows the one at `previous`, and that one ends at `previousEnd`. */
  private shiftOf(previous: number, previousEnd: number, place: number): number {
    const job = this.jobAt[place];
    return this.released(job, previousEnd + this.chain.gap(this.jobAt[previous], job)) - this.end[place];
  }

  private leastChange(previous: number, previousEnd: number, from: number, to: number): number {
    const shift = this.shiftOf(previous, previousEnd, from);
    this.blockEnd = this.end[to - 1] + shift;
    if (this.hasReleases && this.runEnd[from] < to) {
      this.blockEnd = this.end[to - 1] + Math.max(0, shift - this.idleBefore[to] + this.idleBefore[from + 1]);
      to = this.runEnd[from];
    }
    return this.leastChangeBy(shift, from, to);
  }

  private change(previous: number, previousEnd: number, from: number, to: number): number {
    const { costs, jobAt, end, gapAt } = this;
    let completion = end[from] + this.shiftOf(previous, previousEnd, from);
    let cost = 0;
    let place = from;
    while (place < to && completion !== end[place]) {
      cost += costs.at(jobAt[place], completion);
      if (++place < to) completion = this.released(jobAt[place], completion + gapAt[place]);
    }
    this.blockEnd = place < to ? end[to - 1] : completion;
    this.work += place - from;
    return cost - (this.costBefore[place] - this.costBefore[from]);
  }
}
