import { NO_MACHINE, workingTime } from '../../model/instance.js';
import { durationPhrase, instantPhrase, listPhrase } from '../../model/phrases.js';
import type { Delay } from '../../model/schema/solution.js';
import { tidy } from '../../model/values.js';
import { countUpTo, endOf, type Occupancy } from './occupancy.js';
import type { JobLinks } from './readiness.js';

type Cause = Omit<Delay, 'message' | 'duration'> & {
  ticks: number;
  longestWait: number;
  wording: (length: string) => string;
};

/** Of the jobs ahead in a queue, only the last few are named. */
const NAMED_IN_QUEUE = 3;

/** Says what held up late jobs, by splitting the waits along the chain of operations that ends each of them. */
export class DelayFinder {
  /** For each machine, the working time spent on its first so many pieces. */
  private readonly busyBefore = new Map<number, Float64Array>();
  private causes = new Map<string, Cause>();

  constructor(
    private readonly occupancy: Occupancy,
    private readonly links: JobLinks,
  ) {}

  delaysOf(job: number): Delay[] {
    const { instance, schedule } = this.occupancy;
    const { jobs, operations } = instance;
    this.causes = new Map();
    let work = 0;
    for (let operation = this.links.lastOperation[job]; operation >= 0;) {
      const { time, previous } = this.links.readiness(operation);
      work += this.explainWait(operation, time);
      if (previous >= 0 && operations.job[previous] !== job) {
        const other = jobs.id[operations.job[previous]];
        this.add(
          { code: 'predecessor', jobs: [other] },
          operation,
          time - jobs.release[job],
          (length) => `Waited ${length} for ${other} to be complete.`,
        );
        break;
      }
      if (previous >= 0)
        this.add(
          { code: 'lag' },
          operation,
          time - schedule.end[previous],
          (length) => `Lags between its operations take ${length}.`,
        );
      operation = previous;
    }
    this.explainDates(job, work);
    return [...this.causes.values()]
      .sort((a, b) => b.ticks - a.ticks)
      .map(({ code, wording, ticks, operation, machine, resource, jobs: ahead }) => {
        const duration = tidy(instance.scale.toUnits(ticks));
        return {
          code,
          message: wording(durationPhrase(instance, ticks)),
          duration,
          operation,
          machine,
          resource,
          jobs: ahead,
        };
      });
  }

  private explainDates(job: number, work: number): void {
    const { instance } = this.occupancy;
    const [release, due] = [instance.jobs.release[job], instance.jobs.due[job]];
    const excess = release + work - due;
    const released = () =>
      `Released at ${instantPhrase(instance, release)}, too late for ${durationPhrase(instance, work)} of work before its due date.`;
    this.add({ code: 'release' }, -1, Math.min(release, excess), released);
    const tooLong = (length: string) =>
      due <= 0
        ? 'It was already due when the plan begins.'
        : `Its own work takes ${length} more than its due date allows.`;
    this.add({ code: 'work' }, -1, work - due, tooLong);
  }

  /** Explains the time from `ready` to the operation's end, and returns the part of it that is work. */
  private explainWait(operation: number, ready: number): number {
    const { instance, schedule } = this.occupancy;
    const [start, end, machine] = [schedule.start[operation], schedule.end[operation], schedule.machine[operation]];
    const timeline = workingTime(instance, operation, machine);
    const work = timeline.workBefore(end) - timeline.workBefore(start);
    let unexplained = work === 0 ? start - ready : timeline.workBefore(start) - timeline.workBefore(ready);
    let closed = end - ready - work - unexplained;
    if (unexplained > 0 && !Number.isNaN(instance.operations.pinStart[operation])) {
      this.add(
        { code: 'pin' },
        operation,
        unexplained,
        (length) => `Waited ${length} for its pin at ${instantPhrase(instance, start)}.`,
      );
      unexplained = 0;
    }
    if (unexplained > 0 && work > 0 && machine !== NO_MACHINE)
      unexplained -= this.explainMachine(operation, ready, unexplained);
    const freed = this.occupancy.lastFreedResource(operation);
    const opensAtStart = timeline.nextOpen(start - 0.5) === start;
    if (!instance.operations.resumable[operation] && opensAtStart) closed += unexplained;
    else if (freed) {
      const resource = instance.resources[freed.resource].id;
      const jobs = freed.holder && [instance.jobs.id[instance.operations.job[freed.holder.operation]]];
      this.add(
        { code: 'resource', resource, jobs },
        operation,
        unexplained,
        (length) => `Waited ${length} for ${resource}.`,
      );
    } else
      this.add({ code: 'planned' }, operation, unexplained, (length) => `Held back ${length} to fit with other work.`);
    this.add(
      { code: 'calendar' },
      operation,
      closed,
      (length) => `Lost ${length} to breaks, closed time and downtime.`,
    );
    return work;
  }

  private explainMachine(operation: number, ready: number, waited: number): number {
    const { instance, schedule, work, setups } = this.occupancy;
    const index = schedule.machine[operation];
    const machine = instance.machines.id[index];
    const timeline = instance.timelines.at(instance.machines.timeline[index]);
    const queue = work[index];
    const first = countUpTo(queue, endOf, ready);
    const last = countUpTo(queue, endOf, schedule.start[operation] + 1e-7);
    const setup = setups[index][countUpTo(setups[index], endOf, schedule.start[operation]) - 1];
    const changing = Math.min(waited, setup?.operation === operation ? setup.duration : 0);
    this.add(
      { code: 'setup', machine },
      operation,
      changing,
      (length) => `Waited ${length} for a changeover on ${machine}.`,
    );
    if (last <= first) return changing;

    const busy = this.busyTimes(index);
    const beforeReady = Math.max(0, timeline.workBefore(ready) - timeline.workBefore(queue[first].start));
    const queued = Math.min(waited - changing, busy[last] - busy[first] - beforeReady);
    const ahead = queue.slice(Math.max(first, last - NAMED_IN_QUEUE), last);
    const jobs = [...new Set(ahead.map((piece) => instance.jobs.id[instance.operations.job[piece.operation]]))];
    const behind = listPhrase(last - first > NAMED_IN_QUEUE ? [...jobs, 'others'] : jobs);
    this.add(
      { code: 'machine', machine, jobs },
      operation,
      queued,
      (length) => `Waited ${length} in the queue for ${machine}, behind ${behind}.`,
    );
    return changing + queued;
  }

  /** Other jobs' setups count as queueing too. */
  private busyTimes(machine: number): Float64Array {
    let busy = this.busyBefore.get(machine);
    if (busy) return busy;
    const { instance, work, setups } = this.occupancy;
    const timeline = instance.timelines.at(instance.machines.timeline[machine]);
    busy = new Float64Array(work[machine].length + 1);
    let setup = 0;
    for (const [index, { start, end }] of work[machine].entries()) {
      const changing = setups[machine][setup]?.end <= start ? setups[machine][setup++].duration : 0;
      busy[index + 1] = busy[index] + changing + timeline.workBefore(end) - timeline.workBefore(start);
    }
    this.busyBefore.set(machine, busy);
    return busy;
  }

  private add(
    subject: Omit<Delay, 'message' | 'duration'>,
    operation: number,
    ticks: number,
    wording: Cause['wording'],
  ): void {
    if (!(ticks > 1e-7)) return;
    const key = `${subject.code} ${subject.machine ?? subject.resource ?? ''}`;
    const known = this.causes.get(key);
    if (known && known.longestWait >= ticks) known.ticks += ticks;
    else {
      const { code, machine, resource, jobs } = subject;
      const id = this.occupancy.instance.operations.id[operation];
      this.causes.set(key, {
        code,
        machine,
        resource,
        jobs,
        operation: id,
        ticks: ticks + (known?.ticks ?? 0),
        longestWait: ticks,
        wording,
      });
    }
  }
}
