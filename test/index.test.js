import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { InputError, solve, verify } from '../dist/index.js';
import { example } from './formats/support.js';
import { jobShop } from './support/requests.js';

const { problem } = JSON.parse(example('two-machines.json'));

test('solves, and verifies a schedule', async () => {
  const { status, value, schedule } = await solve(problem);
  expect([status, value]).toEqual(['optimal', 6]);
  expect(await verify(problem, schedule)).toMatchObject({ valid: true, value: 6 });
  expect(await verify(problem, schedule.slice(1))).toMatchObject({ valid: false });
});

test('rejects bad input with an InputError', async () => {
  const error = await solve({ ...problem, machines: [{ id: 'saw' }] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.errors[0].pointer).toBe('/problem/jobs/0/operations/1/machine');
});

test('a long search reports progress, and a signal stops it with the best schedule', async () => {
  const stop = new AbortController();
  const onProgress = ({ value }) => value !== undefined && stop.abort();
  const solution = await solve(jobShop(), { timeLimitMs: 120_000, threads: 1 }, { signal: stop.signal, onProgress });
  expect(solution).toMatchObject({ status: 'feasible', stopReason: 'canceled' });
});

test('a program that uses the package ends by itself, and not before its answer', async () => {
  const program = `import { solve } from 'utem'; solve(${JSON.stringify(problem)}).then(({ value }) => console.log('' + value));`;
  const options = { cwd: new URL('..', import.meta.url), timeout: 25_000 };
  expect((await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], options)).stdout).toBe(
    '6\n',
  );
});
