import supertest from 'supertest';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { Sandbox } from '../support/processes.js';
import { QUICK, range } from '../support/requests.js';

const sandbox = new Sandbox();
afterAll(() => sandbox.dispose());

describe('with keys', () => {
  let api;
  beforeAll(async () => {
    api = await serveHere(sandbox, { API_KEYS: 'k3y-one, k3y-two,k3y-three', RATE_LIMIT_PER_MINUTE: '10' });
  });

  it('guards every route in the OpenAPI document that does not say it is open', async () => {
    const stranger = api.withKey(undefined);
    const { paths } = (await stranger.get('/openapi.json')).body;
    const open = [];
    for (const [path, operations] of Object.entries(paths)) {
      for (const [method, { security }] of Object.entries(operations)) {
        const { status } = await stranger.send(method.toUpperCase(), path);
        expect(status, `${method} ${path}`).toBe(security ? 200 : 401);
        if (security) open.push(path);
      }
    }
    expect(open).toEqual(['/healthz', '/readyz']);
    expect((await stranger.get('/%76%31/runs')).status).toBe(401);
    expect((await stranger.get('/docs')).status).toBe(200);
  });

  it.each(['', 'Bearer', 'Bearer k3y-on', 'Bearer k3y-one1', 'Bearer k3y-one,k3y-two', 'Basic k3y-one', 'k3y-one'])(
    'refuses the authorization %j',
    async (authorization) => {
      const { status, headers } = await api.post('/v1/solve', QUICK, { authorization });
      expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
    },
  );

  it('limits the rate of each key by itself', async () => {
    const answers = await Promise.all(range(12, () => api.withKey('k3y-two').get('/v1/runs')));
    const refused = answers.filter(({ status }) => status !== 200);
    expect(refused.map(({ body }) => [body.status, body.code])).toEqual(range(2, () => [429, 'rateLimited']));
    expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(1);
    expect((await api.get('/v1/runs', { authorization: 'bearer k3y-three' })).status).toBe(200);
  });

  it('takes any host name, and never logs a key', async () => {
    await supertest(api.url).get('/v1/runs').set({ host: 'utem.example', authorization: 'Bearer k3y-one' }).expect(200);
    await api.finished(await api.submit(QUICK));
    expect(JSON.stringify(api.logs)).not.toContain('k3y');
  });
});

describe('without keys', () => {
  let api;
  beforeAll(async () => void (api = await serveHere(sandbox, { ALLOWED_HOSTS: 'Planner.example' })));
  const solveWith = (headers) => supertest(api.url).post('/v1/solve').set(headers).send(QUICK);

  it.each([
    [{ origin: 'https://other.example' }, 'foreignOrigin'],
    [{ origin: 'null' }, 'foreignOrigin'],
    [{ host: 'localhost:3000', origin: 'http://localhost:8080' }, 'foreignOrigin'],
    [{ host: 'planner.example:3000', origin: 'http://planner.example:8080' }, 'foreignOrigin'],
    [{ host: 'planner.example:3000', origin: 'http://planner.example' }, 'foreignOrigin'],
    [{ 'sec-fetch-site': 'cross-site' }, 'foreignOrigin'],
    [{ host: 'other.example:3000', origin: 'http://other.example:3000' }, 'foreignHost'],
    [{ host: '127.0.0.1.other.example' }, 'foreignHost'],
  ])('refuses %j', async (headers, code) => {
    expect((await solveWith(headers).expect(403)).body.code).toBe(code);
  });

  it.each([
    { host: 'localhost:3000', origin: 'http://localhost:3000', 'sec-fetch-site': 'same-origin' },
    { host: '[::1]:3000' },
    { host: 'planner.example', origin: 'https://planner.example' },
    { host: 'planner.example:80', origin: 'http://planner.example' },
    { host: 'planner.example', origin: 'http://planner.example:8080' },
    { host: '127.0.0.1:3000', origin: 'https://planner.example' },
  ])('accepts %j', (headers) => solveWith(headers).expect(200));

  it('lets another site link to the docs', () =>
    supertest(api.url).get('/docs').set('sec-fetch-site', 'cross-site').expect(200));
});
