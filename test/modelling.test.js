import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from './support/solve.js';

const page = readFileSync(new URL('../docs/modelling.md', import.meta.url), 'utf8');
const examples = page
  .split(/^### /m)
  .slice(1)
  .map((section) => ({
    title: section.slice(0, section.indexOf('\n')),
    request: JSON.parse(section.match(/```json\n(.*?)```/s)[1]),
    value: Number(section.match(/^Value: \*\*(.+?)\*\*/m)[1]),
  }));
const answerTo = ({ problem, options }) => solve(problem, { ...options, iterationLimit: 3000, seed: 1 });

test.each(examples)('$title has the value that the manual states', ({ request, value }) => {
  expect(answerTo(request).value).toBe(value);
});

test('the replanning example leaves B where it was', () => {
  const { schedule } = answerTo(examples.find(({ request }) => request.options?.initial).request);
  expect(schedule.find(({ job }) => job === 'B').start).toBe(8);
});
