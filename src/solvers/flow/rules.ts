import type { Solver } from '../solver.js';
import { cds } from './cds.js';
import { gilmoreGomory } from './gilmore-gomory.js';
import { johnson3 } from './johnson-3.js';
import { johnsonSplit } from './johnson-split.js';
import { johnson } from './johnson.js';

export const flowRules: Solver[] = [johnson, johnson3, gilmoreGomory, cds, johnsonSplit];
