import { commonMeasure } from '../arithmetic.js';
import type { Instance, Jobs } from '../instance.js';
import { MEASURES, type ObjectiveName } from '../measures.js';
import { countsIn, type Objective, type Term } from '../objective.js';
import type { Problem } from '../schema/problem.js';
import type { Findings } from './findings.js';

type Data = Pick<Instance, 'jobs' | 'features' | 'integral' | 'scale'>;

export function buildObjective(problem: Problem, data: Data, findings: Findings): Objective {
  const asked = problem.objectives ?? [{ name: problem.objective ?? 'makespan', weight: 1 }];
  const weights = new Map<ObjectiveName, number>();
  asked.forEach(({ name, weight }, index) => {
    const cause = weight === 0 ? 'Its weight is 0' : whyAlwaysZero(name, data);
    if (!cause) weights.set(name, (weights.get(name) ?? 0) + weight);
    else
      findings.warn(
        problem.objectives ? `/problem/objectives/${index}` : '/problem/objective',
        'objectiveWithoutEffect',
        `${cause}, so \`${name}\` is worth 0.`,
      );
  });

  const { ticksPerUnit } = data.scale;
  const isTime = (name: ObjectiveName) => MEASURES[name].unit === 'time';
  const sole = weights.size === 1 ? [...weights.keys()][0] : undefined;
  const terms = [...weights].map(([name, weight]) => ({
    name,
    weight: sole ? 1 : isTime(name) ? weight : weight * ticksPerUnit,
  }));
  return {
    terms,
    requested: [...new Set(asked.map(({ name }) => name))],
    sole,
    regular: terms.every(({ name }) => MEASURES[name].regular),
    granularity: granularityOf(terms, data),
    valueFactor: sole ? weights.get(sole)! : 1,
    valueDivisor: sole && !isTime(sole) ? 1 : ticksPerUnit,
  };
}

function whyAlwaysZero(name: ObjectiveName, { jobs, features }: Data): string | undefined {
  const { needs } = MEASURES[name];
  if (name === 'totalSetup' && !features.has('setups')) return 'No changeover takes time';
  if (!needs || jobs.id.some((_, job) => countsIn(name, jobs, job))) return undefined;
  return needs === 'due' ? 'No job has a due date' : 'No job has a cost curve';
}

export function granularityOf(terms: readonly Term[], { jobs, integral }: Pick<Data, 'jobs' | 'integral'>): number {
  const steps = new Set<number>();
  for (const { name, weight } of terms) {
    if (!integral && MEASURES[name].unit !== 'count' && name !== 'totalSetup') return 0;
    for (const step of stepsOf(name, jobs)) steps.add(weight * step);
  }
  return commonMeasure([...steps]);
}

/** The least that a tick, count or unit of cost adds to the score, where it adds anything. */
export function finestStepOf(terms: readonly Term[], jobs: Jobs): number {
  let finest = Infinity;
  for (const { name, weight } of terms) {
    for (const step of stepsOf(name, jobs)) if (step !== 0) finest = Math.min(finest, Math.abs(weight * step));
  }
  return finest;
}

/** On whole ticks, the measure is a sum of whole multiples of these. */
function stepsOf(name: ObjectiveName, jobs: Jobs): number[] {
  const { unit, weighted } = MEASURES[name];
  if (unit !== 'cost' && !weighted) return [1];
  const steps: number[] = [];
  for (let job = 0; job < jobs.count; job++) {
    if (!countsIn(name, jobs, job)) continue;
    if (weighted) steps.push(jobs.weight[job]);
    if (name === 'earlinessTardiness') steps.push(jobs.earlinessWeight[job]);
    if (unit !== 'cost') continue;
    const { time, cost } = jobs.cost[job]!;
    steps.push(cost[0]);
    for (let point = 1; point < time.length; point++) {
      // Rounding the rise removes the noise of subtracting two decimals.
      steps.push(Number((cost[point] - cost[point - 1]).toPrecision(14)) / (time[point] - time[point - 1]));
    }
  }
  return steps;
}
