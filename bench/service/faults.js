import { until } from '../../test/support/processes.js';
import { lasting, QUICK } from '../../test/support/requests.js';

async function timed(action) {
  const startedAt = performance.now();
  await action();
  return performance.now() - startedAt;
}

/** How long each fault takes to get over, with the default settings. */
export async function faults({ sandbox, report }) {
  const redis = await sandbox.redis();
  const env = { REDIS_URL: redis.url };
  const [api, first] = await Promise.all([sandbox.utem(['serve', '--no-worker'], env), sandbox.utem(['worker'], env)]);
  const id = await api.submit(lasting());
  await until(async () => (await api.run(id)).progress?.value);
  const second = await sandbox.utem(['worker'], env);

  await first.stop('SIGKILL');
  const { elapsedMs } = (await api.run(id)).progress;
  const resumed = () => until(async () => (await api.run(id)).progress.elapsedMs > elapsedMs);
  report('faults: a run goes on after kill -9', await timed(resumed), 'ms', { under: 20_000 });
  report('faults: a worker exits on SIGTERM', await timed(() => second.stop('SIGTERM')), 'ms', { under: 10_000 });

  const handedBack = (await api.run(id)).progress.elapsedMs;
  await sandbox.utem(['worker'], env);
  await until(async () => (await api.run(id)).progress.elapsedMs > handedBack + 500);
  report('faults: a cancel through another process', await timed(() => api.cancel(id)), 'ms', { under: 100 });

  const refused = async () => {
    const { status } = await api.post('/v1/runs', QUICK);
    if (status !== 503) throw new Error(`Expected 503, got ${status}`);
  };
  redis.signal('SIGSTOP');
  report('faults: 503 with Redis frozen', await timed(refused), 'ms', { under: 1000 });
  await redis.stop();
  report('faults: 503 with Redis down', await timed(refused), 'ms', { under: 1000 });

  const solving = api.post('/v1/solve', lasting(10_000));
  await until(() => api.metric('utem_solve_tasks{state="busy"}'));
  report('faults: the API exits on SIGTERM during a 10 s solve', await timed(() => api.stop('SIGTERM')), 'ms', {
    under: 10_000,
  });
  if ((await solving).body.status !== 'feasible') throw new Error('The solve that was cut short got no schedule.');
}
