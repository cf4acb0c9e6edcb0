// A load generator that does as little as it can, since it shares the cores with the service.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { availableParallelism } from 'node:os';
import { clientOf } from '../../test/support/client.js';
import { freePort, until } from '../../test/support/processes.js';
import { range } from '../../test/support/requests.js';

/** The service with its default settings and its request log on, which goes to the null device. */
export async function serve(sandbox) {
  const port = await freePort();
  const toNull = ['sh', '-c', 'exec "$@" >/dev/null', 'sh'];
  const { child } = sandbox.launch(['serve'], { PORT: port, CORES: availableParallelism() }, toNull);
  const api = clientOf(`http://127.0.0.1:${port}`);
  await until(() => api.get('/readyz').catch(() => false));
  const megabytes = (field) => Number(field.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;
  return { ...api, port, residentMb: () => megabytes(/VmRSS:\s*(\d+)/), peakMb: () => megabytes(/VmHWM:\s*(\d+)/) };
}

export function requestOf(path, content) {
  const body = content === undefined ? '' : JSON.stringify(content);
  const head = `${body ? 'POST' : 'GET'} ${path} HTTP/1.1\r\nhost: 127.0.0.1\r\ncontent-type: application/json`;
  return Buffer.from(`${head}\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}

/** One keep-alive connection. `time` resolves to the milliseconds until the last byte of a 200 that holds `mark`. */
export async function connection(sandbox, port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  sandbox.defer(() => socket.destroy());
  await once(socket, 'connect');
  let pending;
  socket.on('error', () => {}).on('close', () => pending?.reject(new Error('The service closed the connection.')));
  socket.on('data', (chunk) => {
    if (pending.left === undefined) {
      const start = chunk.toString('latin1', 0, 1000);
      if (!start.startsWith('HTTP/1.1 200') || !start.includes(pending.mark)) return pending.reject(new Error(start));
      pending.left = start.indexOf('\r\n\r\n') + 4 + Number(/content-length: (\d+)/i.exec(start)[1]);
    }
    if ((pending.left -= chunk.length) === 0) pending.resolve(performance.now() - pending.sentAt);
  });
  return (request, mark = '') =>
    new Promise((resolve, reject) => {
      pending = { resolve, reject, mark, left: undefined, sentAt: performance.now() };
      socket.write(request);
    });
}

/** Sends `count` requests, in turn from `requests`, over connections that each wait for their answer. */
export async function flood(sandbox, port, { requests, count, connections, mark }) {
  const latencies = [];
  const callers = await Promise.all(range(connections, () => connection(sandbox, port)));
  const startedAt = performance.now();
  let sent = 0;
  const call = async (time) => {
    while (sent < count) latencies.push(await time(requests[sent++ % requests.length], mark));
  };
  await Promise.all(callers.map(call));
  return { latencies, perSecond: (1000 * count) / (performance.now() - startedAt) };
}

export const percentile = (values, share) =>
  values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1];
