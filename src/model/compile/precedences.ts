import type { Links } from '../instance.js';
import { quote, type Findings } from './findings.js';
import { linksOf, sortTopologically } from './graph.js';

const MOST_NAMES = 30;

/** Resolves the `after` lists of jobs, or of one job's operations, and names unknown ids and cycles. */
export function readPrecedences(
  items: readonly { after?: string[] }[],
  ids: readonly string[],
  what: 'job' | 'operation',
  listPointer: string,
  findings: Findings,
): { predecessors: Links; order: number[] } {
  const indexOf = findings.indexIds(ids, what, (index) => `${listPointer}/${index}/id`);
  const none: number[] = [];
  const lists = items.map(({ after }, index) => {
    if (!after) return none;
    const before = new Set<number>();
    after.forEach((id, position) => {
      const other = indexOf.get(id);
      if (other !== undefined) before.add(other);
      else if (what === 'job')
        findings.fault(`${listPointer}/${index}/after/${position}`, 'unknownJob', `There is no job ${quote(id)}.`);
      else
        findings.fault(
          `${listPointer}/${index}/after/${position}`,
          'unknownOperation',
          `This job has no operation ${quote(id)}.`,
        );
    });
    return [...before];
  });
  const predecessors = linksOf(lists);
  const { order, cycles } = sortTopologically(predecessors);
  for (const cycle of cycles) {
    const names = cycle.slice(0, MOST_NAMES).map((index) => quote(ids[index]));
    if (cycle.length > MOST_NAMES) names.push(`${cycle.length - MOST_NAMES} more`);
    findings.fault(
      `${listPointer}/${cycle[0]}/after`,
      'precedenceCycle',
      `These ${what}s form a cycle: ${[...names, names[0]].join(' after ')}.`,
    );
  }
  return { predecessors, order };
}
