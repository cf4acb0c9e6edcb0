import type { Solver } from '../solver.js';

export const generalSolvers: Solver[] = [];
