import type { Limits } from '../../model/limits.js';
import type { Operation, Problem } from '../../model/schema/problem.js';
import { checkOperationCount, fileError } from '../findings.js';
import { checkedAmount, expectLength, lineError, parseLine, type Line } from './lines.js';

type Activity = Operation & { after: string[] };

/** A single-mode PSPLIB project (`.sm`), as one job whose operations form a network. */
export function readPsplib(text: string, limits: Limits): Problem {
  const lines = text.split('\n').map((line) => line.split('#', 1)[0].trim());
  if (lines.some((line) => /^-\s*(nonrenewable|doubly constrained)\s*:\s*[1-9]/i.test(line))) {
    throw fileError('unsupportedProject', 'The project has resources that are not renewable, which is not supported.');
  }
  const links = section(lines, 'PRECEDENCE RELATIONS');
  const multiMode = links.find(({ values }) => values[1] !== 1);
  if (multiMode) throw lineError(multiMode, 'unsupportedProject', 'an activity must have exactly one mode.');
  const requests = section(lines, 'REQUESTS/DURATIONS');
  checkOperationCount(requests.length, limits);
  const [availabilities] = section(lines, 'RESOURCE AVAILABILITIES');
  const resources = availabilities.values.map((capacity, index) => ({
    id: `R${index}`,
    capacity: checkedAmount(availabilities, capacity, 'capacity'),
  }));

  const activities = new Map<number, Activity>();
  for (const line of requests) {
    const layout = 'activity, mode, duration and one a resource';
    const [id, , duration, ...demands] = expectLength(line, 3 + resources.length, layout);
    if (activities.has(id)) throw lineError(line, 'duplicateId', `activity ${id} is listed twice.`);
    const needs = demands
      .map((amount, index) => ({ resource: resources[index].id, amount: checkedAmount(line, amount, 'demand') }))
      .filter(({ amount }) => amount > 0);
    activities.set(id, { id: String(id), duration: checkedAmount(line, duration, 'duration'), after: [], needs });
  }
  linkActivities(activities, links);
  return {
    machines: [],
    resources,
    jobs: [{ id: 'project', routing: 'network', operations: [...activities.values()] }],
  };
}

function linkActivities(activities: Map<number, Activity>, links: Line[]): void {
  const unlinked = new Set(activities.keys());
  for (const line of links) {
    const layout = 'activity, modes, a count and that many successors';
    const [id, , , ...successors] = expectLength(line, 3 + (line.values[2] ?? 0), layout);
    const unknown = [id, ...successors].find((activity) => !activities.has(activity));
    if (unknown !== undefined) throw lineError(line, 'unknownOperation', `activity ${unknown} has no duration.`);
    if (!unlinked.delete(id)) throw lineError(line, 'duplicateId', `activity ${id} is listed twice.`);
    for (const successor of new Set(successors)) activities.get(successor)!.after.push(String(id));
  }
  const [missing] = unlinked;
  if (unlinked.size > 0) throw fileError('missingLine', `PRECEDENCE RELATIONS has no line for activity ${missing}.`);
}

/** The lines of numbers between a title and the next rule of asterisks. */
function section(lines: string[], title: string): Line[] {
  const squeeze = (text: string) => text.replace(/\s/g, '').toUpperCase();
  const at = lines.findIndex((line) => squeeze(line).startsWith(squeeze(title)));
  const found: Line[] = [];
  for (let index = at + 1; at >= 0 && index < lines.length && !lines[index].startsWith('***'); index++) {
    if (/^-?\d/.test(lines[index])) found.push(parseLine(lines[index], index + 1));
  }
  if (found.length === 0) throw fileError('missingSection', `The section ${title} is missing or empty.`);
  return found;
}
