import type { Solver } from '../solver.js';

export const parallelRules: Solver[] = [];
