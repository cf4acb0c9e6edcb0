// Runs the commands of docs/api.md against a live service, and compares what they print with what the page shows.
import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { isInstalled, Sandbox } from '../support/processes.js';

const sandbox = new Sandbox();
afterAll(() => sandbox.dispose());

const blocks = [...readFileSync('docs/api.md', 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms)];
const codeIn = (language) => blocks.filter((block) => block[1] === language).map((block) => block[2]);

it.skipIf(!isInstalled('curl') || !isInstalled('jq'))('works as written', { timeout: 180_000 }, async () => {
  const { url } = await serveHere(sandbox, { API_KEYS: 'erp-key' });
  const cwd = sandbox.folder();
  for (const name of ['node_modules', 'examples']) symlinkSync(resolve(name), join(cwd, name));
  writeFileSync(join(cwd, 'plan.mts'), codeIn('ts').join(''));
  const script = codeIn('sh').join('').replace('http://127.0.0.1:3000', url);
  const env = { ...process.env, npm_config_yes: 'false', NO_COLOR: '1' };
  const { stdout } = await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', script], { cwd, env });
  expect(stdout).toBe(codeIn('text').join(''));
  expect(readFileSync(join(cwd, 'gantt.svg'), 'utf8')).toContain('<svg');
});
