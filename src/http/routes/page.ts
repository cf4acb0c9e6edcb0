import { fileURLToPath } from 'node:url';
import serveStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

const folder = (name: string) => fileURLToPath(new URL(`../../../${name}`, import.meta.url));

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** The planner's page and its examples. They hold nothing private, so they need no key. */
export async function pageRoutes(app: FastifyInstance): Promise<void> {
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('content-security-policy', POLICY).header('referrer-policy', 'no-referrer');
    done();
  });
  const common = { index: false, dotfiles: 'ignore' } as const;
  await app.register(serveStatic, { ...common, root: folder('web'), prefix: '/app/' });
  await app.register(serveStatic, { ...common, root: folder('examples'), prefix: '/examples/', decorateReply: false });
  app.get('/', { schema: { hide: true } }, (_request, reply) => reply.sendFile('index.html'));
}
