import type { FastifyInstance } from 'fastify';
import { addGuarded, createBaseApp } from './base-app.js';
import type { Parts } from './parts.js';
import { algorithmRoutes } from './routes/algorithms.js';
import { docsRoutes } from './routes/docs.js';
import { fileRoutes } from './routes/files.js';
import { metricsRoute, probeRoutes } from './routes/health.js';
import { pageRoutes } from './routes/page.js';
import { problemRoutes } from './routes/problems.js';
import { runRoutes } from './routes/runs.js';

/** The whole API, the planner's page and the docs. */
export async function buildApp(parts: Parts): Promise<FastifyInstance> {
  const app = createBaseApp(parts);
  await docsRoutes(app);
  await addGuarded(app, parts, problemRoutes, algorithmRoutes, runRoutes, fileRoutes, metricsRoute);
  probeRoutes(app, parts);
  await app.register(pageRoutes);
  return app;
}
