import type { Chart } from '../../src/formats/gantt/chart-types.js';
import type { Problem } from '../../src/model/schema/problem.js';
import type { Options } from '../../src/model/schema/requests.js';
import type { Solution } from '../../src/model/schema/solution.js';
import type { Run } from '../../src/runs/schema.js';
import { ApiError, call, post, read } from './api.js';

export interface Result {
  problem: Problem;
  solution: Solution;
  /** Undefined without a schedule. */
  chart?: Chart;
  isFinal: boolean;
}

export interface SearchListener {
  onRun(run: Run): void;
  onResult(result: Result): void;
  onOutage(): void;
}

const RETRY_MS = 1000;
const MOST_RETRIES = 30;
/** Between previews of the best schedule; longer where fetching one is slow. */
const PREVIEW_PAUSE_MS = 1500;

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** One run, from its submission to its final solution. */
export class Search {
  private readonly abandoned = new AbortController();
  private readonly path: Promise<string>;
  private isOver = false;
  private preview = { value: Infinity, nextAt: 0 };

  constructor(
    private readonly problem: Problem,
    options: Options,
    private readonly listener: SearchListener,
  ) {
    this.path = read<Run>(post('v1/runs', { problem, options })).then(({ id }) => `v1/runs/${id}`);
  }

  /** Resolves after the last result, or quietly once the search is abandoned. */
  async finish(): Promise<void> {
    try {
      const run = await this.follow();
      this.isOver = true;
      if (run.error) throw new ApiError(500, run.error.message);
      this.listener.onResult({ ...(await this.fetchResult()), isFinal: true });
    } catch (error) {
      if (this.abandoned.signal.aborted) return;
      throw error instanceof ApiError && error.status === 409
        ? new ApiError(409, 'Stopped before a schedule was found.')
        : error;
    }
  }

  /** Keeps the best schedule. */
  async stop(): Promise<void> {
    await call(`${await this.path}/cancel`, { method: 'POST' });
  }

  /** Frees the service of a run that nobody will look at. */
  abandon(): void {
    this.abandoned.abort();
    if (!this.isOver)
      this.path.then((path) => call(path, { method: 'DELETE', keepalive: true })).catch(() => undefined);
  }

  /** A run outlives a restart of the service, so a broken stream is opened again. */
  private async follow(): Promise<Run> {
    const path = await this.path;
    for (let retries = 0; ; retries++) {
      try {
        for await (const run of eventsOf(await call(`${path}/events`, { signal: this.abandoned.signal }))) {
          retries = 0;
          this.listener.onRun(run);
          if (run.state !== 'queued' && run.state !== 'running') return run;
          void this.showPreview(run);
        }
      } catch (error) {
        const isRefusal =
          error instanceof ApiError && error.status >= 400 && error.status < 500 && error.status !== 429;
        if (isRefusal || this.abandoned.signal.aborted || retries >= MOST_RETRIES) throw error;
        this.listener.onOutage();
      }
      await pause(RETRY_MS);
    }
  }

  private async showPreview({ progress }: Run): Promise<void> {
    const began = performance.now();
    if (progress?.value === undefined || progress.value >= this.preview.value || began < this.preview.nextAt) return;
    this.preview = { value: progress.value, nextAt: Infinity };
    // A preview that fails costs nothing: the final solution follows.
    const result = await this.fetchResult().catch(() => undefined);
    if (result && !this.isOver) this.listener.onResult({ ...result, isFinal: false });
    this.preview.nextAt = performance.now() + Math.max(PREVIEW_PAUSE_MS, 4 * (performance.now() - began));
  }

  private async fetchResult(): Promise<Omit<Result, 'isFinal'>> {
    const { problem } = this;
    const { signal } = this.abandoned;
    const solution = await read<Solution>(call(`${await this.path}/solution`, { signal }));
    if (solution.value === undefined) return { problem, solution };
    const chart = await read<Chart>(post('v1/export?format=chart', { problem, schedule: solution.schedule }, signal));
    return { problem, solution, chart };
  }
}

/** Reads server-sent events by hand, since `EventSource` cannot send the key. */
async function* eventsOf(response: Response): AsyncGenerator<Run> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  for (let pending = ''; ;) {
    const { done, value } = await reader.read();
    if (done) return;
    const lines = (pending + value).split('\n');
    pending = lines.pop()!;
    for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
  }
}
