import { getPriority, setPriority } from 'node:os';
import { workerData } from 'piscina';
import { InputError } from '../../model/errors.js';
import { parseJson } from '../../model/json.js';
import { now } from '../budget.js';
import { exportRequest, importFile } from '../files.js';
import { fingerprintOf } from '../fingerprint.js';
import { promiseRequest } from '../promise.js';
import { Session } from '../session.js';
import { verifyRequest } from '../verify-request.js';
import { rehearse, warmUp } from '../warm-up.js';
import { shrinkYoungGeneration } from '../young-generation.js';
import type { Outcome, Task, ThreadData } from './protocol.js';
import { assistTask, expressTask, leadTask } from './solve-tasks.js';
import { toJson } from './to-json.js';

const { runner, niceness } = workerData as ThreadData;
const { limits } = runner;
warmUp();
try {
  // Only Linux keeps a priority for each thread; elsewhere this would lower the whole process.
  if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + niceness));
} catch {
  // A sandbox may forbid it, and then all threads compete as equals.
}

async function perform(task: Task): Promise<unknown> {
  switch (task.kind) {
    case 'warm':
      return undefined;
    case 'standBy':
      if (task.rehearseFor) rehearse(task.rehearseFor);
      return shrinkYoungGeneration();
    case 'express':
      return expressTask(task.body, runner);
    case 'lead':
      return leadTask(task, runner);
    case 'assist':
      return assistTask(task, runner);
    case 'check': {
      const { request, instance, timeLimitMs } = new Session(parseJson(task.body, limits), {
        lane: 'run',
        runner,
        startedAt: now(),
      });
      return { fingerprint: fingerprintOf(request), timeLimitMs, operations: instance.operations.count };
    }
    case 'verify':
      return toJson(verifyRequest(parseJson(task.body, limits), limits));
    case 'promise':
      return toJson(promiseRequest(parseJson(task.body, limits), runner));
    case 'analyze':
      return toJson((await import('../analyze.js')).analyzeRequest(parseJson(task.body, limits), limits));
    case 'algorithms':
      return (await import('../../solvers/listing.js')).listAlgorithms(task.notation);
    case 'import':
      return toJson(await importFile(task.body, task.query, limits));
    case 'export':
      return exportRequest(parseJson(task.body, limits), task.query, limits);
  }
}

/** The entry point of every pool thread. */
export default async function run(task: Task): Promise<Outcome> {
  try {
    return { result: await perform(task) };
  } catch (error) {
    if (error instanceof InputError)
      return { refusal: { kind: error.kind, errors: error.errors, columns: error.columns } };
    throw error;
  }
}
