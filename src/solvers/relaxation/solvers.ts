import type { Solver } from '../solver.js';

export const relaxationSolvers: Solver[] = [];
