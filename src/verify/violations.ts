import type { Instance } from '../model/instance.js';
import type { Schedule } from '../model/schedule.js';
import type { Notice } from '../model/schema/solution.js';
import { Audit } from './audit.js';
import type { Holds } from './holds.js';
import { checkJobs } from './jobs.js';
import { checkMachines } from './machines.js';
import { checkNonDelay } from './non-delay.js';
import { checkPermutation } from './permutation.js';
import { checkResources } from './resources.js';
import { checkWork } from './work.js';

/** The rules that a schedule breaks, up to a hundred. It shares no timing code with the solvers. */
export function findViolations(instance: Instance, schedule: Schedule): Notice[] {
  const audit = new Audit(instance, schedule);
  checkRules(audit);
  return audit.violations;
}

/** `excused` operations have been reported already, and hold nothing. */
export function checkRules(audit: Audit, excused?: ReadonlySet<number>): Holds {
  const { features } = audit.instance;
  const holds = checkWork(audit, excused);
  checkJobs(audit, holds);
  checkMachines(audit, holds);
  if (features.has('resources')) checkResources(audit, holds);
  if (features.has('permutation')) checkPermutation(audit, holds);
  // Idle time means little in a schedule that is incomplete or overlaps.
  if (features.has('nonDelay') && audit.violations.length === 0 && !excused?.size) checkNonDelay(audit, holds);
  return holds;
}
