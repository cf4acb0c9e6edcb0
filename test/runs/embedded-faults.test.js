import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { Sandbox, until } from '../support/processes.js';
import { lasting, QUICK } from '../support/requests.js';

const sandbox = new Sandbox();
afterEach(() => sandbox.dispose());

const withSchedule = (api, id) => until(async () => (await api.run(id)).progress?.value);

it('resumes after kill -9 from the best schedule with the time left, and keeps the queue', async () => {
  const env = { DATA_DIR: sandbox.folder() };
  const first = await sandbox.utem(['serve'], env);
  const request = lasting(4000);
  const id = await first.submit(request);
  const queued = await first.submit(QUICK, { 'idempotency-key': 'kept' });
  const seen = await until(async () => {
    const { progress } = await first.run(id);
    return progress?.value && progress.elapsedMs > 1000 && progress;
  });
  await first.stop('SIGKILL');

  const second = await serveHere(sandbox, env);
  expect((await second.finished(id)).state).toBe('succeeded');
  const start = second.logs.find(({ msg }) => msg === 'run started');
  expect(start).toMatchObject({ runId: id, crashes: 1 });
  expect(start.elapsedMs).toBeGreaterThanOrEqual(seen.elapsedMs);
  const solution = await second.solution(id);
  expect(solution.value).toBeLessThanOrEqual(seen.value);
  expect(solution.stopReason).toBe('timeLimit');
  expect(await second.isValid(request.problem, solution)).toBe(true);
  expect(await second.submit(QUICK, { 'idempotency-key': 'kept' })).toBe(queued);
  expect((await second.finished(queued)).state).toBe('succeeded');
});

it('fails a run that keeps killing its process, and goes on to the next', async () => {
  const env = { DATA_DIR: sandbox.folder(), RUN_MAX_CRASHES: '2' };
  const first = await sandbox.utem(['serve'], env);
  const [id, next] = [await first.submit(lasting()), await first.submit(QUICK)];
  await withSchedule(first, id);
  await first.stop('SIGKILL');
  const second = await sandbox.utem(['serve'], env);
  await until(() => second.output.includes('run started'));
  await second.stop('SIGKILL');

  const third = await serveHere(sandbox, env);
  const error = { code: 'workerCrashed', message: expect.stringContaining('died 2 times') };
  expect(await third.finished(id)).toMatchObject({ state: 'failed', error });
  expect((await third.solution(id)).schedule).toHaveLength(400);
  expect((await third.finished(next)).state).toBe('succeeded');
});

it('refuses a second process on its folder; on SIGTERM, drains requests and hands the run back', async () => {
  const env = { DATA_DIR: sandbox.folder() };
  const first = await sandbox.utem(['serve'], env);
  const intruder = sandbox.launch(['serve'], env);
  expect(await intruder.exited).toBe(1);
  expect(intruder.output).toMatch(/^utem: DATA_DIR .* another Utem process is using it/);

  const id = await first.submit(lasting());
  const seen = await withSchedule(first, id);
  const [poll, stream] = [first.finished(id), await first.events(id)];
  const solve = first.post('/v1/solve', lasting(1000));
  await until(() => first.metric('utem_solve_tasks{state="busy"}'));
  expect(await first.stop('SIGTERM')).toBe(0);
  expect((await solve).body.stopReason).toBe('timeLimit');
  expect((await poll).id).toBe(id);
  expect((await stream.all).at(-1).name).toBe('progress');

  const second = await serveHere(sandbox, env, { worker: false });
  expect((await second.run(id)).state).toBe('queued');
  expect((await second.solution(id)).value).toBeLessThanOrEqual(seen);
});

it('takes over the stale lock of a process on another host', async () => {
  const folder = sandbox.folder();
  mkdirSync(join(folder, 'lock'));
  utimesSync(join(folder, 'lock'), new Date(Date.now() - 7500), new Date(Date.now() - 7500));
  writeFileSync(join(folder, 'lock-holder.json'), JSON.stringify({ space: 'elsewhere', pid: 1 }));
  expect((await (await serveHere(sandbox, { DATA_DIR: folder })).get('/readyz')).status).toBe(200);
});

it('answers 503 and accepts nothing while the folder cannot be written to', async () => {
  const folder = sandbox.folder();
  const api = await serveHere(sandbox, { DATA_DIR: folder });
  rmSync(join(folder, 'runs'), { recursive: true });
  expect((await api.post('/v1/runs', QUICK)).status).toBe(503);
  expect((await api.get('/readyz')).status).toBe(503);
  mkdirSync(join(folder, 'runs'));
  expect((await api.get('/v1/runs')).body.runs).toEqual([]);
  expect((await api.finished(await api.submit(QUICK))).state).toBe('succeeded');
});
