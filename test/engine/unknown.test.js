import { expect, it } from 'vitest';
import { solve } from '../support/solve.js';

const machines = [{ id: 'M' }];
const easy = { id: 'easy', operations: [{ machine: 'M', duration: 1 }] };
// A search proves nothing, so alone it can only say what it failed at.
const options = { algorithm: 'local-search', iterationLimit: 2000 };

it('names the job whose maximum lag the search never met', () => {
  const after = ['first'];
  const operations = [
    { id: 'first', machine: 'M', duration: 1 },
    ...['left', 'right'].map((id) => ({ id, machine: 'M', duration: 2, after, maxLag: 0 })),
  ];
  const answer = solve({ machines, jobs: [easy, { id: 'forked', routing: 'network', operations }] }, options);
  expect(answer).toMatchObject({ status: 'unknown', conflicts: [{ code: 'deadlinesResisted', jobs: ['forked'] }] });
});

it('names a deadline that the search never met', () => {
  const due = (family) => ({ id: family, deadline: 3, operations: [{ machine: 'M', duration: 1, family }] });
  const answer = solve({ machines: [{ id: 'M', setups: { default: 5 } }], jobs: [due('red'), due('blue')] }, options);
  expect(answer.status).toBe('unknown');
  expect(answer.warnings[0].message).toMatch(/misses the deadline of (red|blue)\./);
});
