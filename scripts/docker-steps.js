// Replays the Dockerfile in clean folders, one a stage, then starts the result and uses it. It needs no Docker engine,
// and so proves nothing about the base image, the user or the volume.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { clientOf } from '../test/support/client.js';
import { freePort, Sandbox, until } from '../test/support/processes.js';

const project = fileURLToPath(new URL('..', import.meta.url));
const linesOf = (name) =>
  readFileSync(join(project, name), 'utf8')
    .replaceAll('\\\n', ' ')
    .split('\n')
    .filter((line) => line.trim() && !line.startsWith('#'));

/** Understands the one shape that .dockerignore has: `*`, then paths let in with `!`, then paths left out again. */
function copyContext(context) {
  const [everything, ...rules] = linesOf('.dockerignore');
  assert.equal(everything, '*');
  const filter = (source) => !rules.some((rule) => source === join(project, rule));
  for (const path of rules.filter((rule) => rule.startsWith('!')).map((rule) => rule.slice(1))) {
    cpSync(join(project, path), join(context, path), { recursive: true, filter });
  }
}

function replay(sandbox) {
  const roots = new Map([['context', sandbox.folder()]]);
  copyContext(roots.get('context'));
  let stage;
  const instructions = {
    FROM(words) {
      stage = { root: sandbox.folder(), env: {} };
      roots.set(words[2], stage.root);
    },
    WORKDIR: ([path]) => mkdirSync((stage.cwd = join(stage.root, path)), { recursive: true }),
    ENV: (words) => Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('=')))),
    COPY(words) {
      const from = words[0].startsWith('--from=') ? words.shift().split('=')[1] : 'context';
      const target = words.pop();
      for (const source of words) {
        const path = join(stage.cwd, target, target.endsWith(posix.sep) ? basename(source) : '');
        cpSync(join(roots.get(from), source), path, { recursive: true, verbatimSymlinks: true });
      }
    },
    RUN([command, ...words]) {
      // Any other command would act on this machine's own root.
      if (command !== 'npm') return console.log('  not replayed');
      execFileSync(command, words, { cwd: stage.cwd, env: { ...process.env, ...stage.env }, stdio: 'inherit' });
    },
    HEALTHCHECK: (_words, text) => (stage.healthCheck = JSON.parse(text.split('CMD')[1])),
    ENTRYPOINT: (_words, text) => (stage.entryPoint = JSON.parse(text)),
    CMD: (_words, text) => (stage.command = JSON.parse(text)),
    USER: ([name]) => (stage.user = name),
  };
  for (const line of linesOf('Dockerfile')) {
    const [name, ...words] = line.trim().split(/\s+/);
    console.log(line);
    if (!['ARG', 'VOLUME', 'EXPOSE'].includes(name)) instructions[name](words, line.slice(name.length));
  }
  return stage;
}

async function use(sandbox, { root, cwd, env: imageEnv, user, entryPoint, command, healthCheck }) {
  assert.equal(user, 'node');
  assert.ok(!existsSync(join(cwd, 'node_modules/typescript')), 'development packages are left in the image');
  const [program, ...args] = [...entryPoint, ...command];
  const env = { ...imageEnv, PATH: process.env.PATH, DATA_DIR: join(root, imageEnv.DATA_DIR), PORT: await freePort() };
  const keyless = sandbox.spawn(program, args, { cwd, env });
  assert.equal(await keyless.exited, 1);
  assert.match(keyless.output, /Set API_KEYS/);

  const service = sandbox.spawn(program, args, { cwd, env: { ...env, HOST: '127.0.0.1', API_KEYS: 'key' } });
  await until(() => service.child.exitCode !== null || service.output.includes('listening'));
  assert.match(service.output, /listening/);
  execFileSync(healthCheck[0], healthCheck.slice(1), { env });
  const api = clientOf(`http://127.0.0.1:${env.PORT}`, 'key');
  for (const path of ['/', '/app/dist/planner.js', '/docs', '/openapi.json']) {
    assert.equal((await api.get(path)).status, 200, path);
  }
  const { problem } = (await api.post('/v1/import?format=csv', (await api.get('/examples/orders.csv')).text)).body;
  const run = await api.finished(await api.submit({ problem, options: { timeLimitMs: 200 } }));
  assert.equal(run.state, 'succeeded');
  assert.equal(await service.stop('SIGTERM'), 0);
}

const sandbox = new Sandbox();
try {
  await use(sandbox, replay(sandbox));
  console.log('The replayed image serves the page, imports a table and finishes a run.');
} finally {
  await sandbox.dispose();
}
