import { bindsOnly } from '../../analysis/binding.js';
import { NO_MACHINE, type Feature, type Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import { emptySchedule, type Schedule } from '../../model/schedule.js';
import { areRegular, liveTerms } from '../rules/goals.js';
import { arrivalOf, place } from '../rules/placing.js';
import { defineRule, feasible } from '../rules/rule.js';
import { Heap } from '../support/heap.js';

const MODELLED: readonly Feature[] = [
  'multiOperation',
  'releases',
  'deadlines',
  'jobPrecedences',
  'zeroDurations',
  'revisits',
  'machineless',
  'minLags',
];

export const gifflerThompson = defineRule({
  id: 'giffler-thompson',
  classes: ['J|rj,prec,rcrc|Σfj', 'J|rj,prec,rcrc|fmax'],
  method:
    'Find the operation that can end first; of those that could start on its machine before then, take the most pressing.',
  guarantee: 'A heuristic. The schedule is active: no operation can start earlier without delaying another.',
  cost: 'O(r log r) for r operations',
  heuristic: true,
  plan(instance) {
    if (!bindsOnly(instance, MODELLED) || !areRegular(liveTerms(instance))) return undefined;
    return () => feasible(new ActiveBuilder(instance, prioritiesOf(instance)).build());
  },
});

/** The less, the more pressing: the latest start that keeps the job's date, or the work left for its weight. */
function prioritiesOf({ jobs, operations, objective }: Instance): Float64Array {
  const measures = objective.terms.map(({ name }) => MEASURES[name]);
  const usesDue = measures.some(({ needs }) => needs === 'due');
  const shortFirst = !usesDue && measures.some(({ kind }) => kind === 'sum');
  const weighted = measures.some((measure) => measure.weighted);
  const priority = new Float64Array(operations.count);
  for (let job = 0; job < jobs.count; job++) {
    const date = Math.min(jobs.deadline[job], usesDue ? jobs.due[job] : Infinity, 2 ** 52);
    for (
      let operation = jobs.firstOperation[job + 1] - 1, left = 0;
      operation >= jobs.firstOperation[job];
      operation--
    ) {
      left += operations.minDuration[operation];
      priority[operation] = shortFirst ? (left + 1) / (weighted ? jobs.weight[job] : 1) : date - left;
      left += operations.minLag[operation];
    }
  }
  return priority;
}

/** The operations whose jobs are ready for them, at one machine. Those that are placed leave the heaps lazily. */
class Station {
  free = 0;
  /** Those that come after the machine is free, by arrival and by earliest end. */
  readonly coming = new Heap(4);
  readonly comingByEnd = new Heap(4);
  /** Those that are there, by priority and by duration. */
  readonly present = new Heap(4);
  readonly presentByDuration = new Heap(4);
  earliestEnd = Infinity;
}

const COMING = 0;
const PRESENT = 1;
const PLACED = 2;

class ActiveBuilder {
  private readonly schedule: Schedule;
  private readonly stations: Station[];
  private readonly byEarliestEnd = new Heap();
  private readonly state: Uint8Array;
  private readonly completion: Float64Array;
  private readonly waitingFor: Int32Array;
  private readonly freedJobs: number[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly priority: Float64Array,
  ) {
    const { jobs, operations, machines } = instance;
    this.schedule = emptySchedule(operations.count);
    this.stations = Array.from({ length: machines.count }, () => new Station());
    this.state = new Uint8Array(operations.count);
    this.completion = new Float64Array(jobs.count);
    this.waitingFor = jobs.predecessors.start.subarray(1).map((end, job) => end - jobs.predecessors.start[job]);
    this.waitingFor.forEach((count, job) => count === 0 && this.freedJobs.push(job));
  }

  build(): Schedule {
    const { instance, schedule, byEarliestEnd, freedJobs } = this;
    while (freedJobs.length > 0 || byEarliestEnd.size > 0) {
      const job = freedJobs.pop();
      if (job !== undefined) {
        this.advance(job, instance.jobs.firstOperation[job], arrivalOf(instance, this.completion, job));
        continue;
      }
      const earliestEnd = byEarliestEnd.topKey;
      const machine = byEarliestEnd.pop();
      const station = this.stations[machine];
      if (station.earliestEnd !== earliestEnd) continue;
      this.admitBefore(station, earliestEnd);
      const operation = station.present.pop();
      const start = Math.max(station.free, schedule.start[operation]);
      station.free = place(schedule, operation, machine, start, instance.operations.minDuration[operation]);
      this.state[operation] = PLACED;
      station.earliestEnd = Infinity;
      this.review(machine);
      this.advance(instance.operations.job[operation], operation + 1, station.free);
    }
    return schedule;
  }

  /** Takes a job on from `operation`, through those that need no machine time, to the next queue or its end. */
  private advance(job: number, operation: number, now: number): void {
    const { jobs, operations, modes } = this.instance;
    for (; operation < jobs.firstOperation[job + 1]; operation++) {
      const machine = modes.machine[operations.modeStart[operation]];
      const duration = operations.minDuration[operation];
      const arrival = now + operations.minLag[operation];
      now = place(this.schedule, operation, machine, arrival, duration);
      if (machine === NO_MACHINE || duration === 0) continue;
      this.stations[machine].coming.push(operation, arrival);
      this.stations[machine].comingByEnd.push(operation, now);
      return this.review(machine);
    }
    this.completion[job] = now;
    for (let link = jobs.successors.start[job]; link < jobs.successors.start[job + 1]; link++) {
      if (--this.waitingFor[jobs.successors.target[link]] === 0) this.freedJobs.push(jobs.successors.target[link]);
    }
  }

  private admitBefore(station: Station, time: number): void {
    while (station.coming.topKey < time) {
      const operation = station.coming.pop();
      this.state[operation] = PRESENT;
      station.present.push(operation, this.priority[operation]);
      station.presentByDuration.push(operation, this.instance.operations.minDuration[operation]);
    }
  }

  private review(machine: number): void {
    const station = this.stations[machine];
    const { comingByEnd, presentByDuration } = station;
    this.admitBefore(station, station.free);
    while (comingByEnd.size > 0 && this.state[comingByEnd.top] !== COMING) comingByEnd.pop();
    while (presentByDuration.size > 0 && this.state[presentByDuration.top] === PLACED) presentByDuration.pop();
    const earliestEnd = Math.min(comingByEnd.topKey, station.free + presentByDuration.topKey);
    if (earliestEnd < station.earliestEnd) this.byEarliestEnd.push(machine, (station.earliestEnd = earliestEnd));
  }
}
