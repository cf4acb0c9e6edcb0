import { parseJson } from '../../model/json.js';
import type { Solution } from '../../model/schema/solution.js';
import { now } from '../budget.js';
import type { Answer, Json, RunnerSettings } from '../runner-types.js';
import { Session } from '../session.js';
import { answerAtOnce, assist, lead } from '../solve.js';
import type { LeadResult, LeadTask, Task } from './protocol.js';
import { Reporter, toAnswer } from './reporter.js';

/** Others wait behind an express task, so it gives up after this long. */
const EXPRESS_MS = 10;

export function expressTask(body: Json, runner: RunnerSettings): Answer | undefined {
  const startedAt = now();
  const session = new Session(parseJson(body, runner.limits), { lane: 'solve', runner, startedAt });
  const solution = answerAtOnce(session, EXPRESS_MS);
  return solution && toAnswer(solution, session.budget);
}

export function leadTask(task: LeadTask, runner: RunnerSettings): LeadResult {
  const { id, lane, stopFlag } = task;
  const startedAt = now() - task.elapsedMs;
  const session = new Session(parseJson(task.body, runner.limits), { lane, runner, startedAt, stopFlag });
  const reporter = new Reporter(task, session);
  const solution = lead(session, {
    checkpoint: task.checkpoint && (JSON.parse(new TextDecoder().decode(task.checkpoint)) as Solution),
    recruit: { channel: id, start: (threads) => reporter.announceSearch(threads) },
    onTurn: () => reporter.afterTurn(),
    onSettled: () => reporter.beforeAnswer(),
  });
  return { answer: toAnswer(solution, session.budget), defects: [...session.incumbent.defects] };
}

export function assistTask(
  { id, body, lane, stopFlag, startedAt, thread }: Extract<Task, { kind: 'assist' }>,
  runner: RunnerSettings,
): void {
  assist(new Session(parseJson(body, runner.limits), { lane, runner, startedAt, stopFlag }), id, thread);
}
