import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const serviceLibraries = ['fastify', '@fastify/*', 'bullmq', 'ioredis'];
const layers = ['model', 'verify', 'formats', 'analysis', 'solvers', 'engine', 'runs', 'http', 'cli'];
const mayImport = {
  model: [],
  verify: ['model'],
  formats: ['model'],
  analysis: ['model'],
  solvers: ['model', 'analysis'],
  engine: ['model', 'verify', 'formats', 'analysis', 'solvers'],
  runs: ['model', 'engine'],
  http: ['model', 'formats', 'engine', 'runs'],
};

const layerRules = Object.entries(mayImport).map(([layer, allowed]) => {
  const forbidden = layers.filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'See docs/architecture.md.' }];
  if (!['runs', 'http'].includes(layer)) patterns.push({ group: serviceLibraries });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

// The page is a client of the HTTP API. Of the source it may have the chart's painter, and the types of what goes over the wire.
const painter = 'formats/(gantt/(?!chart\\.js|svg\\.js)[\\w-]+|group-by)\\.js$';
const wire = '(model/schema/\\w+|runs/schema|formats/(queries|roles))\\.js$';
const pagePatterns = [
  { regex: `(^|/)(src|dist)/(?!${painter}|${wire})`, message: 'See docs/architecture.md.' },
  { regex: `(^|/)src/${wire}`, allowTypeImports: true, message: 'Import only its types.' },
  { group: ['node:*', ...serviceLibraries] },
];

export default typescript.config(
  { ignores: ['**/dist', 'data', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['web/**', 'test/web/**'], languageOptions: { globals: globals.browser } },
  { files: ['web/**'], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: pagePatterns }] } },
  layerRules,
);
