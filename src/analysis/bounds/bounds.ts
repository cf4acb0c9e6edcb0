import type { Instance } from '../../model/instance.js';
import type { ObjectiveName } from '../../model/measures.js';
import type { Term } from '../../model/objective.js';
import { machinesUsedBounds } from './bin-packing.js';
import { latenessBounds } from './lateness.js';
import { totalSetupBounds } from './setups.js';
import { forcedEarliness, maxCostBounds, sumBounds } from './sums.js';
import { Survey, type Effort } from './survey.js';

export interface NamedBound {
  name: string;
  score: number;
}

/** Scores that no schedule beats, each named after its argument. Never empty. */
export function boundsOf(instance: Instance, effort: Effort): NamedBound[] {
  const { terms, sole } = instance.objective;
  if (terms.length === 0 || instance.jobs.count === 0) return [{ name: 'longest-path', score: 0 }];
  if (!sole) return [{ name: 'sum-of-terms', score: boundOfTerms(instance, terms, effort) }];
  return boundsOn(new Survey(instance, effort), sole).map(([name, score]) => ({ name, score }));
}

/** The weighted sum of each term's own best bound. */
export function boundOfTerms(instance: Instance, terms: readonly Term[], effort: Effort): number {
  if (terms.length === 0) return 0;
  const survey = new Survey(instance, effort);
  const bestOn = (name: ObjectiveName) => Math.max(...boundsOn(survey, name).map(([, bound]) => bound));
  return terms.reduce((total, { name, weight }) => total + weight * bestOn(name), 0);
}

function boundsOn(survey: Survey, measure: ObjectiveName): [name: string, bound: number][] {
  const mapped = (found: Map<string, number>, change = (bound: number) => bound) =>
    Array.from(found, ([name, bound]): [string, number] => [name, change(bound)]);
  switch (measure) {
    case 'makespan':
    case 'maxLateness':
      return mapped(latenessBounds(survey, measure === 'maxLateness'));
    case 'maxTardiness':
      return mapped(latenessBounds(survey, true), (lateness) => Math.max(0, lateness));
    case 'anyTardy':
      return mapped(latenessBounds(survey, true), (lateness) => (lateness > 1e-3 ? 1 : 0));
    case 'maxCost':
      return mapped(maxCostBounds(survey));
    case 'totalSetup':
      return mapped(totalSetupBounds(survey));
    case 'machinesUsed':
      return mapped(machinesUsedBounds(survey));
    case 'totalEarliness':
      return [['deadlines', forcedEarliness(survey, measure)]];
    case 'earlinessTardiness': {
      const earliness = forcedEarliness(survey, measure);
      return mapped(sumBounds(survey, 'weightedTardiness'), (tardiness) => tardiness + earliness);
    }
    default:
      return mapped(sumBounds(survey, measure));
  }
}
