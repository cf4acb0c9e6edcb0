import { describe, expect, it } from 'vitest';
import { commonMeasure } from '../../src/model/arithmetic.js';
import { compile } from '../../src/model/compile/compile.js';

const machines = ['M1', 'M2'].map((id) => ({ id, workCenter: 'cell' }));
const instanceOf = (jobs, fields) =>
  compile({ machines, jobs: jobs.map((job, index) => ({ id: `J${index}`, ...job })), ...fields }).instance;
const on = (machine, duration, fields) => ({ machine, duration, ...fields });

describe('compile', () => {
  it('makes a tick the greatest common divisor of one unit and all times', () => {
    const instance = instanceOf([{ due: 0.75, operations: [on('M1', 1.5)] }]);
    expect([instance.scale.ticksPerUnit, instance.jobs.due[0], instance.modes.duration[0]]).toEqual([4, 3, 6]);
  });

  it('cuts the step until every lot is whole', () => {
    const instance = instanceOf([{ transferLots: 3, operations: [on('M1', 1), on('M2', 2)] }]);
    expect([instance.scale.ticksPerUnit, instance.integral]).toEqual([3, true]);
  });

  it('sorts a network, and sees a chain in it', () => {
    const instance = instanceOf([
      { routing: 'network', operations: [on('M1', 1, { id: 'b', after: ['a'] }), on('M2', 1, { id: 'a' })] },
    ]);
    expect(instance.operations.id).toEqual(['a', 'b']);
    expect([...instance.operations.requestOrder]).toEqual([1, 0]);
    expect([...instance.features]).toEqual(['multiOperation']);
  });

  it('shares the modes of operations alike in work centre and duration', () => {
    const instance = instanceOf([1, 1, 2].map((duration) => ({ operations: [{ workCenter: 'cell', duration }] })));
    expect([...instance.operations.modeStart]).toEqual([0, 0, 2]);
  });

  it('drops what cannot bind', () => {
    const needs = [{ resource: 'crew', amount: 1 }];
    const jobs = [1, 2, 3].map(() => ({ release: -4, operations: [on('M1', 1, { family: 'red', needs })] }));
    const fields = { machines: [{ id: 'M1', setups: { default: 5 } }], resources: [{ id: 'crew', capacity: 1 }] };
    expect([...instanceOf(jobs, fields).features]).toEqual([]);
  });

  it.each([
    [[4, 6], 2],
    [[0.1, 0.25], 0.05],
    [[1 / 3, 1], 1 / 3],
    [[Math.PI, Math.E], 0],
    [[0], 1],
  ])('finds the common measure of %j', (values, measure) => expect(commonMeasure(values)).toBe(measure));
});
