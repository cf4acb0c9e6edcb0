import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from './errors.js';
import type { Settings } from './settings.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Stands for the caller's key, which itself is never stored or logged. */
    owner: string;
  }
}

const digestOf = (key: string) => createHash('sha256').update(`utem key\n${key}`).digest();

/** Guards every route of a scope: by key and rate where there are keys, else against pages of other sites. */
export async function requireCaller(scope: FastifyInstance, { apiKeys, ratePerMinute }: Settings): Promise<void> {
  scope.decorateRequest('owner', 'anonymous');
  if (apiKeys.length === 0) {
    scope.addHook('onRequest', (request, _reply, done) => {
      // Images and scripts are fetched without an Origin, but browsers still say who asked.
      const site = request.headers['sec-fetch-site'];
      done(site === 'cross-site' || site === 'same-site' ? foreignOrigin() : undefined);
    });
    return;
  }
  const digests = apiKeys.map(digestOf);
  scope.addHook('onRequest', (request, _reply, done) => {
    const given = digestOf(/^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
    // Digests are equally long and every one is compared, so the time taken tells nothing about any key.
    if (digests.filter((digest) => timingSafeEqual(digest, given)).length === 0) {
      return done(new HttpError(401, 'unauthorized', 'Send a valid API key as "Authorization: Bearer KEY".'));
    }
    request.owner = given.toString('hex', 0, 16);
    done();
  });
  if (ratePerMinute === 0) return;
  await scope.register((await import('@fastify/rate-limit')).default, {
    max: ratePerMinute,
    timeWindow: 60_000,
    cache: apiKeys.length,
    keyGenerator: (request) => request.owner,
    errorResponseBuilder: () =>
      new HttpError(429, 'rateLimited', `A key may send ${ratePerMinute} requests a minute (RATE_LIMIT_PER_MINUTE).`),
  });
}

const foreignOrigin = () =>
  new HttpError(403, 'foreignOrigin', 'Without API_KEYS, pages of other origins may not use this service.');

/**
 * Without keys, any page in a browser on this machine could reach the service: directly, which shows in `Origin`, or
 * by pointing its own DNS name at our address, which shows in `Host`. An IP address cannot be pointed elsewhere.
 */
export function refuseForeignPages(app: FastifyInstance, { apiKeys, allowedHosts, host }: Settings): void {
  if (apiKeys.length > 0) return;
  const names = new Set(['localhost', hostname().toLowerCase(), host.toLowerCase(), ...allowedHosts]);
  const check = ({ headers }: FastifyRequest) => {
    const authority = (headers.host ?? 'localhost').toLowerCase();
    const name = authority.replace(/:\d+$/, '');
    if (!names.has(name) && !isIP(name.replace(/^\[(.*)\]$/, '$1'))) {
      return new HttpError(403, 'foreignHost', 'Without API_KEYS, this host name must be listed in ALLOWED_HOSTS.');
    }
    if (headers.origin === undefined) return undefined;
    const origin = URL.canParse(headers.origin) ? new URL(headers.origin) : undefined;
    if (!origin) return foreignOrigin();
    // A proxy may replace `Host` or drop its port. Where neither happened, another port is another site.
    const isIntact = origin.hostname === name && name !== authority && origin.protocol === 'http:';
    const isOwn = URL.canParse(`http://${authority}`) && origin.host === new URL(`http://${authority}`).host;
    return isOwn || (!isIntact && allowedHosts.includes(origin.hostname)) ? undefined : foreignOrigin();
  };
  app.addHook('onRequest', (request, _reply, done) => done(check(request)));
}
