import { parseNotation } from '../analysis/notation.js';
import { sampleOf } from '../analysis/sample.js';
import type { AlgorithmList } from '../model/schema/algorithms.js';
import { CATALOGUE } from './catalogue.js';

/** Every algorithm, or those that accept a typical problem of a class. Throws an `InputError` on a bad class. */
export function listAlgorithms(notation?: string): AlgorithmList {
  const sample = notation === undefined ? undefined : sampleOf(parseNotation(notation));
  const fitting = CATALOGUE.filter((solver) => !sample || solver.fits(sample));
  return {
    algorithms: fitting.map(({ id, role, classes, method, guarantee, cost, usesInitial = false }) => {
      return { id, role, classes: [...classes], method, guarantee, cost, usesInitial };
    }),
  };
}
