import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { isRunId } from '../runs/record.js';
import { sendError, toHttpError } from './errors.js';
import { HUNG_UP } from './in-flight.js';
import type { Parts } from './parts.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Facts for the request's line in the log. Never anything from the problem. */
    facts: Record<string, unknown> | undefined;
  }
}

const PROBES = new Set(['/healthz', '/readyz', '/metrics']);

/** Keeps the caller's `X-Request-Id` where it is harmless, so that one id can span their log and ours. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
}

/** One log line and one measurement for each request. The line holds the route's pattern, never the URL. */
export function observeRequests(app: FastifyInstance, { log, metrics }: Parts): void {
  app.decorateRequest('facts', undefined);
  app.addHook('onRequest', (request, reply, done) => {
    const started = performance.now();
    reply.raw.setHeader('x-request-id', request.id).setHeader('x-content-type-options', 'nosniff');
    reply.raw.on('close', () => {
      const { id: requestId, method, facts } = request;
      const route = request.routeOptions.url ?? 'unknown';
      const status = reply.raw.headersSent ? reply.statusCode : HUNG_UP.status;
      const durationMs = Math.round((performance.now() - started) * 100) / 100;
      const { id } = (request.params ?? {}) as { id?: string };
      const runId = id && isRunId(id) ? id : undefined;
      metrics.answered(method, route, status, durationMs);
      log[PROBES.has(route) ? 'debug' : 'info'](
        { requestId, runId, method, route, status, durationMs, ...facts },
        'request',
      );
    });
    done();
  });
  app.setErrorHandler((error, request, reply) => {
    const answer = toHttpError(error);
    request.facts = { ...request.facts, code: answer.code };
    if (answer.status === 500 || answer.code === 'outOfMemory') {
      log.error({ requestId: request.id, err: error }, 'request failed');
      metrics.failed(answer.code);
    }
    sendError(reply, answer);
  });
}
