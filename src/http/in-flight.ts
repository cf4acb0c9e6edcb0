import type { FastifyReply } from 'fastify';
import { HttpError } from './errors.js';

/** Not a registered status: it marks in logs and metrics an answer that nobody was left to read. */
export const HUNG_UP = new HttpError(499, 'hungUp', 'The caller closed the connection.');
export const SHUTTING_DOWN = new HttpError(503, 'shuttingDown', 'The service is shutting down.');

/** Gives requests a signal that fires when their caller hangs up, or when the service can wait no longer for them. */
export class InFlight {
  private readonly controllers = new Set<AbortController>();
  private ended = false;

  signalFor(reply: FastifyReply): AbortSignal {
    if (reply.raw.destroyed) return AbortSignal.abort(HUNG_UP);
    if (this.ended) return AbortSignal.abort(SHUTTING_DOWN);
    const controller = new AbortController();
    this.controllers.add(controller);
    reply.raw.on('close', () => {
      this.controllers.delete(controller);
      if (!reply.raw.writableFinished) controller.abort(HUNG_UP);
    });
    return controller.signal;
  }

  end(): void {
    this.ended = true;
    for (const controller of this.controllers) controller.abort(SHUTTING_DOWN);
  }
}
