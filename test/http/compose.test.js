import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { SETTING_TABLE } from '../../dist/http/setting-table.js';

const { api, worker, redis } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true }).services;

it('needs a key, and sets only variables that exist', () => {
  for (const { environment } of [api, worker]) {
    expect(environment.API_KEYS).toMatch(/^\$\{API_KEYS:\?/);
    expect(Object.keys(SETTING_TABLE)).toEqual(expect.arrayContaining(Object.keys(environment)));
  }
});

it('publishes only the API, so that Redis is private and workers can be scaled', () => {
  expect([api.ports?.length, worker.ports, redis.ports]).toEqual([1, undefined, undefined]);
});

it('has Redis keep every write', () => {
  expect(redis.command.join(' ')).toContain('--appendonly yes --appendfsync always --maxmemory-policy noeviction');
});
