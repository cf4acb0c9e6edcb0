// A cancel while the last solution is still being written, with a solver that takes as long as the test says.
import { once } from 'node:events';
import { pino } from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readSettings } from '../../src/http/settings.js';
import { openStore } from '../../src/runs/open.js';
import { startWorker } from '../../src/runs/run-worker.js';
import { Runs } from '../../src/runs/runs.js';
import { hasRedis, Sandbox, until } from '../support/processes.js';

const OWNER = 'owner';
const answerOf = (value, stopReason) => {
  const summary = { status: 'feasible', value, elapsedMs: 1, stopReason };
  return { summary, json: Buffer.from(JSON.stringify(summary)) };
};

/** A run that has stored a schedule of 9, and is canceled with one of 8 in hand. */
async function cancelWhileWriting(kind) {
  const sandbox = new Sandbox();
  onTestFinished(() => sandbox.dispose());
  const redis = kind === 'redis' ? await sandbox.redis() : undefined;
  const { runs: settings } = readSettings(redis ? { REDIS_URL: redis.url } : { DATA_DIR: sandbox.folder() });
  const log = pino({ level: 'silent' });
  const store = await openStore(settings, log);
  let finishWriting;
  const written = new Promise((resolve) => (finishWriting = resolve));
  const runner = {
    check: async () => ({ fingerprint: '', operations: 1 }),
    async solve(_body, { signal, onCheckpoint, onStopped }) {
      onCheckpoint(answerOf(9, 'running'));
      await once(signal, 'abort');
      onStopped({ value: 8, elapsedMs: 1 });
      await written;
      return answerOf(8, 'canceled');
    },
  };
  const stopWorker = startWorker({ store, runner, settings, log, observer: { solved() {}, failed() {} } });
  sandbox.defer(() => (finishWriting(), stopWorker().then(() => store.close())));
  const runs = new Runs(store, runner, settings);
  const { id } = await runs.submit({ owner: OWNER, body: Buffer.from('{}'), requestId: '' });
  await until(async () => (await runs.get(OWNER, id)).progress?.value);
  const run = await runs.cancel(OWNER, id);
  const solution = async () => JSON.parse(Buffer.from(await runs.solution(OWNER, id)));
  return { redis, store, runs, run, solution, finishWriting };
}

for (const kind of ['files', 'redis']) {
  describe.skipIf(kind === 'redis' && !hasRedis)(`a cancel in ${kind}`, () => {
    test('answers before the last solution is stored, for which a reader waits', async () => {
      const { store, runs, run, solution, finishWriting } = await cancelWhileWriting(kind);
      expect(run).toMatchObject({ state: 'canceled', progress: { value: 8 } });
      const reading = solution();
      const { heartbeatAt } = await store.get(run.id);
      await until(async () => (await store.get(run.id)).heartbeatAt !== heartbeatAt);
      finishWriting();
      expect(await reading).toMatchObject({ value: 8, stopReason: 'canceled' });
      expect(await runs.get(OWNER, run.id)).toEqual(run);
    });

    test('leaves the schedule stored before if the worker then dies', async () => {
      const { store, run, solution } = await cancelWhileWriting(kind);
      await store.update(run.id, (record) => ({ ...record, attempt: 'one that has died' }));
      expect(await solution()).toMatchObject({ value: 9, stopReason: 'canceled' });
      expect((await store.get(run.id)).attempt).toBeUndefined();
    });
  });
}

test.skipIf(!hasRedis)('a solution that is stored after the cancel expires with its run', async () => {
  const { redis, run, solution, finishWriting } = await cancelWhileWriting('redis');
  finishWriting();
  await solution();
  const keys = (await redis.call('KEYS', `*${run.id}*`)).filter((key) => /record|request|solution/.test(key));
  expect(keys).toHaveLength(3);
  for (const key of keys) expect(await redis.call('PTTL', key)).toBeGreaterThan(0);
});
