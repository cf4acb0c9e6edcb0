import { describe, expect, it } from 'vitest';
import { flowRules } from '../../../src/solvers/flow/rules.js';
import { parallelRules } from '../../../src/solvers/parallel/rules.js';
import { shopRules } from '../../../src/solvers/shop/rules.js';
import { singleRules } from '../../../src/solvers/single/rules.js';
import { checkClaims, sample, withDuration } from '../../support/claims.js';
import { FEATURES, problems, UNCUT_FEATURES } from '../../support/problems.js';

const RULES = [...singleRules, ...parallelRules, ...flowRules, ...shopRules];
const COMMON = [
  'zeroDurations',
  'releases',
  'deadlines',
  'jobPrecedences',
  'nonDelay',
  'calendars',
  'revisits',
  'minLags',
];
const CUTTABLE = [...COMMON.filter((feature) => feature !== 'calendars'), 'unbroken'];
const ONE_OPERATION = ['1', '1', 'P', 'P', 'Q', 'R'];
const small = { maxOperations: 4, maxDuration: 3 };

describe('whatever a rule claims, on any problem that it takes, agrees with brute force', () => {
  it.each([
    ['all features', problems({ features: UNCUT_FEATURES })],
    ['one-operation jobs', problems({ environment: ONE_OPERATION, features: COMMON })],
    [
      'shops for the makespan',
      problems({
        environment: ['F', 'J', 'O'],
        objective: ['makespan', 'maxLateness'],
        features: [...COMMON, 'noWait', 'permutation', 'openRouting'],
      }),
    ],
    [
      'one machine, many operations',
      problems({
        environment: 'J',
        machines: 1,
        always: ['revisits'],
        features: [...COMMON, 'openRouting', 'networkRouting'],
      }),
    ],
    [
      'resources alone',
      problems({ environment: 'PS', features: [...COMMON, 'resources', 'networkRouting', 'maxLags'] }),
    ],
    ['equal times', problems({ environment: ['1', 'P', 'Q'], features: COMMON.slice(1) }).map(withDuration(2))],
    ['preemption', problems({ features: FEATURES, always: ['preemption'], ...small })],
    [
      'preemption of one-operation jobs',
      problems({ environment: ONE_OPERATION, features: CUTTABLE, always: ['preemption'], ...small }),
    ],
    ['splitting', problems({ environment: ONE_OPERATION, features: CUTTABLE, always: ['splitting'], ...small })],
  ])('%s', (_, arbitrary) => {
    const proofs = sample(arbitrary, 45).flatMap((problem) => checkClaims(RULES, problem));
    expect(proofs.length).toBeGreaterThan(2);
  });
});
