import { setTimeout as sleep } from 'node:timers/promises';
import { jobShop } from '../../test/support/requests.js';
import { factory } from '../generators/factory.js';
import { serve } from './load.js';

/** Cancels that land in each phase of a very large run: reading, bounds, construction, a checkpoint and the search. */
export async function cancels({ sandbox, scaled, report }) {
  const api = await serve(sandbox);
  const shops = [
    [`a job shop of ${scaled(1000)} by 100`, jobShop(scaled(1000), 100), [0, 300, 700, 1200, 2000, 3000, 5000]],
    [
      `a factory of ${scaled(20_000)} orders`,
      factory(scaled(20_000), 1).problem,
      [0, 1000, 3000, 5000, 6000, 7000, 12_000],
    ],
  ];
  for (const [name, problem, moments] of shops) {
    for (const after of moments) {
      const id = await api.submit({ problem, options: { timeLimitMs: 60_000 } });
      await sleep(after);
      const startedAt = performance.now();
      const { state, progress } = await api.cancel(id);
      report(`cancels: ${after} ms into ${name}`, performance.now() - startedAt, 'ms', { under: 500 });
      if (state !== 'canceled') throw new Error(`The run is ${state}.`);
      const { value } = (await api.get(`/v1/runs/${id}/solution`)).body;
      if (value !== progress?.value) throw new Error(`The run shows ${progress?.value}, and its solution ${value}.`);
      if (value !== undefined) report('cancels: until its solution is read', performance.now() - startedAt, 'ms');
      await sleep(1000);
    }
  }
}
