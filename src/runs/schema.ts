import type { Static } from '@sinclair/typebox';
import { dateTime, listOf, named, number, oneOf, optional, ref, text } from '../model/schema/common.js';

export const RUN_STATES = ['queued', 'running', 'succeeded', 'failed', 'canceled'] as const;
export type RunState = (typeof RUN_STATES)[number];

export const RunProgress = named('RunProgress', 'How far a run has come.', {
  value: optional(number('The objective value of the best schedule stored so far.')),
  lowerBound: optional(number('No schedule has a smaller value.')),
  gap: optional(number('(value − lowerBound) / max(|value|, |lowerBound|); 0 when they are equal.')),
  elapsedMs: number('How much of the time limit is spent.'),
});

export const RunError = named('RunError', 'Why a run failed.', {
  code: text('`outOfMemory`, `solverCrashed`, `workerCrashed` or `invalidRequest`. New codes may appear.'),
  message: text('A sentence for a person.'),
});

export const Run = named('Run', 'A queued solve.', {
  id: text('Names the run in URLs.'),
  state: oneOf(RUN_STATES, 'A run whose worker is shut down goes back from `running` to `queued`.'),
  createdAt: dateTime('When it was accepted.'),
  startedAt: optional(dateTime('When a worker first took it.')),
  finishedAt: optional(dateTime('When it succeeded, failed or was canceled.')),
  expiresAt: optional(dateTime('When the finished run will be forgotten.')),
  progress: optional(ref(RunProgress)),
  error: optional(ref(RunError)),
});

export const RunList = named('RunList', 'A page of runs.', {
  runs: listOf(Run, 'Newest first.'),
  nextCursor: optional(text('Pass it as `cursor` for the next page. Absent on the last page.')),
});

export type RunError = Static<typeof RunError>;
export type Run = Static<typeof Run>;
export type RunList = Static<typeof RunList>;
