import type { Audit } from './audit.js';
import type { Holds } from './holds.js';
import { checkNonDelay } from './non-delay.js';

export function judgeShifts(audit: Audit, holds: Holds): { active: boolean; nonDelay: boolean } {
  checkNonDelay(audit, holds);
  const nonDelay = audit.violations.length === 0;
  return { active: nonDelay, nonDelay };
}
