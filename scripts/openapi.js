// Writes openapi.yaml from the built routes' schemas. With --check, fails instead if the file is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { buildApp } from '../dist/http/app.js';
import { readSettings } from '../dist/http/settings.js';

const file = new URL('../openapi.yaml', import.meta.url);
const app = await buildApp({ settings: readSettings({}) });
await app.ready();
const text = `# Generated from the schemas by "npm run openapi".\n${stringify(JSON.parse(JSON.stringify(app.swagger())), { lineWidth: 120, version: '1.1' })}`;

if (!process.argv.includes('--check')) writeFileSync(file, text);
else if (readFileSync(file, 'utf8') !== text) {
  console.error('openapi.yaml is stale. Run "npm run openapi".');
  process.exitCode = 1;
}
