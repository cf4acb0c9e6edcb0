import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { hasRedis, Sandbox, until } from '../support/processes.js';
import { lasting, QUICK, range } from '../support/requests.js';

describe.skipIf(!hasRedis)('API processes and workers on one Redis', () => {
  const sandbox = new Sandbox();
  let env, api, other;
  const startWorker = (extra) => sandbox.utem(['worker'], { ...env, ...extra });
  const withSchedule = (id) => until(async () => (await api.run(id)).progress?.value);
  const logged = (worker, msg, runId) =>
    until(() => worker.logs().find((line) => line.msg === msg && line.runId === runId));

  beforeAll(async () => {
    env = { REDIS_URL: (await sandbox.redis()).url, RUN_LEASE_MS: '1500' };
    other = await sandbox.utem(['serve', '--no-worker'], env);
    api = await serveHere(sandbox, env, { worker: false });
  });
  afterAll(() => sandbox.dispose());

  it('makes one run of concurrent submissions to two processes', async () => {
    const submit = (index) => (index % 2 ? api : other).submit(QUICK, { 'idempotency-key': 'race' });
    const [id, ...rest] = new Set(await Promise.all(range(20, submit)));
    expect(rest).toEqual([]);
    expect((await other.get('/v1/runs')).body.runs).toMatchObject([{ id, state: 'queued' }]);
    await api.cancel(id);
  });

  it('resumes elsewhere after kill -9, and hands back on SIGTERM without counting a crash', async () => {
    const request = lasting();
    const first = await startWorker();
    const id = await api.submit(request);
    const stream = await other.events(id);
    await withSchedule(id);
    await first.stop('SIGKILL');
    const { progress } = await api.run(id);

    const second = await startWorker();
    expect(await logged(second, 'run started', id)).toMatchObject({ crashes: 1, ...progress });
    await until(async () => (await api.run(id)).progress.elapsedMs > progress.elapsedMs);
    expect(await second.stop('SIGTERM')).toBe(0);
    const handedBack = await api.run(id);
    expect(handedBack.state).toBe('queued');
    expect(handedBack.progress.value).toBeLessThanOrEqual(progress.value);

    const third = await startWorker({ WORKER_PORT: '0' });
    expect(await logged(third, 'run started', id)).toMatchObject({ crashes: 1, ...handedBack.progress });
    const run = await other.cancel(id);
    const solution = await other.solution(id);
    expect(solution.value).toBeLessThanOrEqual(handedBack.progress.value);
    expect(await api.isValid(request.problem, solution)).toBe(true);
    expect((await stream.all).at(-1)).toEqual({ name: 'finished', run });
    expect(await third.metric('utem_solve_gap_count{lane="run"}')).toBe(1);
    expect((await third.get('/v1/runs')).status).toBe(404);
    await third.stop('SIGTERM');
  });

  it('holds a cancel given while the worker is away, and shuts that worker out when it wakes', async () => {
    const worker = await startWorker();
    const id = await api.submit(lasting());
    await withSchedule(id);
    worker.child.kill('SIGSTOP');
    const run = await api.cancel(id);
    const solution = await api.solution(id);
    expect([run.state, solution.stopReason, solution.value]).toEqual(['canceled', 'canceled', run.progress.value]);
    worker.child.kill('SIGCONT');
    expect((await api.finished(await api.submit(QUICK))).state).toBe('succeeded');
    expect([await api.run(id), await api.solution(id)]).toEqual([run, solution]);
    await worker.stop('SIGTERM');
  });

  it('does not count a worker that was only cut off as a crash', async () => {
    const first = await startWorker({ RUN_MAX_CRASHES: '2' });
    const id = await api.submit(lasting());
    await withSchedule(id);
    first.child.kill('SIGSTOP');
    const second = await startWorker();
    await logged(second, 'run started', id);
    first.child.kill('SIGCONT');
    await logged(first, 'run taken over by another worker', id);
    await second.stop('SIGKILL');
    const starts = () => first.logs().filter(({ msg, runId }) => msg === 'run started' && runId === id);
    expect(await until(() => starts()[1])).toMatchObject({ crashes: 1 });
    expect((await api.cancel(id)).state).toBe('canceled');
    await first.stop('SIGTERM');
  });

  it('fails a run that has killed too many workers, and keeps its best schedule', async () => {
    const first = await startWorker();
    const id = await api.submit(lasting());
    await withSchedule(id);
    await first.stop('SIGKILL');
    const second = await startWorker({ RUN_MAX_CRASHES: '1' });
    expect(await api.finished(id)).toMatchObject({ state: 'failed', error: { code: 'workerCrashed' } });
    expect((await api.solution(id)).schedule).toHaveLength(400);
    expect((await api.finished(await api.submit(QUICK))).state).toBe('succeeded');
    await second.stop('SIGTERM');
  });
});
