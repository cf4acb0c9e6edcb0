import { expect, test } from 'vitest';
import { timeWindows } from '../../src/analysis/windows.js';
import { compile } from '../../src/model/compile/compile.js';
import { on, shop } from '../verify/support.js';

const network = [on('M1', 2), on('M2', 5, { after: ['1'] }), on('M3', 1, { after: ['1'], minLag: 1 })];
const down = { downtime: [{ start: 2, end: 5 }] };

test.each([
  [
    'a network',
    shop([{ routing: 'network', operations: network }]),
    [
      [0, 2, 0],
      [2, 7, 0],
      [3, 7, 3],
    ],
  ],
  [
    'jobs in a chain',
    shop([[on('M1', 2)], { after: ['A'], release: 3, operations: [on('M1', 1)] }]),
    [
      [0, 3, 1],
      [3, 4, 0],
    ],
  ],
  ['a deadline out of reach', shop([{ deadline: 1, operations: [on('M1', 3)] }]), [[0, 1, -2]]],
  [
    'a pause',
    shop([[on('M1', 3), on('M2', 1)], [on('M1', 1)]], { M1: down }),
    [
      [0, 6, 0],
      [6, 7, 0],
      [0, 7, 6],
    ],
  ],
  ['work in one piece', shop([[on('M1', 3, { resumable: false })]], { M1: down }), [[5, 8, 0]]],
  [
    'lots',
    shop([{ transferLots: 2, operations: [on('M1', 4), on('M2', 4)] }]),
    [
      [0, 4, 0],
      [2, 6, 0],
    ],
  ],
  [
    'a pin',
    shop([[on('M1', 1), on('M2', 1, { pin: { start: 3 } })], [on('M3', 9)]]),
    [
      [0, 3, 2],
      [3, 9, 0],
      [0, 9, 0],
    ],
  ],
])('earliest start, latest end and slack of %s', (_, problem, expected) => {
  const { earliestStart, latestEnd, slack } = timeWindows(compile(problem).instance);
  expect(Array.from(earliestStart, (start, operation) => [start, latestEnd[operation], slack[operation]])).toEqual(
    expected,
  );
});
