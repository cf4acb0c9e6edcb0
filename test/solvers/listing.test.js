import { expect, it } from 'vitest';
import { listAlgorithms } from '../../src/solvers/listing.js';

const idsFor = (notation) => listAlgorithms(notation).algorithms.map(({ id }) => id);
const { algorithms } = listAlgorithms();

it('lists every rule for each class that it names', () => {
  for (const { id, classes } of algorithms.filter(({ role }) => role === 'rule')) {
    for (const notation of classes.filter((text) => text !== 'any')) expect(idsFor(notation), notation).toContain(id);
  }
});

it.each([
  ['F2||Cmax', 'johnson', 'johnson-3'],
  ['1||sum Cj', 'wspt', 'edd'],
  ['1||sum wjCj', 'wspt', 'spt'],
  ['1||sum Tj', 'min-slack', 'edd'],
  ['1|deadline|sum Cj', 'smith-deadlines', 'spt'],
  ['1|rj,pmtn|sum wjCj', 'preemptive-search', 'srpt'],
  ['R||sum wjCj', 'local-search', 'parallel-dp'],
  ['P|prec|Cmax', 'local-search', 'cpm'],
  ['P|rj,pj=1|Cmax', 'local-search', 'cpm'],
  ['J||Cmax', 'giffler-thompson', 'jackson'],
])('lists for %s: %s, not %s', (notation, fitting, other) => {
  expect(idsFor(notation)).toContain(fitting);
  expect(idsFor(notation)).not.toContain(other);
});

it('refuses a class that no problem can have', () => {
  expect(() => listAlgorithms('F2|pmtn,prmu|Cmax')).toThrow('No problem has the class');
});
