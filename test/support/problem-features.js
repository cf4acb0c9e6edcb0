const FAMILIES = ['red', 'green', 'blue'];
const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

const isSequence = (job) => (job.routing ?? 'sequence') === 'sequence';
const followers = ({ jobs }) =>
  jobs.flatMap((job) => (isSequence(job) ? job.operations.slice(1) : job.operations.filter(({ after }) => after)));

function windows(dice, span, count) {
  let end = 0;
  return Array.from({ length: count }, () => {
    const start = end + dice.between(0, Math.ceil(span / 2));
    return { start, end: (end = start + dice.between(1, 3)) };
  });
}

function addResources({ dice, problem, operations }) {
  problem.resources ??= ['crew', 'tool'].slice(0, dice.between(1, 2)).map((id) => {
    const capacity = dice.between(1, 3);
    for (const operation of operations.filter(() => dice.chance(0.65))) {
      (operation.needs ??= []).push({ resource: id, amount: dice.between(1, capacity) });
    }
    return { id, capacity };
  });
}

/** In the order in which they are applied. Those without a body shape the shop itself. */
const ADDERS = {
  zeroDurations() {},
  revisits() {},
  machineless({ dice, operations }) {
    for (const operation of operations) if (operation.machine && dice.chance(0.25)) delete operation.machine;
  },
  openRouting({ dice, problem }) {
    for (const job of problem.jobs) if (dice.chance(0.5)) job.routing = 'open';
  },
  networkRouting({ dice, problem }) {
    for (const job of problem.jobs.filter((job) => isSequence(job) && dice.chance(0.7))) {
      job.routing = 'network';
      const order = dice.shuffle(job.operations.map((_, index) => index));
      order.forEach((index, place) => {
        const after = order.slice(0, place).filter(() => dice.chance(0.45));
        if (after.length > 0) job.operations[index].after = after.map((other) => String(other + 1));
      });
    }
  },
  releases({ dice, problem, span }) {
    for (const job of problem.jobs) if (dice.chance(0.7)) job.release = dice.between(0, Math.ceil(span / 2));
  },
  deadlines({ dice, problem, span }) {
    const common = dice.chance(0.2) ? dice.between(span >> 1, span + 4) : undefined;
    for (const job of problem.jobs) {
      if (common || dice.chance(0.5)) job.deadline = common ?? dice.between(span >> 1, span + 6);
    }
  },
  jobPrecedences({ dice, problem }) {
    dice.shuffle(problem.jobs).forEach((job, place, order) => {
      const after = order.slice(0, place).filter(() => dice.chance(0.3));
      if (after.length > 0) job.after = after.map(({ id }) => id);
    });
  },
  minLags({ dice, problem }) {
    for (const operation of followers(problem)) if (dice.chance(0.6)) operation.minLag = dice.between(1, 3);
  },
  transferLots({ dice, problem }) {
    for (const job of problem.jobs) if (isSequence(job) && dice.chance(0.6)) job.transferLots = dice.between(2, 3);
  },
  maxLags({ dice, problem }) {
    for (const operation of followers({ jobs: problem.jobs.filter((job) => !job.transferLots) })) {
      if (dice.chance(0.6)) operation.maxLag = (operation.minLag ?? 0) + dice.between(0, 2);
    }
  },
  resources: addResources,
  varyingCapacities(draft) {
    addResources(draft);
    for (const resource of draft.problem.resources) {
      const spans = windows(draft.dice, draft.span, draft.dice.between(1, 2));
      resource.capacities = spans.map((window) => ({ ...window, capacity: draft.dice.between(0, 4) }));
    }
  },
  setups({ dice, problem, operations }) {
    for (const operation of operations) if (dice.chance(0.85)) operation.family = dice.pick(FAMILIES);
    for (const machine of problem.machines.filter(() => dice.chance(0.85))) {
      const pairs = FAMILIES.flatMap((from) => FAMILIES.map((to) => ({ from, to })));
      const listed = pairs.filter(({ from, to }) => dice.chance(from === to ? 0.1 : 0.4));
      const changes = listed.map((pair) => ({ ...pair, duration: dice.between(0, 6) }));
      machine.setups = { default: dice.between(0, 3), changes };
      if (dice.chance(0.5)) machine.setups.initial = dice.pick(FAMILIES);
    }
  },
  calendars({ dice, problem, span }) {
    const holders = [...problem.machines, ...(problem.resources ?? [])];
    for (const holder of holders) if (dice.chance(0.7)) holder.downtime = windows(dice, span, dice.between(1, 2));
    if (!dice.chance(0.25)) return;
    const hour = (low, high) => `${String(dice.between(low, high)).padStart(2, '0')}:00`;
    const weekly = [
      { days: DAYS, from: hour(0, 2), to: hour(4, 6) },
      { days: DAYS, from: hour(6, 9), to: hour(19, 23) },
    ];
    Object.assign(problem, { clock: { start: '2027-03-01T00:00', unit: 'hour' }, calendars: [{ id: 'day', weekly }] });
    for (const holder of holders) if (dice.chance(0.6)) holder.calendar = 'day';
  },
  unbroken({ dice, operations }) {
    for (const operation of operations) if (dice.chance(0.4)) operation.resumable = false;
  },
  pins({ dice, problem, operations, span }) {
    for (const operation of dice.shuffle(operations).slice(0, dice.chance(0.25) ? 2 : 1)) {
      operation.pin = { start: dice.between(0, span + 2) };
      const centre = operation.workCenter ? problem.machines.map(({ id }) => id) : [];
      const machines = operation.alternatives?.map(({ machine }) => machine) ?? centre;
      if (machines.length > 0 && dice.chance(0.5)) operation.pin.machine = dice.pick(machines);
    }
  },
  noWait: ({ problem }) => (problem.noWait = true),
  permutation: ({ problem }) => (problem.permutation = true),
  nonDelay: ({ problem }) => (problem.nonDelay = true),
  preemption: ({ problem }) => (problem.preemption = true),
  splitting: ({ problem }) => (problem.splitting = true),
};

export const FEATURES = Object.keys(ADDERS);

const EXCLUDES = {
  splitting: ['preemption', 'permutation'],
  permutation: ['preemption', 'machineless', 'openRouting', 'networkRouting'],
  noWait: ['maxLags', 'transferLots'],
  nonDelay: [
    ...['permutation', 'setups', 'resources', 'varyingCapacities', 'calendars'],
    ...['maxLags', 'noWait', 'transferLots', 'pins'],
  ],
};

/** Adds the chosen features, less those that the contract refuses beside the others. */
export function addFeatures(draft, chosen, always) {
  const { dice, problem, kind } = draft;
  if (kind !== 'F') chosen.delete('permutation');
  if (problem.jobs.some((job) => job.operations.length > 1)) chosen.delete('splitting');
  for (const [feature, others] of Object.entries(EXCLUDES)) {
    const clashing = others.filter((other) => chosen.has(other));
    if (!chosen.has(feature) || clashing.length === 0) continue;
    const wins = always.includes(feature) || (!clashing.some((other) => always.includes(other)) && dice.chance(0.4));
    for (const loser of wins ? clashing : [feature]) chosen.delete(loser);
  }
  for (const feature of FEATURES) if (chosen.has(feature)) ADDERS[feature](draft);
}
