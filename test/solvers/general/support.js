import { compile } from '../../../src/model/compile/compile.js';
import { valueOf } from '../../../src/model/values.js';
import { Costs } from '../../../src/solvers/general/costs.js';
import { Dispatcher } from '../../../src/solvers/general/dispatch/dispatcher.js';
import { policyOf } from '../../../src/solvers/general/dispatch/policy.js';
import { Plan } from '../../../src/solvers/general/plan.js';
import { Shop } from '../../../src/solvers/general/shop.js';
import { localSearch } from '../../../src/solvers/general/solvers.js';
import { JobPlacer } from '../../../src/solvers/general/timetable/job-placer.js';
import { ModeChoice } from '../../../src/solvers/general/timetable/mode-choice.js';
import { Timetable } from '../../../src/solvers/general/timetable/timetable.js';
import { Random } from '../../../src/solvers/random.js';

/** The general search, ending as soon as it has this value. */
export const until = (value) => ({
  ...localSearch,
  *run(context) {
    for (const iterations of localSearch.run(context)) {
      yield iterations;
      if (context.score < Infinity && valueOf(context.instance, context.score) <= value + 1e-6) return;
    }
  },
});

/** The general search, sized for this much time and ending so many moves after its first schedule. */
export const beyondFirst = (moves, budgetMs) => ({
  ...localSearch,
  *run(context) {
    let left = moves;
    for (const iterations of localSearch.run(Object.assign(context, { budgetMs }))) {
      yield iterations;
      if (context.score < Infinity && (left -= iterations) <= 0) return;
    }
  },
});

/** A shop with work centres, a shift, setups and an operator. `slack` stretches the due dates. */
export function workshop(orders, { seed = 1, slack = 1 } = {}) {
  const random = new Random(seed);
  const centres = ['cut', 'cut', 'mill', 'mill', 'coat'];
  return {
    clock: { start: '2027-01-04T06:00', unit: 'minute' },
    calendars: [{ id: 'day', weekly: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '06:00', to: '18:00' }] }],
    machines: centres.map((workCenter, index) => ({
      id: `${workCenter}${index}`,
      workCenter,
      calendar: 'day',
      ...(workCenter === 'mill' && { setups: { default: 15 } }),
    })),
    resources: [{ id: 'operator', capacity: 2 }],
    jobs: Array.from({ length: orders }, (_, index) => ({
      id: `O${index}`,
      due: slack * (200 + random.below(60 * orders)),
      weight: 1 + random.below(4),
      operations: [
        { workCenter: 'cut', duration: 10 + random.below(60), needs: [{ resource: 'operator', amount: 1 }] },
        { workCenter: 'mill', duration: 20 + random.below(90), family: 'XYZ'[random.below(3)] },
        { workCenter: 'coat', duration: 5 + random.below(50), needs: [{ resource: 'operator', amount: 1 }] },
      ],
    })),
    objective: 'weightedTardiness',
  };
}

/** A first plan, with all that a search needs to go on from it. */
export function dispatched(problem) {
  const shop = new Shop(compile(problem).instance);
  const costs = new Costs(shop);
  const timetable = new Timetable(shop);
  const placer = new JobPlacer(timetable, new ModeChoice(timetable, costs));
  const violation = new Dispatcher(placer).run(policyOf(shop.latestEnd.map((end) => Math.min(end, 1e9))));
  return { shop, costs, placer, violation, plan: new Plan(shop).copyFrom(timetable.plan), random: new Random(1) };
}
