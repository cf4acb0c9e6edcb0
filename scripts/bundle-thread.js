// Replaces the entry of the solver threads with a bundle. Each thread would otherwise spend most of its start on
// finding and linking some hundred small modules, half of them TypeBox's. All other packages stay in node_modules.
// The bundler must leave a top-level `const` as it is, which esbuild does not: as a `var`, V8 no longer compiles it into
// the code, and the graph searches run at less than half their speed.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const BUNDLED = '@sinclair/typebox';
const dir = 'dist/engine/threads';
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = Object.keys(dependencies).filter((name) => name !== BUNDLED);

/**
 * Each thread keeps the source, at two bytes a character if even one is beyond Latin-1. An escape means the same
 * everywhere but in `String.raw`, which therefore may hold such characters only for a regular expression.
 */
const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code) =>
    code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
};

rmSync(`${dir}/chunks`, { recursive: true, force: true });
await build({
  input: 'src/engine/threads/thread.ts',
  platform: 'node',
  plugins: [asciiOnly],
  external: (id) => external.some((name) => id === name || id.startsWith(`${name}/`)),
  output: {
    dir,
    chunkFileNames: 'chunks/[name]-[hash].js',
    topLevelVar: false,
    comments: false,
    minify: false,
    postFooter: `/* May hold parts of:\n${readFileSync(`node_modules/${BUNDLED}/license`, 'utf8')}*/`,
  },
});
