import { MEASURES, OBJECTIVE_NAMES, type ObjectiveName } from '../../../src/model/measures.js';
import type { Problem } from '../../../src/model/schema/problem.js';
import { byId } from '../dom.js';
import { BLEND_WORDS, OBJECTIVE_WORDS } from '../words.js';

const select = byId<HTMLSelectElement>('objective');

/** Offers the objectives that the problem has the data for. A table names none, so its due dates decide. */
export function offerObjectives(problem: Problem | undefined, isTable = false): void {
  select.disabled = !problem;
  const jobs = problem?.jobs ?? [];
  const has = { due: jobs.some((job) => (job.due ?? job.dueAt) !== undefined), cost: jobs.some(({ cost }) => cost) };
  const names = OBJECTIVE_NAMES.filter((name) => {
    const { needs } = MEASURES[name];
    return !needs || has[needs] || name === problem?.objective;
  });
  const blend = problem?.objectives ? [new Option(BLEND_WORDS, '')] : [];
  select.replaceChildren(...blend, ...names.map((name) => new Option(OBJECTIVE_WORDS[name], name)));
  select.value = problem?.objectives
    ? ''
    : (problem?.objective ?? (isTable && has.due ? 'weightedTardiness' : 'makespan'));
}

export const withChosenObjective = (problem: Problem): Problem =>
  select.value ? { ...problem, objective: select.value as ObjectiveName, objectives: undefined } : problem;
