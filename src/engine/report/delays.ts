import { NO_MACHINE, OPEN, workingTime } from '../../model/instance.js';
import { durationPhrase, instantPhrase, listPhrase } from '../../model/phrases.js';
import type { Piece } from '../../model/schedule.js';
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
    const { instance } = this.occupancy;
    this.causes = new Map();
    this.explainDates(job, instance.jobs.routing[job] === OPEN ? this.explainOpenJob(job) : this.explainChain(job));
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

  /** Explains the time from the job's release to its completion, and returns the part of it that is work. */
  private explainChain(job: number): number {
    const { occupancy, links } = this;
    const { operations } = occupancy.instance;
    let work = 0;
    let operation = links.lastOperation[job];
    // With lots an operation holds up the next only until that may start.
    for (let until = occupancy.schedule.end[operation]; ;) {
      const { time, previous } = links.readiness(operation);
      work += this.explainPieces(occupancy.piecesOf(operation), time, until);
      if (previous < 0 || operations.job[previous] !== job) break;
      const lag = operations.minLag[operation];
      this.add({ code: 'lag' }, operation, lag, (length) => `Lags between its operations take ${length}.`);
      [operation, until] = [previous, time - lag];
    }
    this.explainArrival(job, operation);
    return work;
  }

  private explainOpenJob(job: number): number {
    const { firstOperation } = this.occupancy.instance.jobs;
    const pieces = Array.from({ length: firstOperation[job + 1] - firstOperation[job] }, (_, index) =>
      this.occupancy.piecesOf(firstOperation[job] + index),
    )
      .flat()
      .filter(({ operation, start, end }) => end > start || operation === this.links.lastOperation[job])
      .sort((a, b) => a.start - b.start);
    this.explainArrival(job, pieces[0].operation);
    return this.explainPieces(pieces, this.links.arrival(job).time, Infinity);
  }

  private explainArrival(job: number, operation: number): void {
    const { jobs, operations } = this.occupancy.instance;
    const { time, previous } = this.links.arrival(job);
    if (previous < 0) return;
    const other = jobs.id[operations.job[previous]];
    this.add(
      { code: 'predecessor', jobs: [other] },
      operation,
      time - jobs.release[job],
      (length) => `Waited ${length} for ${other} to be complete.`,
    );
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

  /** Explains the time from `ready` to `until` or the pieces' end, and returns the part of it that is work. */
  private explainPieces(pieces: readonly Piece[], ready: number, until: number): number {
    let work = 0;
    for (const piece of pieces) {
      if (piece.start > until) break;
      if (piece.start > ready) this.explainWait(piece, ready);
      const [from, to] = [Math.max(ready, piece.start), Math.min(piece.end, until)];
      ready = Math.max(from, to);
      if (to <= from) continue;
      const timeline = workingTime(this.occupancy.instance, piece.operation, piece.machine);
      const worked = timeline.workBefore(to) - timeline.workBefore(from);
      this.addClosed(piece.operation, to - from - worked);
      work += worked;
    }
    return work;
  }

  private explainWait(piece: Piece, ready: number): void {
    const { instance, schedule } = this.occupancy;
    const { operation, machine, start } = piece;
    const timeline = workingTime(instance, operation, machine);
    const takesTime = piece.end > start;
    let unexplained = takesTime ? timeline.workBefore(start) - timeline.workBefore(ready) : start - ready;
    this.addClosed(operation, start - ready - unexplained);
    if (unexplained <= 0) return;
    if (instance.operations.pinStart[operation] === start) {
      const wording = (length: string) => `Waited ${length} for its pin at ${instantPhrase(instance, start)}.`;
      return this.add({ code: 'pin' }, operation, unexplained, wording);
    }
    if (takesTime && machine !== NO_MACHINE) unexplained -= this.explainMachine(piece, ready, unexplained);
    const opensAtStart = takesTime && timeline.nextOpen(start - 0.5) === start;
    if (!instance.operations.resumable[operation] && opensAtStart) return this.addClosed(operation, unexplained);
    const shortage = takesTime ? this.occupancy.lastShortage(piece, ready) : undefined;
    if (shortage) {
      const resource = instance.resources[shortage.resource].id;
      const jobs = shortage.holder && [instance.jobs.id[instance.operations.job[shortage.holder.operation]]];
      const wording = (length: string) => `Waited ${length} for ${resource}.`;
      return this.add({ code: 'resource', resource, jobs }, operation, unexplained, wording);
    }
    const tied = this.links.tiedTo(operation);
    if (tied < 0) {
      const wording = (length: string) => `Held back ${length} to fit with other work.`;
      return this.add({ code: 'planned' }, operation, unexplained, wording);
    }
    const { id, maxLag } = instance.operations;
    const soon = maxLag[tied] === 0 ? 'at once' : `within ${durationPhrase(instance, maxLag[tied])}`;
    const wording = (length: string) =>
      `Held back ${length}, as operation ${id[tied]} must follow ${soon} and starts only at ${instantPhrase(instance, schedule.start[tied])}.`;
    this.add({ code: 'maxLag' }, operation, unexplained, wording);
  }

  private addClosed(operation: number, ticks: number): void {
    this.add({ code: 'calendar' }, operation, ticks, (length) => `Lost ${length} to breaks, closed time and downtime.`);
  }

  private explainMachine(piece: Piece, ready: number, waited: number): number {
    const { instance, work } = this.occupancy;
    const { operation, machine: index } = piece;
    const machine = instance.machines.id[index];
    const timeline = instance.timelines.at(instance.machines.timeline[index]);
    const queue = work[index];
    const first = countUpTo(queue, endOf, ready);
    const last = countUpTo(queue, endOf, piece.start + 1e-7);
    const changing = Math.min(waited, this.occupancy.setupBefore(piece));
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
    const own = instance.jobs.id[instance.operations.job[operation]];
    const names = jobs.map((id) => (id === own ? 'its own work' : id));
    const behind = listPhrase(last - first > NAMED_IN_QUEUE ? [...names, 'others'] : names);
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
