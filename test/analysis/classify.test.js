import { expect, it } from 'vitest';
import { complexityOf, notationOf } from '../../src/analysis/classify.js';
import { compile } from '../../src/model/compile/compile.js';
import { flowShop, parallel, single, withJobs } from '../support/claims.js';

const jobs = (field, values, p = [3, 5, 4]) => values.map((value, index) => ({ p: p[index], [field]: value }));
const withSpeeds = (speeds, problem) => ({
  ...problem,
  machines: problem.machines.map((machine, index) => ({ ...machine, speed: speeds[index] })),
});
const crossing = flowShop([
  [3, 4],
  [5, 6],
]);
crossing.jobs[1].operations.reverse();
const diamond = [[], ['J0'], ['J0'], ['J1', 'J2']].map((after) => ({ p: 1, after }));
const ET = { objective: 'earlinessTardiness' };

it.each([
  ['1||ΣCj', 'polynomial', single(jobs('weight', [2, 2, 2]), { objective: 'weightedCompletion' })],
  ['1||ΣwjCj', 'polynomial', single(jobs('weight', [2, 0, 2]), { objective: 'weightedCompletion' })],
  ['1||Cmax', 'polynomial', single(jobs('release', [7, 7, 7]))],
  ['1|rj|ΣCj', 'NP-hard', single(jobs('release', [0, 1, 7]), { objective: 'totalCompletion' })],
  [
    '1|rj,pmtn|ΣCj',
    'polynomial',
    single(jobs('release', [0, 1, 7]), { objective: 'totalCompletion', preemption: true }),
  ],
  ['1||ΣTj', 'NP-hard', single(jobs('due', [4, 5, 6]), { objective: 'weightedTardiness' })],
  ['1|dj=d|Σ(Ej+Tj)', 'polynomial', single(jobs('due', [12, 12, 12]), ET)],
  ['1|dj=d|Σ(Ej+Tj)', 'NP-hard', single(jobs('due', [5, 5, 5]), ET)],
  ['1|chains|Cmax', 'polynomial', single(jobs('after', [[], ['J0'], []]))],
  ['1|tree|Cmax', 'polynomial', single(jobs('after', [[], ['J0'], ['J0']]))],
  ['1||-', 'polynomial', single([3, 5], { objective: 'maxLateness' })],
  ['P2||Cmax', 'NP-hard', parallel(2, [3, 5, 4])],
  ['P3|pmtn|Cmax', 'polynomial', parallel(3, [3, 5, 4], { preemption: true })],
  ['P2|pj=1,prec|Cmax', 'polynomial', parallel(2, diamond)],
  ['P3|pj=1,prec|Cmax', 'unknown', parallel(3, diamond)],
  ['Q2||ΣCj', 'polynomial', withSpeeds([1, 2], parallel(2, [3, 5, 4], { objective: 'totalCompletion' }))],
  ['Q3||Cmax', 'NP-hard', withSpeeds([1, 3, 7], parallel(3, [3, 5, 4]))],
  [
    'R2||Cmax',
    'NP-hard',
    withJobs((_, job) => ({
      operations: [
        {
          alternatives: [
            { machine: 'M0', duration: 3 },
            { machine: 'M1', duration: 4 + job },
          ],
        },
      ],
    }))(parallel(2, [0, 0])),
  ],
  [
    'F2||Cmax',
    'polynomial',
    flowShop([
      [3, 1],
      [2, 2],
    ]),
  ],
  [
    'F2|no-wait|Cmax',
    'polynomial',
    flowShop(
      [
        [3, 1],
        [2, 2],
      ],
      { noWait: true },
    ),
  ],
  [
    'F3|prmu|Cmax',
    'NP-hard',
    flowShop(
      [
        [3, 1, 4],
        [2, 2, 5],
      ],
      { permutation: true },
    ),
  ],
  ['J2|mj<=2|Cmax', 'polynomial', crossing],
  ['O2||Cmax', 'polynomial', withJobs(() => ({ routing: 'open' }))(crossing)],
])('%s is %s', (notation, complexity, problem) => {
  const { instance } = compile(problem);
  expect([notationOf(instance), complexityOf(instance)]).toEqual([notation, complexity]);
});
