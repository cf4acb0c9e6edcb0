import type { FastifyInstance } from 'fastify';
import { addGuarded, createBaseApp } from './base-app.js';
import type { Parts } from './parts.js';
import { metricsRoute, probeRoutes } from './routes/health.js';

/** What a worker process serves, if it is given a port: its probes and its metrics. */
export async function buildApp(parts: Parts): Promise<FastifyInstance> {
  const app = createBaseApp(parts);
  await addGuarded(app, parts, metricsRoute);
  probeRoutes(app, parts);
  return app;
}
