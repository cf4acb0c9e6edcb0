import { OPEN, type Instance } from '../../../model/instance.js';
import { ScoreLimit } from '../constraints/score-limit.js';
import { addTension } from '../constraints/tension.js';
import { FALSE, type Point } from '../learning/literals.js';
import { Model } from '../learning/model.js';
import type { Horizon } from './horizon.js';
import { encodeJob, linked, type Job } from './jobs.js';
import { Machines } from './machines.js';
import { encodeNonDelay } from './non-delay.js';
import { scoreParts } from './objective.js';
import type { Operation } from './operations.js';
import { Separations } from './orders.js';
import { hasTension, pullsOf } from './pulls.js';
import { encodeResources } from './resources.js';
import { orderTwins } from './twins.js';

export interface Encoding {
  readonly model: Model;
  readonly operations: readonly Operation[];
  /** No operation ends later. */
  readonly makespan: Point;
  readonly limit: ScoreLimit;
}

/** States the whole problem, in slices. The same instance gives the same variables on every thread. */
export function* encode(instance: Instance, { safe, reach }: Horizon): Generator<number, Encoding, void> {
  const model = new Model();
  const separations = new Separations(model);
  const machines = new Machines(model, instance, safe, separations);
  const jobs: Job[] = [];
  for (let job = 0; job < instance.jobs.count; job++) {
    // No schedule that the search can find misses a deadline beyond its reach.
    const deadline = instance.jobs.deadline[job] > reach ? Infinity : instance.jobs.deadline[job];
    jobs.push(encodeJob(model, instance, job, Math.min(safe, deadline)));
    for (const operation of jobs[job].operations) machines.addVisits(operation);
    if (job % 16 === 15) yield 0;
  }
  for (const [job, { operations }] of jobs.entries()) {
    const first = operations.filter(({ index }) => linked(instance.operations.predecessors, index).length === 0);
    for (const before of linked(instance.jobs.predecessors, job)) {
      for (const { start } of first) model.precede(jobs[before].completion, start);
    }
  }

  for (let machine = 0; machine < instance.machines.count; machine++) yield* machines.sequence(machine);
  for (const [job, { operations }] of jobs.entries()) {
    if (instance.jobs.routing[job] === OPEN)
      yield* separations.separateAll(operations.filter(({ present }) => present !== FALSE));
  }
  const operations = jobs.flatMap((job) => job.operations);
  orderTwins(model, instance, operations);
  yield* encodeResources(model, instance, operations, separations);
  if (instance.features.has('nonDelay')) yield* encodeNonDelay(model, instance, jobs, machines.visits, safe);

  const completions = jobs.map(({ completion }) => completion);
  const makespan = model.maximum(completions, safe, false);
  const limit = new ScoreLimit(model, scoreParts(model, instance, jobs, machines, makespan), reach);
  if (hasTension(instance)) {
    const { early, late } = pullsOf(instance, jobs, makespan);
    addTension(model, limit, early, late);
  }
  return { model, operations, makespan, limit };
}
