import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../test/support/processes.js';
import { lasting, range, twoMachineFlow } from '../../test/support/requests.js';
import { connection, flood, percentile, requestOf, serve } from './load.js';

const SMALL_SOLVES = {
  requests: range(100, (seed) => requestOf('/v1/solve', { problem: twoMachineFlow(10, seed) })),
  connections: 16,
  mark: '"status":"optimal"',
};

export async function idle({ sandbox, report }) {
  const api = await serve(sandbox);
  await sleep(1000);
  report('idle: resident memory', api.residentMb(), 'MB', { under: 250 });
}

/** The latencies of a probe sent every 5 ms while `goOn(count)` holds. */
async function probe(sandbox, port, goOn) {
  const [time, request, latencies] = [await connection(sandbox, port), requestOf('/healthz'), []];
  for (; goOn(latencies.length); await sleep(5)) latencies.push(await time(request));
  return latencies;
}

export async function health({ sandbox, scaled, report }) {
  const api = await serve(sandbox);
  const id = await api.submit(lasting());
  await until(async () => (await api.run(id)).progress?.value);
  const latencies = await probe(sandbox, api.port, (count) => count < scaled(1000));
  if ((await api.run(id)).state !== 'running') throw new Error('The run ended before the measurement did.');
  report(`health: p99 of /healthz while ${availableParallelism()} cores solve`, percentile(latencies, 0.99), 'ms', {
    under: 20,
  });
}

export async function stall({ sandbox, scaled, report }) {
  const api = await serve(sandbox);
  const request = requestOf('/v1/solve', { problem: twoMachineFlow(scaled(100_000)) });
  let solving = true;
  const solve = (await connection(sandbox, api.port))(request).finally(() => (solving = false));
  const [latencies] = await Promise.all([probe(sandbox, api.port, () => solving), solve]);
  report(`stall: slowest /healthz beside ${2 * scaled(100_000)} operations`, Math.max(...latencies), 'ms');
}

export async function throughput({ sandbox, scaled, report }) {
  const { port } = await serve(sandbox);
  await flood(sandbox, port, { ...SMALL_SOLVES, count: scaled(10_000) });
  const { perSecond, latencies } = await flood(sandbox, port, { ...SMALL_SOLVES, count: scaled(20_000) });
  report('throughput: ten-job F2||Cmax, 16 callers', perSecond, 'solves/s', { atLeast: 2000 });
  report('throughput: p99', percentile(latencies, 0.99), 'ms', { under: 50 });
}

/** Heaps grow to their working size at first, so the second half is compared with the fifth before it. */
export async function memory({ sandbox, scaled, report }) {
  const api = await serve(sandbox);
  const samples = [];
  for (let tenth = 0; tenth < 10; tenth++) {
    await flood(sandbox, api.port, { ...SMALL_SOLVES, count: scaled(10_000) });
    samples.push(api.residentMb());
  }
  console.log(`memory: MB after each ${scaled(10_000)} solves: ${samples.map(Math.round).join(' ')}`);
  const growth = Math.max(...samples.slice(8)) / Math.max(...samples.slice(3, 5)) - 1;
  report('memory: growth over the second half', 100 * growth, '%', { under: 10 });
}
