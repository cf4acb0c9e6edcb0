import type { Solver } from '../solver.js';
import { neh } from './permutation/neh.js';
import { beamSearch, flowShopBranchAndBound, iteratedGreedy } from './permutation/solvers.js';

export const flowSearches: Solver[] = [neh, beamSearch, iteratedGreedy, flowShopBranchAndBound];
