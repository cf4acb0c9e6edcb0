import type { Solver } from '../solver.js';

export const exactSolvers: Solver[] = [];
