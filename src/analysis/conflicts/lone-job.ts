import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { durationPhrase, instantPhrase, listPhrase, operationPhrase } from '../../model/phrases.js';
import type { Clash } from './clash.js';
import type { Reach } from './reach.js';

/** A job that cannot be done even with the shop to itself and the jobs that it comes after. */
export function impossibleJob(instance: Instance, reach: Reach): Clash | undefined {
  const { jobs } = instance;
  for (const job of jobs.topologicalOrder) {
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      const clash =
        tooGreedy(instance, operation) ??
        pinnedTooEarly(instance, reach, operation) ??
        neverFits(instance, reach, operation);
      if (clash) return clash;
    }
    if (reach.earliestCompletion[job] <= jobs.deadline[job]) continue;
    const chain = reach.withThoseBefore(job);
    const [soonest, deadline] = [reach.earliestCompletion[job], jobs.deadline[job]].map((time) =>
      instantPhrase(instance, time),
    );
    const message = `${jobs.id[job]} cannot be complete before ${soonest}${afterPhrase(instance, chain) || ownDatePhrase(instance, job)}, but its deadline is ${deadline}.`;
    return { code: 'deadlineTooEarly', message, jobs: chain };
  }
  return undefined;
}

function afterPhrase({ jobs }: Instance, [, ...before]: number[]): string {
  return before.length > 0 ? `, as it comes after ${listPhrase(before.map((job) => jobs.id[job]))}` : '';
}

function ownDatePhrase(instance: Instance, job: number): string {
  const { jobs, operations } = instance;
  const pins = operations.pinStart.subarray(jobs.firstOperation[job], jobs.firstOperation[job + 1]);
  const pin = pins.findLast((start) => !Number.isNaN(start));
  if (pin !== undefined) return `, as it has a pin at ${instantPhrase(instance, pin)}`;
  return jobs.release[job] > 0 ? `, as it is released at ${instantPhrase(instance, jobs.release[job])}` : '';
}

const capitalised = (instance: Instance, operation: number) =>
  operationPhrase(instance, operation).replace(/^operation /, 'Operation ');

function tooGreedy(instance: Instance, operation: number): Clash | undefined {
  const { needs, needAmount, minDuration, job } = instance.operations;
  for (let need = needs.start[operation]; need < needs.start[operation + 1] && minDuration[operation] > 0; need++) {
    const { id, peakCapacity, amountScale } = instance.resources[needs.target[need]];
    if (needAmount[need] <= peakCapacity) continue;
    const message = `${capitalised(instance, operation)} needs ${needAmount[need] / amountScale} of ${id}, which never has more than ${peakCapacity / amountScale}.`;
    return { code: 'resourceTooSmall', message, jobs: [job[operation]] };
  }
  return undefined;
}

function pinnedTooEarly(instance: Instance, reach: Reach, operation: number): Clash | undefined {
  const { pinStart, job } = instance.operations;
  if (!(pinStart[operation] < reach.ready[operation])) return undefined;
  const chain = reach.withThoseBefore(job[operation]);
  const [pin, ready] = [pinStart[operation], reach.ready[operation]].map((time) => instantPhrase(instance, time));
  const message = `${capitalised(instance, operation)} is pinned at ${pin}, but cannot start before ${ready}${afterPhrase(instance, chain)}.`;
  return { code: 'pinTooEarly', message, jobs: chain };
}

function neverFits(instance: Instance, reach: Reach, operation: number): Clash | undefined {
  if (reach.earliestEnd[operation] < Infinity) return undefined;
  const { operations, modes, machines } = instance;
  const places = [...modes.machine.subarray(operations.modeStart[operation], operations.modeEnd[operation])]
    .filter((machine) => machine !== NO_MACHINE)
    .map((machine) => machines.id[machine]);
  if (operations.timeline[operation] > 0) places.push('the resources it needs');
  const subject = capitalised(instance, operation);
  const where = `the working time of ${listPhrase(places)}`;
  const length = durationPhrase(instance, operations.minDuration[operation]);
  const jobs = [operations.job[operation]];
  const pin = operations.pinStart[operation];
  if (!Number.isNaN(pin)) {
    const wanted = operations.resumable[operation] ? 'a start' : `${length} in one piece`;
    return {
      code: 'pinInClosedTime',
      message: `${subject} is pinned at ${instantPhrase(instance, pin)}, where ${where} does not allow ${wanted}.`,
      jobs,
    };
  }
  const message = operations.resumable[operation]
    ? `${subject} can never be done: ${where} never allows it.`
    : `${subject} needs ${length} in one piece, which ${where} never allows. Let it pause, or lengthen a shift.`;
  return { code: 'neverFits', message, jobs };
}
