import { Heap } from '../heap.js';
import { orderBy } from '../sort.js';
import type { JobCosts } from './job-costs.js';

/** Apparent tardiness cost (Vepsalainen and Morton 1987), in logarithms: cost for each tick of work, less slack. */
export class Urgency {
  readonly logRate: Float64Array;
  /** From when the job costs more with every tick that it ends later. */
  readonly urgentFrom: Float64Array;
  readonly meanTime: number;

  /** `time` is how long each job holds up those behind it. */
  constructor(
    costs: JobCosts,
    readonly time: Float64Array,
    private readonly release: Float64Array,
  ) {
    this.meanTime = time.reduce((sum, own) => sum + own) / time.length || 1;
    this.urgentFrom = time.map((_, job) =>
      costs.perTick[job] > 0 || costs.due[job] === Infinity ? 0 : costs.due[job],
    );
    const rate = (job: number) => costs.mostFall(job, this.urgentFrom[job] + this.meanTime);
    this.logRate = time.map((own, job) => Math.log((rate(job) + 1e-99) / (own + 1e-9)));
  }

  /**
   * Always the most urgent released job, with slack counted in units of `slackScale` mean times. Slack shrinks alike for
   * all jobs that have some, so two heaps keep the ranking.
   */
  order(slackScale: number): Int32Array {
    const { time, release, logRate } = this;
    const slackRate = 1 / (slackScale * this.meanTime);
    const latestStart = time.map((own, job) => Math.max(release[job], this.urgentFrom[job] - own));
    const [arrivals, alarms] = [orderBy(release), orderBy(latestStart)];
    const [relaxed, urgent] = [new Heap(), new Heap()];
    const done = new Uint8Array(time.length);
    const order = new Int32Array(time.length);
    for (let place = 0, arrived = 0, alarmed = 0, now = 0; place < order.length; place++) {
      if (arrived === place) now = Math.max(now, release[arrivals[arrived]]);
      for (; arrived < order.length && release[arrivals[arrived]] <= now; arrived++) {
        relaxed.push(arrivals[arrived], latestStart[arrivals[arrived]] * slackRate - logRate[arrivals[arrived]]);
      }
      for (; alarmed < order.length && latestStart[alarms[alarmed]] <= now; alarmed++) {
        if (!done[alarms[alarmed]]) urgent.push(alarms[alarmed], -logRate[alarms[alarmed]]);
      }
      while (relaxed.size > 0 && latestStart[relaxed.top] <= now) relaxed.pop();
      const job = (order[place] = (relaxed.topKey - now * slackRate < urgent.topKey ? relaxed : urgent).pop());
      done[job] = 1;
      now += time[job];
    }
    return order;
  }
}
