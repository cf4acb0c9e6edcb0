import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('docs/algorithms.md is what the catalogue gives', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/algorithms.js', '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
