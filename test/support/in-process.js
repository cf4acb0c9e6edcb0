import { pino } from 'pino';
import { startServer } from '../../dist/http/server.js';
import { readSettings } from '../../dist/http/settings.js';
import { clientOf } from './client.js';

/** The real service inside the test's process, for tests that kill nothing. `logs` fills with its log lines. */
export async function serveHere(sandbox, env = {}, { worker = true } = {}) {
  const settings = readSettings({ PORT: '0', CORES: '1', DATA_DIR: sandbox.folder(), ...env });
  const logs = [];
  const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) });
  const server = await startServer(settings, { api: true, worker }, log);
  let closed;
  const close = () => (closed ??= server.close());
  sandbox.defer(close);
  return { ...clientOf(server.url, settings.apiKeys[0]), logs, close };
}
