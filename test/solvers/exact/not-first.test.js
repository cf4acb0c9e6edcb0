import { expect, it } from 'vitest';
import { orderBy } from '../../../src/model/sort.js';
import { excludeFirsts } from '../../../src/solvers/exact/constraints/not-first.js';
import { Tasks } from '../../../src/solvers/exact/constraints/tasks.js';
import { Literals, pointAt, TRUE } from '../../../src/solvers/exact/learning/literals.js';
import { Model } from '../../../src/solvers/exact/learning/model.js';
import { KIND_BITS, Trail } from '../../../src/solvers/exact/learning/trail.js';
import { Random } from '../../../src/solvers/random.js';

function applyRule(windows) {
  const model = new Model();
  const tasks = new Tasks(
    windows.map(({ from, until, duration }) => {
      const side = model.integer(from, until - duration);
      return { start: pointAt(side), end: pointAt(side, duration), duration, present: TRUE };
    }),
  );
  const trail = new Trail(model.bounds);
  const [earliest, latest] = ['from', 'until'].map((key) => Float64Array.from(windows, (window) => window[key]));
  excludeFirsts(trail, { tasks, earliest, latest, load: tasks.duration, byLatest: orderBy(latest) });
  return { trail, sides: [...tasks.startSide] };
}

/** Whether the tasks fit one after another, in some order, where nothing but the literals limits their starts. */
function fits(literals, sides, durations) {
  const limit = (side) => Math.max(...literals.filter(([own]) => own === side).map(([, value]) => value));
  const fitFrom = (time, left) =>
    left.length === 0 ||
    left.some((task) => {
      const start = Math.max(time, limit(sides[task]));
      const others = left.filter((other) => other !== task);
      return start <= 1 - limit(sides[task] ^ 1) && fitFrom(start + durations[task], others);
    });
  return fitFrom(-1000, [...sides.keys()]);
}

it('delays a task that fits before either of two others, but not before both', () => {
  const { trail, sides } = applyRule([
    { from: 0, until: 25, duration: 11 },
    { from: 1, until: 27, duration: 10 },
    { from: 4, until: 40, duration: 3 },
  ]);
  expect(sides.map((side) => trail.bound[side])).toEqual([0, 1, 11]);
});

it('gives reasons that hold, and that imply each delay and each weaker one', () => {
  const random = new Random(1);
  let delays = 0;
  for (let round = 0; round < 500; round++) {
    const windows = Array.from({ length: 4 }, () => {
      const [from, duration] = [random.below(8), 1 + random.below(6)];
      return { from, duration, until: from + duration + random.below(16) };
    });
    const durations = windows.map(({ duration }) => duration);
    const { trail, sides } = applyRule(windows);
    for (let event = 0; event < trail.size; event++, delays++) {
      const side = trail.side[event];
      for (let value = trail.before[event] + 1; value <= trail.bound[side]; value++) {
        const reason = new Literals();
        trail.explainStored(trail.reason[event] >> KIND_BITS, value, reason);
        const literals = Array.from({ length: reason.size }, (_, at) => [reason.side[at], reason.value[at]]);
        expect(literals.every(([own, least]) => trail.rootBound[own] >= least)).toBe(true);
        expect(fits([...literals, [side ^ 1, 2 - value]], sides, durations)).toBe(false);
      }
    }
  }
  expect(delays).toBeGreaterThan(100);
});
