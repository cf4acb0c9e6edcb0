// Mutated requests at every route. MUTATIONS=5000 makes a long run.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { anyProblem } from '../support/problems.js';
import { Sandbox } from '../support/processes.js';
import { QUICK } from '../support/requests.js';

const numRuns = Number(process.env.MUTATIONS ?? 120);
const settings = { numRuns, seed: Number(process.env.SEED ?? 1), endOnFailure: true };
const TIMEOUT_MS = 60_000 + 500 * numRuns;
const HANG_MS = 20_000;

const sandbox = new Sandbox();
let api;
beforeAll(async () => void (api = await serveHere(sandbox)));
afterAll(() => sandbox.dispose());

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const ODD_NUMBERS = [0, -1, 1, 2, 0.0004, 0.001, 1e-6, 1 / 3, 2 ** 31, 999_999, 1e9, 1e12, -1e12, 1e308];
const ODD_TEXTS = [
  '',
  '__proto__',
  'constructor',
  'M1',
  'J1',
  '1',
  '\ud800',
  '"><x>\n',
  '2027-02-30',
  '9999-12-31',
  '0001-01-01',
  '24:00',
];
const ODD_VALUES = [null, true, false, [], {}, [[]], [null], 7, 'seven'];

function placesIn(value, places = []) {
  for (const key of value && typeof value === 'object' ? Object.keys(value) : []) {
    places.push([value, key]);
    placesIn(value[key], places);
  }
  return places;
}

/** Most edits keep the type of a field, so that they get past the schema and reach the code behind it. */
function edit(body, [where, how, what]) {
  const places = placesIn(body);
  if (places.length === 0) return;
  const [parent, key] = places[where % places.length];
  const pick = (values) => structuredClone(values[what % values.length]);
  const twins = places.filter(([, name]) => name === key).map(([owner]) => owner[key]);
  if (how === 0) parent[key] = pick(ODD_VALUES);
  else if (how === 1 && Array.isArray(parent)) parent.splice(key, 1);
  else if (how === 1) delete parent[key];
  else if (how === 2) parent[key] = pick(twins);
  else if (typeof parent[key] === 'number') parent[key] = pick(ODD_NUMBERS);
  else if (typeof parent[key] === 'string') parent[key] = pick(ODD_TEXTS);
  else if (Array.isArray(parent[key]) && parent[key].length > 0) parent[key].push(pick(parent[key]));
  else parent[key] = pick(twins);
}

const edits = fc.noBias(fc.array(fc.tuple(fc.nat(), fc.nat(7), fc.nat()), { minLength: 1, maxLength: 3 }));
const splices = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.uint8Array({ maxLength: 3 })), {
  minLength: 1,
  maxLength: 3,
});

function spliced(text, changes) {
  const splice = (bytes, [where, length, insert]) => {
    const start = where % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + length)]);
  };
  return changes.reduce(splice, Buffer.from(text));
}

async function expectOrderly(method, path, body, headers) {
  const answer = await api.send(method, path, body, headers, AbortSignal.timeout(HANG_MS));
  const faults = api.logs.splice(0).filter(({ level }) => level >= 50);
  const sent = `${method} ${path} ${body instanceof Uint8Array ? body : JSON.stringify(body)}`;
  expect(faults, sent).toEqual([]);
  expect(answer.status, sent).toBeLessThan(500);
  expect(answer.text, sent).not.toMatch(/\bat .*\.js:\d+/);
  if (answer.status >= 400)
    expect(answer.body, sent).toMatchObject({ status: answer.status, detail: expect.any(String) });
  return answer;
}

const options = { timeLimitMs: 10, iterationLimit: 20 };
const problems = fc.oneof(
  { weight: 5, arbitrary: anyProblem({ cut: true }) },
  fc.constant(JSON.parse(example('factory.json')).problem),
);
const withSchedule = (problem, schedule) => ({ problem, schedule });
const BODIES = {
  '/v1/solve': (problem, initial) => ({ problem, options: { initial } }),
  '/v1/runs': (problem) => ({ problem }),
  '/v1/analyze': (problem) => ({ problem }),
  '/v1/verify': withSchedule,
  ...Object.fromEntries(['svg', 'csv', 'chart'].map((format) => [`/v1/export?format=${format}`, withSchedule])),
  ...Object.fromEntries(['lp', 'dot'].map((format) => [`/v1/export?format=${format}`, (problem) => ({ problem })])),
};

it('survives edited bodies', { timeout: TIMEOUT_MS }, async () => {
  const statuses = new Set();
  const check = async (problem, changes) => {
    const { schedule } = (await expectOrderly('POST', '/v1/solve', { problem, options })).body;
    for (const [path, make] of Object.entries(BODIES)) {
      const body = structuredClone(make(problem, schedule));
      for (const change of changes) edit(body, change);
      if (/solve|runs/.test(path)) body.options = { ...options, ...body.options };
      const answer = await expectOrderly('POST', path, body);
      statuses.add(answer.status);
      if (answer.status === 202) expect((await api.finished(answer.body.id)).state).toBe('succeeded');
    }
  };
  await fc.assert(fc.asyncProperty(problems, edits, check), { ...settings, numRuns: numRuns / 2 });
  expect([...statuses]).toEqual(expect.arrayContaining([200, 202, 422]));
});

it('survives damaged bytes', { timeout: TIMEOUT_MS }, async () => {
  const table = '2 2\n0 3 1 2\n1 4 0 1\n';
  const files = {
    csv: example('orders.csv'),
    xlsx: 'PK\x03\x04',
    jobshop: table,
    flowshop: '2 2\n3 2\n4 1\n',
    openshop: '2 2\n3 2\n4 1\n',
    fjs: '1 2\n1 2 1 3 2 4\n',
    psplib: table,
  };
  const targets = [
    ...Object.keys(BODIES).map((path) => [path, JSON.stringify(QUICK)]),
    ...Object.entries(files).map(([format, text]) => [`/v1/import?format=${format}`, text]),
  ];
  const check = ([path, text], changes) => expectOrderly('POST', path, spliced(text, changes)).then(() => true);
  await fc.assert(fc.asyncProperty(fc.constantFrom(...targets), splices, check), settings);
});

it('survives odd paths, parameters and headers', { timeout: TIMEOUT_MS }, async () => {
  const { paths } = (await api.get('/openapi.json')).body;
  const { id } = await api.finished(await api.submit(QUICK));
  const text = fc.oneof(
    fc.string(),
    fc.constantFrom(...ODD_NUMBERS.map(String), ...ODD_TEXTS, 'P2|prec|Cmax', 'F999999999||Cmax'),
  );
  const requests = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { parameters = [] }]) => {
      const queries = parameters.filter((parameter) => parameter.in === 'query');
      const values = queries.map(({ name, schema }) => [
        name,
        schema.enum ? fc.oneof(fc.constantFrom(...schema.enum), text) : text,
      ]);
      const query = fc.record(Object.fromEntries(values), {
        requiredKeys: queries.filter(({ required }) => required).map(({ name }) => name),
      });
      return fc.tuple(
        fc.constant([method.toUpperCase(), path]),
        query,
        fc.oneof(fc.constant(id), fc.string()),
        fc.string(),
      );
    }),
  );
  const check = async ([[method, path], query, runId, header]) => {
    const url = `${path.replace('{id}', encodeURIComponent(runId))}?${new URLSearchParams(query)}`;
    const body = method !== 'POST' ? undefined : path.includes('import') ? example('orders.csv') : QUICK;
    await expectOrderly(method, url, body, {
      'idempotency-key': header,
      'content-type': header,
      'x-request-id': header,
    });
  };
  await fc.assert(fc.asyncProperty(fc.oneof(...requests), check), { ...settings, numRuns: 2 * numRuns });
});
