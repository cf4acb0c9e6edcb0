import { usesOnly, type Feature } from '../../model/instance.js';
import type { Solver } from '../solver.js';
import { Evolution } from './evolution.js';
import { openShopSearch } from './open-shop-search.js';

const MODELLED: Feature[] = [
  'releases',
  'jobPrecedences',
  'multiOperation',
  'openRouting',
  'networkRouting',
  'machineless',
  'zeroDurations',
  'revisits',
  'minLags',
  'resources',
];
/** A pass takes time quadratic in this at worst, and a slice must stay short. */
const MOST_OPERATIONS = 3000;
const ACTIVITIES_PER_SLICE = 5000;

const forwardBackward: Solver = {
  id: 'forward-backward',
  role: 'search',
  classes: ['PS|prec,rj,res|Cmax', 'O|prec,rj,res|Cmax', 'J|prec,rj,res,rcrc|Cmax'],
  method:
    'A genetic algorithm on activity lists: serial schedule generation, with every child justified backward and forward.',
  guarantee: 'Heuristic.',
  cost: 'Anytime; up to O(n²) a child.',
  usesInitial: true,
  fits(instance) {
    const { objective, features, operations, resources } = instance;
    return (
      objective.sole === 'makespan' &&
      usesOnly(instance, MODELLED) &&
      (features.has('resources') || features.has('openRouting')) &&
      operations.needAmount.every((amount, need) => amount <= resources[operations.needs.target[need]].peakCapacity)
    );
  },
  suits: ({ operations }) => operations.count <= MOST_OPERATIONS,
  *run(context) {
    const evolution = new Evolution(context);
    const children = Math.ceil(ACTIVITIES_PER_SLICE / evolution.project.count);
    if (context.hint) evolution.adopt(context.hint);
    evolution.seed(0);
    yield 1;
    for (;;) {
      evolution.keepUp();
      for (let child = 0; child < children; child++) evolution.breed();
      yield children;
    }
  },
};

export const projectSolvers: Solver[] = [openShopSearch, forwardBackward];
