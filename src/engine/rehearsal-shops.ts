import type { Random } from '../solvers/random.js';

const JOB_COUNT = 15;
const MACHINE_COUNT = 10;
const ORDER_COUNT = 60;

export function jobShop(random: Random): object {
  const machines = Array.from({ length: MACHINE_COUNT }, (_, machine) => ({ id: `M${machine}` }));
  const jobs = Array.from({ length: JOB_COUNT }, (_, job) => {
    const operations = machines.map(({ id }) => ({ machine: id, duration: 1 + random.below(99) }));
    random.shuffle(operations);
    return { id: `J${job}`, operations };
  });
  return { machines, jobs };
}

/** It has the everyday rules, since code that meets one for the first time is thrown out and compiled again. */
export function factory(random: Random) {
  const centres = MACHINE_COUNT / 2;
  const shift = (id: string, from: string, to: string) => ({ id, weekly: [{ days: ['mon', 'tue', 'wed'], from, to }] });
  const operation = (centre: number) => ({
    id: `${centre}`,
    workCenter: `W${centre}`,
    duration: 2 + 2 * random.below(60),
    family: centre % 2 === 1 ? `F${random.below(3)}` : undefined,
    needs: centre % 2 === 0 ? [{ resource: 'crew', amount: 1 }] : undefined,
    resumable: centre === 3 ? false : undefined,
    minLag: centre === 4 ? 30 : undefined,
  });
  return {
    objective: 'weightedTardiness',
    clock: { start: '2030-01-07T06:00', unit: 'minute', timeZone: 'Europe/Berlin' },
    calendars: [shift('long', '06:00', '22:00'), shift('short', '07:00', '16:00')],
    resources: [{ id: 'crew', capacity: 3 }],
    machines: Array.from({ length: MACHINE_COUNT }, (_, machine) => ({
      id: `M${machine}`,
      workCenter: `W${machine % centres}`,
      calendar: machine % centres === 4 ? 'short' : 'long',
      speed: machine === 1 ? 2 : undefined,
      setups: (machine % centres) % 2 === 1 ? { default: 10, initial: 'F0' } : undefined,
      downtime: machine === 0 ? [{ start: 400, end: 500 }] : undefined,
    })),
    jobs: Array.from({ length: ORDER_COUNT }, (_, job) => ({
      id: `J${job}`,
      release: random.below(2) * random.below(1000),
      due: 1000 + random.below(2000),
      weight: 1 + random.below(5),
      operations: [0, 1, 2, 3, 4].filter((centre) => centre === 0 || random.below(4) > 0).map(operation),
    })),
  };
}

/** The same on a morning, with quantities, work under way, bar stock, welders, a setter and an oven. */
export function plant(random: Random): object {
  const { machines, resources, jobs, ...rest } = factory(random);
  const welders = ['long', 'short', 'short'].map((calendar, at) => ({
    id: `R${at}`,
    capacity: 1,
    calendar,
    skills: ['weld'],
  }));
  const setter = [{ resource: 'setter', amount: 1 }];
  const detailsOf = (job: number): Record<string, object> => ({
    W0: job % 8 === 0 ? { progress: { state: 'done' } } : { consumes: [{ material: 'bar', amount: 1 + (job % 3) }] },
    W1: { unitDuration: 2, setupDuration: 10, maxQuantity: 15 },
    W2: { needs: [{ skill: 'weld', amount: 1 }] },
    W3: job % 3 === 0 ? { workCenter: 'oven' } : {},
  });
  return {
    ...rest,
    machines: [
      ...machines.map((own) => (own.workCenter === 'W3' ? { ...own, setups: { ...own.setups, needs: setter } } : own)),
      { id: 'oven', workCenter: 'oven', batch: { capacity: 40 }, setups: { default: 20 } },
    ],
    resources: [...resources, ...welders, { id: 'setter', capacity: 1 }],
    materials: [{ id: 'bar', stock: ORDER_COUNT, receipts: [{ time: 1000, amount: 20 }], leadTime: 3000 }],
    jobs: jobs.map((own, job) => ({
      ...own,
      quantity: 5 + 5 * (job % 4),
      operations: own.operations.map((operation) => ({ ...operation, ...detailsOf(job)[operation.workCenter] })),
    })),
  };
}
