import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { CANCELED } from '../../src/engine/budget.js';
import { Supervisor } from '../../src/engine/threads/supervisor.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const LONG_MS = 10_000;
const figures = (value) => ({ value, elapsedMs: 1 });

/** A solve whose threads do nothing but what the test does for them. */
function begin(controls = {}) {
  const threads = [];
  const pool = {
    hasRoom: true,
    run: (task, _signal, kill) =>
      new Promise((resolve, reject) => {
        const thread = { task, isAtWork: true, finish: (result) => ((thread.isAtWork = false), resolve(result)) };
        kill.once('abort', () => ((thread.isAtWork = false), reject(new Error('ended'))));
        threads.push(thread);
      }),
  };
  const stop = new AbortController();
  const heard = { onStopped: vi.fn(), onCheckpoint: vi.fn(), onDefect: vi.fn() };
  const supervisor = new Supervisor(pool, new Uint8Array(), {
    lane: 'run',
    signal: stop.signal,
    ...heard,
    ...controls,
  });
  const outcome = supervisor.run(0).catch((error) => (error === stop.signal.reason ? 'abandoned' : error));
  supervisor.hear({ type: 'searching', threads: 2, startedAt: 0, remainingMs: 60_000 });
  const [leader] = threads;
  return {
    ...heard,
    leader,
    outcome,
    atWork: () => threads.filter(({ isAtWork }) => isAtWork).length,
    hear: (bulletin) => supervisor.hear(bulletin),
    findSchedule: () => Atomics.add(leader.task.checkpointOfBest, 0, 1),
    cancel: () => (stop.abort(), vi.advanceTimersByTimeAsync(LONG_MS)),
  };
}

it('ends threads that ignore a cancel and have no schedule', async () => {
  const solve = begin();
  await solve.cancel();
  expect(solve.leader.task.stopFlag[0]).toBe(CANCELED);
  expect([await solve.outcome, solve.atWork()]).toEqual(['abandoned', 0]);
  expect(solve.onDefect).not.toHaveBeenCalled();
});

it('ends them too where the best schedule is in a checkpoint', async () => {
  const solve = begin();
  solve.findSchedule();
  solve.hear({ type: 'writing', progress: figures(9) });
  solve.hear({ type: 'checkpoint', answer: 'best' });
  await solve.cancel();
  expect([await solve.outcome, solve.atWork()]).toEqual(['abandoned', 0]);
  expect(solve.onStopped).not.toHaveBeenCalled();
});

it('waits for a later schedule, and tells its figures before the answer is written', async () => {
  const solve = begin();
  solve.findSchedule();
  await solve.cancel();
  expect(solve.atWork()).toBe(2);
  expect(solve.onStopped).not.toHaveBeenCalled();
  solve.hear({ type: 'writing', progress: figures(8) });
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(solve.onStopped.mock.calls).toEqual([[figures(8)]]);
  solve.leader.finish({ answer: 'best', defects: [] });
  expect(await solve.outcome).toBe('best');
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(solve.atWork()).toBe(0);
});

it('takes nothing after the checkpoint whose figures it has told', async () => {
  const solve = begin();
  solve.findSchedule();
  solve.hear({ type: 'writing', progress: figures(9) });
  await solve.cancel();
  solve.findSchedule();
  for (const answer of ['told', 'later']) solve.hear({ type: 'checkpoint', answer });
  expect([await solve.outcome, solve.atWork()]).toEqual(['abandoned', 0]);
  expect([solve.onStopped.mock.calls, solve.onCheckpoint.mock.calls]).toEqual([[[figures(9)]], [['told']]]);
});

it('lets any other caller wait for the answer', async () => {
  const solve = begin({ onStopped: undefined });
  await solve.cancel();
  solve.leader.finish({ answer: 'first', defects: [] });
  expect(await solve.outcome).toBe('first');
});
