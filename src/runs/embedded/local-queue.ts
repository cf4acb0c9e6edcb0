import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Processor } from '../store.js';

const RETRY_MS = 1000;

/** First in, first out, in memory. The records on disk rebuild it after a restart. */
export class LocalQueue {
  private readonly waiting = new Set<string>();
  private readonly working = new Set<Promise<void>>();
  private processor?: Processor;

  constructor(
    private readonly concurrency: number,
    private readonly log: Logger,
  ) {}

  add(id: string): void {
    this.waiting.add(id);
    this.deliver();
  }

  remove(id: string): void {
    this.waiting.delete(id);
  }

  consume(processor: Processor): () => Promise<void> {
    this.processor = processor;
    this.deliver();
    return async () => {
      this.processor = undefined;
      await Promise.all(this.working);
    };
  }

  private deliver(): void {
    for (const id of this.waiting) {
      if (!this.processor || this.working.size >= this.concurrency) return;
      this.waiting.delete(id);
      const work = this.process(id, this.processor).then(() => {
        this.working.delete(work);
        this.deliver();
      });
      this.working.add(work);
    }
  }

  private async process(id: string, processor: Processor): Promise<void> {
    try {
      if (await processor(id)) return;
    } catch (error) {
      this.log.error({ runId: id, err: error }, 'run will be tried again');
      await sleep(RETRY_MS);
    }
    this.waiting.add(id);
  }
}
