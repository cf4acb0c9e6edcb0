import type { Solver } from '../solver.js';
import { cpm } from './cpm.js';
import { gifflerThompson } from './giffler-thompson.js';
import { gonzalezSahni } from './gonzalez-sahni.js';
import { jackson } from './jackson.js';
import { openMatchings } from './open-matchings.js';

export const shopRules: Solver[] = [jackson, gonzalezSahni, openMatchings, cpm, gifflerThompson];
