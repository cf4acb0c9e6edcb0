import { afterAll, describe, expect, it } from 'vitest';
import { createRunner } from '../../dist/engine/runner.js';
import { DEFAULT_LIMITS } from '../../dist/model/limits.js';
import { jobShop } from '../support/shops.js';

const encode = (value) => Buffer.from(JSON.stringify(value));
const decode = (bytes) => JSON.parse(Buffer.from(bytes).toString());
const hard = (options) => encode({ problem: jobShop(20, 20), options });
const easy = encode({ problem: jobShop(1, 2) });

describe('the runner', () => {
  const runner = createRunner({ cores: 2, maxWaiting: 1 });
  afterAll(() => runner.close());

  it('keeps the best schedule on a cancel, and resumes from it with the time that is left', async () => {
    const controller = new AbortController();
    const defects = [];
    let checkpoints = 0;
    const onCheckpoint = () => ++checkpoints === 2 && controller.abort();
    const canceled = await runner.solve(hard({ timeLimitMs: 50_000 }), {
      lane: 'run',
      signal: controller.signal,
      onCheckpoint,
      onDefect: (defect) => defects.push(defect),
    });
    expect(decode(canceled.json)).toMatchObject({
      status: 'feasible',
      stopReason: 'canceled',
      value: canceled.summary.value,
    });
    expect(defects).toEqual([]);

    const { summary } = await runner.solve(hard({ timeLimitMs: 50_000 }), {
      lane: 'run',
      resume: { checkpoint: canceled.json, elapsedMs: 49_990 },
    });
    expect(summary.stopReason).toBe('timeLimit');
    expect(summary.value).toBeLessThanOrEqual(canceled.summary.value);
    expect(summary.lowerBound).toBeGreaterThanOrEqual(canceled.summary.lowerBound);
  });

  it('stops at once a run that was canceled before it began', async () => {
    const { summary } = await runner.solve(hard({ timeLimitMs: 5000 }), { lane: 'run', signal: AbortSignal.abort() });
    expect(summary.stopReason).toBe('canceled');
  });

  it.each([0, 1, 2])('loses no schedule to a cancel that will not wait, after %i checkpoints', async (count) => {
    const controller = new AbortController();
    const [values, told] = [[], []];
    if (count === 0) controller.abort();
    const answer = await runner
      .solve(encode({ problem: jobShop(50, 50) }), {
        lane: 'run',
        signal: controller.signal,
        onCheckpoint: ({ summary }) => values.push(summary.value) >= count && controller.abort(),
        onStopped: ({ value }) => told.push(value),
      })
      .catch((error) => void expect(error).toBe(controller.signal.reason));
    if (answer) values.push(answer.summary.value);
    expect(values.length).toBeGreaterThanOrEqual(count);
    expect(values).toEqual(values.toSorted((first, second) => second - first));
    expect(told).toEqual(told.length > 0 ? [values.at(-1)] : []);
    expect((await runner.solve(easy, { lane: 'run' })).summary.status).toBe('optimal');
  });

  it('proves a small shop optimal on two threads', async () => {
    const { summary } = await runner.solve(encode({ problem: jobShop(8, 8) }), { lane: 'run' });
    expect(summary).toMatchObject({ status: 'optimal', stopReason: 'proved', gap: 0 });
  });

  it('refuses a caller when the line is full, and frees threads when callers hang up', async () => {
    const controller = new AbortController();
    const controls = { lane: 'solve', signal: controller.signal };
    const [refused, waiting, ...running] = Array.from({ length: 6 }, () =>
      runner.solve(hard({ timeLimitMs: 10_000 }), controls),
    ).reverse();
    await expect(refused).rejects.toMatchObject({ name: 'OverloadedError' });
    // A small problem that a theorem settles needs no place in the line.
    expect((await runner.solve(easy, { lane: 'solve' })).summary.status).toBe('optimal');
    await expect.poll(() => runner.load(), { timeout: 10_000 }).toEqual({ busy: 4, waiting: 1 });
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
    for (const { summary } of await Promise.all(running)) expect(summary.stopReason).toBe('canceled');
    expect(runner.load()).toEqual({ busy: 0, waiting: 0 });
  });

  it('points a long search at /v1/runs', async () => {
    await expect(runner.solve(hard({ timeLimitMs: 10_001 }), { lane: 'solve' })).rejects.toThrow(/\/v1\/runs/);
  });

  it('fingerprints a body by its meaning', async () => {
    const bodies = [
      '{"problem":{"jobs":[],"machines":[]}}',
      '{ "problem": {"machines":[], "jobs":[]} }',
      '{"problem":{"name":"","jobs":[],"machines":[]}}',
    ];
    const [first, reordered, other] = await Promise.all(bodies.map((body) => runner.check(Buffer.from(body))));
    expect(reordered).toEqual(first);
    expect(other.fingerprint).not.toBe(first.fingerprint);
  });

  it('loses only the request whose thread runs out of memory', async () => {
    const small = createRunner({ cores: 1, threadHeapMb: 32, limits: DEFAULT_LIMITS });
    try {
      await expect(small.solve(encode({ problem: jobShop(19_000, 10) }), { lane: 'solve' })).rejects.toMatchObject({
        code: 'outOfMemory',
      });
      expect((await small.solve(easy, { lane: 'solve' })).summary.status).toBe('optimal');
    } finally {
      await small.close();
    }
  });
});
