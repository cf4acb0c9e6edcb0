// The build's first step. Makes each .wat file and each `assembly` folder of AssemblyScript under src into NAME.wasm.ts
// beside it, which the compiler, bundlers and tests then treat as any module.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../src', import.meta.url));

async function assemble(file) {
  const wabt = await (await import('wabt')).default();
  return wabt.parseWat(basename(file), readFileSync(file, 'utf8')).toBinary({}).buffer;
}

/** Without a collector, since a kernel's memory is dropped as a whole, and without checks of indices. */
async function compile(folder) {
  const asc = await import('assemblyscript/asc');
  const flags = '-O3 --runtime stub --enable simd --noAssert --uncheckedBehavior always --outFile kernel.wasm';
  let binary;
  const { error } = await asc.main(['index.ts', '--baseDir', folder, ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw error;
  return binary;
}

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

for (const name of readdirSync(root, { recursive: true })) {
  const path = join(root, name);
  const isFolder = basename(name) === 'assembly';
  if (!isFolder && !name.endsWith('.wat')) continue;
  const target = `${path.replace(/\.wat$/, '')}.wasm.ts`;
  const sources = [path, import.meta.filename, ...(isFolder ? readdirSync(path).map((file) => join(path, file)) : [])];
  if (sources.every((source) => changedAt(source) < changedAt(target))) continue;
  const bytes = Buffer.from(await (isFolder ? compile(path) : assemble(path)));
  writeFileSync(
    target,
    `// Generated from ${basename(name)} by \`npm run build\`.\nconst bytes: string = '${bytes.toString('base64')}';\nexport default bytes;\n`,
  );
}
