import { compile } from '../../src/model/compile/compile.js';
import { verifyEntries } from '../../src/verify/verify.js';

export const on = (machine, duration, more) => ({ machine, duration, ...more });

/** Jobs A, B, … on machines M1 to M3. A job may be just its operations. */
export function shop(jobs, { M1, M2, M3, ...more } = {}) {
  return {
    machines: [M1, M2, M3].map((machine, index) => ({ id: `M${index + 1}`, ...machine })),
    jobs: jobs.map((job, index) => ({ id: 'ABCDEF'[index], ...(Array.isArray(job) ? { operations: job } : job) })),
    ...more,
  };
}

/** `A1 0-2, B1 2-3@M1+4-5@M2`: job and operation, then its segments, each with a machine or without. */
export function entriesOf(text) {
  return text.split(', ').map((entry) => {
    const segments = entry
      .slice(3)
      .split('+')
      .map((segment) => /^(-?[\d.]+)-([\d.]+)(?:@(\w+))?$/.exec(segment))
      .map(([, start, end, machine]) => ({ start: Number(start), end: Number(end), machine }));
    const end = Math.max(...segments.map((segment) => segment.end));
    return { job: entry[0], operation: entry[1], ...segments[0], end, ...(segments.length > 1 && { segments }) };
  });
}

export const check = (problem, schedule) =>
  verifyEntries(compile(problem).instance, typeof schedule === 'string' ? entriesOf(schedule) : schedule);
