import type { Solver } from '../solver.js';

export const projectSolvers: Solver[] = [];
