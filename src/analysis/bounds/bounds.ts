import type { Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import { measureOfCompletions } from '../../model/objective.js';

export interface NamedBound {
  name: string;
  score: number;
}

export type Effort = 'quick' | 'full';

/** Scores that no schedule beats, each named after its argument. Never empty. */
export function boundsOf(instance: Instance, effort: Effort): NamedBound[] {
  void effort;
  const { jobs, operations, objective, features } = instance;
  const completion = jobs.release.slice();
  for (let operation = 0; operation < operations.count && !features.has('splitting'); operation++) {
    const job = operations.job[operation];
    completion[job] = Math.max(completion[job], jobs.release[job] + operations.minDuration[operation]);
  }
  let score = 0;
  for (const { name, weight } of objective.terms) {
    if (MEASURES[name].regular) score += weight * measureOfCompletions(name, jobs, completion);
  }
  return [{ name: 'longest-path', score }];
}
