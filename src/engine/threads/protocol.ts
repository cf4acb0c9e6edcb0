import type { InputError } from '../../model/errors.js';
import type { Answer, Json, Lane, Progress, RunnerSettings } from '../runner-types.js';

export interface ThreadData {
  runner: RunnerSettings;
  niceness: number;
}

export interface SolveFields {
  id: string;
  body: Json;
  lane: Lane;
  stopFlag: Int32Array;
}

export type Task =
  | { kind: 'warm' }
  | { kind: 'standBy'; rehearseFor: Lane | undefined }
  | ({
      kind: 'lead';
      reports: { progress: boolean; checkpoints: boolean };
      /** Shared: the number of the checkpoint, sent or yet to come, that holds the leader's best schedule. */
      checkpointOfBest: Int32Array;
      checkpoint?: Json;
      elapsedMs: number;
    } & SolveFields)
  | ({ kind: 'assist'; thread: number; startedAt: number } & SolveFields)
  | { kind: 'express' | 'check' | 'verify' | 'promise' | 'analyze'; body: Json }
  | { kind: 'algorithms'; notation: string | undefined }
  | { kind: 'import' | 'export'; body: Uint8Array; query: Record<string, unknown> };

export type LeadTask = Extract<Task, { kind: 'lead' }>;

/** Errors lose their class and fields between threads, so a refusal travels as a value. */
export type Outcome<Result = unknown> =
  { result: Result } | { refusal: Pick<InputError, 'kind' | 'errors' | 'columns'> };

export interface LeadResult {
  answer: Answer;
  defects: string[];
}

/** What the leading thread tells the main thread while it searches. */
export type Bulletin = { id: string } & (
  | { type: 'searching'; threads: number; startedAt: number; remainingMs: number }
  | { type: 'progress'; progress: Progress }
  /** A checkpoint or the answer, with these figures, comes next. */
  | { type: 'writing'; progress: Progress }
  | { type: 'checkpoint'; answer: Answer }
);
