import type { Solver } from '../solver.js';

export const preemptiveSolvers: Solver[] = [];
