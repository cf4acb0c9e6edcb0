import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { drawFrom, jobShop, range } from '../../test/support/requests.js';

const KILL_EVERY_MS = [1000, 3000];
const CALLERS = 8;

/** Each run is submitted to both API processes at once under one idempotency key, while workers are killed. */
export async function chaos({ sandbox, scaled, report }) {
  const env = { REDIS_URL: (await sandbox.redis()).url };
  const apis = await Promise.all(range(2, () => sandbox.utem(['serve', '--no-worker'], env)));
  const workers = await Promise.all(range(3, () => sandbox.utem(['worker'], env)));
  const [everyWorker, draw, startedAt] = [[...workers], drawFrom(1), performance.now()];
  const problems = range(scaled(1000), (seed) => jobShop(10, 10, seed));

  let killing = true;
  sandbox.defer(() => (killing = false));
  const killer = (async () => {
    for (await sleep(draw(...KILL_EVERY_MS)); killing; await sleep(draw(...KILL_EVERY_MS))) {
      const victim = draw(0, 2);
      await workers[victim].stop('SIGKILL');
      if (killing) everyWorker.push((workers[victim] = sandbox.launch(['worker'], env)));
    }
  })();

  const ids = await eachOf(problems, async (problem, index) => {
    const request = { problem, options: { timeLimitMs: 50 } };
    const [id, same] = await Promise.all(apis.map((api) => api.submit(request, { 'idempotency-key': `run-${index}` })));
    if (id !== same) throw new Error(`One key made two runs: ${id} and ${same}`);
    return id;
  });
  const firstSeen = await eachOf(ids, async (id) => {
    let run;
    do run = await apis[0].finished(id);
    while (!run.finishedAt);
    return { run, solution: run.state === 'succeeded' && (await apis[0].solution(id)) };
  });
  killing = false;
  const seconds = (performance.now() - startedAt) / 1000;
  await killer;

  const sound = await eachOf(firstSeen, async ({ run, solution }, index) => {
    if (!solution || !(await apis[1].isValid(problems[index], solution))) return false;
    return isDeepStrictEqual([run, solution], [await apis[1].run(run.id), await apis[1].solution(run.id)]);
  });
  const lines = everyWorker.flatMap((worker) => worker.logs());
  const finishes = lines.filter(({ msg }) => msg === 'run finished').map(({ runId }) => runId);
  report('chaos: runs with a valid result that stayed the same', sound.filter(Boolean).length, 'runs', {
    atLeast: ids.length,
  });
  report('chaos: runs finished twice', finishes.length - new Set(finishes).size, 'runs', { under: 1 });
  report('chaos: workers killed', everyWorker.length - 3, 'workers', { atLeast: 1 });
  report('chaos: runs resumed after a kill', lines.filter(({ crashes }) => crashes > 0).length, 'runs');
  report('chaos: time', seconds, 's');
}

async function eachOf(items, action) {
  const [results, entries] = [[], items.entries()];
  const call = async () => {
    for (const [index, item] of entries) results[index] = await action(item, index);
  };
  await Promise.all(range(CALLERS, call));
  return results;
}
