import { shapeOf } from '../../../analysis/shape.js';
import { setupTime, usesOnly, type Instance, type SetupTable } from '../../../model/instance.js';
import { emptySchedule, type Schedule } from '../../../model/schedule.js';

const MOST_CACHED_GAPS = 4_200_000;

/** One machine or a no-wait flow shop, with nothing but setups and releases. */
export function isChain(instance: Instance): boolean {
  const { environment } = shapeOf(instance);
  return (
    instance.jobs.count > 0 &&
    (environment === '1' || (environment === 'F' && instance.features.has('noWait'))) &&
    usesOnly(instance, ['multiOperation', 'noWait', 'permutation', 'setups', 'releases'])
  );
}

/**
 * A shop in which the jobs follow each other in one order, and the least time between two completions depends on those
 * two jobs alone. The dummy job `count` stands before the first job and after the last.
 */
export class Chain {
  readonly count: number;
  /** The release plus the job's own work. */
  readonly earliestEnd: Float64Array;
  /** Some gap depends on the job that comes before. */
  readonly sequenceDependent: boolean;
  private readonly stageCount: number;
  private readonly setups: (SetupTable | undefined)[];
  /** For each operation, the work of its job from its start on. */
  private readonly workLeft: Float64Array;
  /** Filled on demand, with 0 for unknown. Jobs that every job follows alike share a row; -1 is for no row. */
  private readonly gaps: Float64Array;
  private readonly rowStart: Int32Array;

  constructor(readonly instance: Instance) {
    const { jobs, operations, machines, features } = instance;
    const count = (this.count = jobs.count);
    this.setups = shapeOf(instance).machines.map((machine) => machines.setups[machine]);
    const stageCount = (this.stageCount = this.setups.length);
    this.sequenceDependent = stageCount > 1 || features.has('setups');
    this.workLeft = operations.minDuration.slice();
    for (let operation = operations.count - 1; operation > 0; operation--) {
      if (operation % stageCount > 0) this.workLeft[operation - 1] += this.workLeft[operation];
    }
    this.earliestEnd = new Float64Array(count + 1);
    const rows = new Map<number, number>();
    this.rowStart = new Int32Array(count + 1);
    for (let job = 0; job <= count; job++) {
      if (job < count) this.earliestEnd[job] = jobs.release[job] + this.workLeft[job * stageCount];
      const kind = !this.sequenceDependent ? 0 : stageCount > 1 || job === count ? -1 - job : operations.family[job];
      if (!rows.has(kind) && (rows.size + 1) * (count + 1) <= MOST_CACHED_GAPS) rows.set(kind, rows.size * (count + 1));
      this.rowStart[job] = rows.get(kind) ?? -1;
    }
    this.gaps = new Float64Array(rows.size * (count + 1));
  }

  /** The least time from the completion of a job to that of the next, releases aside. */
  gap(from: number, to: number): number {
    const row = this.rowStart[from];
    const known = row < 0 ? 0 : this.gaps[row + to];
    return known > 0 ? known : this.findGap(from, to);
  }

  /** The changeover time between two jobs, over all machines. */
  setupBetween(from: number, to: number): number {
    let total = 0;
    if (to < this.count) for (let stage = 0; stage < this.stageCount; stage++) total += this.setupAt(stage, from, to);
    return total;
  }

  /** Each job as early as the order allows. */
  scheduleOf(order: Int32Array): Schedule {
    const { stageCount, workLeft } = this;
    const { operations, modes } = this.instance;
    const schedule = emptySchedule(operations.count);
    let completion = 0;
    let previous = this.count;
    for (const job of order) {
      completion = Math.max(completion + this.gap(previous, job), this.earliestEnd[job]);
      for (let operation = job * stageCount; operation < (job + 1) * stageCount; operation++) {
        schedule.start[operation] = completion - workLeft[operation];
        schedule.end[operation] = schedule.start[operation] + operations.minDuration[operation];
        schedule.machine[operation] = modes.machine[operations.modeStart[operation]];
      }
      previous = job;
    }
    return schedule;
  }

  private findGap(from: number, to: number): number {
    const { count, stageCount, workLeft } = this;
    if (to === count) return 0;
    let gap = 0;
    for (let stage = 0; stage < stageCount; stage++) {
      const freeEarlier = from === count || stage === stageCount - 1 ? 0 : workLeft[from * stageCount + stage + 1];
      const needed = this.setupAt(stage, from, to) + workLeft[to * stageCount + stage] - freeEarlier;
      if (needed > gap) gap = needed;
    }
    if (this.rowStart[from] >= 0) this.gaps[this.rowStart[from] + to] = gap;
    return gap;
  }

  private setupAt(stage: number, from: number, to: number): number {
    const table = this.setups[stage];
    if (!table) return 0;
    const { family } = this.instance.operations;
    const fromFamily = from === this.count ? table.initial : family[from * this.stageCount + stage];
    return setupTime(table, fromFamily, family[to * this.stageCount + stage]);
  }
}
