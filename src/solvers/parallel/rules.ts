import type { Solver } from '../solver.js';
import { assignment } from './assignment.js';
import { compositeMachines } from './composite-machines.js';
import { equalTimes } from './equal-times.js';
import { firstFit, firstFitDecreasing } from './first-fit.js';
import { hornFlow } from './horn-flow.js';
import { coffmanGraham, hu } from './levels.js';
import { list } from './list.js';
import { lpt } from './lpt.js';
import { mcnaughton } from './mcnaughton.js';
import { multifit } from './multifit.js';
import { parallelDp } from './parallel-dp.js';
import { sahni } from './sahni.js';
import { splitEdd, splitSpt } from './split.js';
import { srptFastest } from './srpt-fastest.js';

export const parallelRules: Solver[] = [
  mcnaughton,
  splitSpt,
  splitEdd,
  sahni,
  hornFlow,
  assignment,
  srptFastest,
  compositeMachines,
  equalTimes,
  hu,
  coffmanGraham,
  lpt,
  multifit,
  list,
  firstFitDecreasing,
  firstFit,
  parallelDp,
];
