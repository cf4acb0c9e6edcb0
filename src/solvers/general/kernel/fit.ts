import { gcd } from '../../../model/arithmetic.js';
import { covers, type Coverage } from '../../../model/feature.js';
import type { Resource } from '../../../model/instance.js';
import type { ObjectiveName } from '../../../model/measures.js';
import type { Hold } from '../../../model/primitives.js';
import { amountOf, type Demand } from '../demands.js';
import type { Shop } from '../shop.js';

/** Times and amounts are below this, so that the sum of two fits 32 bits. */
export const NEVER = 2 ** 30;

/** The kernel's list never waits on purpose, and never delays a node that it has timed. */
const COMPILED: Coverage = {
  releases: 'models',
  deadlines: 'models',
  jobPrecedences: 'models',
  multiOperation: 'models',
  networkRouting: 'models',
  alternatives: 'models',
  machineless: 'models',
  zeroDurations: 'models',
  revisits: 'models',
  unbroken: 'models',
  minLags: 'models',
  maxLags: 'models',
  resources: 'models',
  varyingCapacities: 'models',
  setups: 'models',
  calendars: 'models',
  pins: 'models',
  operationWindows: 'models',
  ownSetups: 'models',
  progress: 'models',
  arcs: 'models',
  modes: 'models',
  skills: 'models',
  setupCrews: 'models',
  materials: 'models',
  batches: 'models',
  optionalJobs: 'models',
  preemption: 'refuses',
  splitting: 'refuses',
  openRouting: 'refuses',
  permutation: 'refuses',
  nonDelay: 'refuses',
  noWait: 'refuses',
  transferLots: 'refuses',
  machineLinks: 'refuses',
  blocking: 'refuses',
  operatingCost: 'refuses',
  holdingTime: 'refuses',
  stability: 'refuses',
  scoreCaps: 'refuses',
};

const SUMS: readonly ObjectiveName[] = [
  'totalCompletion',
  'weightedCompletion',
  'totalLateness',
  'weightedLateness',
  'totalTardiness',
  'weightedTardiness',
  'tardyJobs',
  'weightedTardyJobs',
  'totalSetup',
  'skipCost',
];

/** It can only refuse a move that breaks a most lag, so at most this share of the operations may have one. */
const FEW_TIES = 0.05;
/** It takes no job in or out, so that is left to others, and may concern at most this share of the jobs. */
const FEW_OPTIONAL = 0.25;
/** Limits on its memory, and on the loops that it runs for one operation. */
const MOST_MODES = 1_000_000;
const MOST_SETUP_TIMES = 4_000_000;
const MOST_UNITS = 256;
const MOST_UNITS_HELD = 8;
const MOST_USERS_OF_MADE = 32;

/** Whether the kernel models all of this shop. */
export function fitsKernel(shop: Shop): boolean {
  const { instance } = shop;
  const { operations, machines, objective } = instance;
  if (!covers(COMPILED, instance) || !instance.integral || !objective.terms.every(({ name }) => SUMS.includes(name)))
    return false;
  const families = familyCountOf(shop);
  const columns = instance.features.has('ownSetups') ? operations.count : families;
  const tables = new Set(machines.setups.filter((table) => table !== undefined));
  const units = unitsOf(shop);
  const lastFact = operations.factEnd.reduce((latest, end) => (end > latest ? end : latest), 0);
  return (
    operations.modeEnd.reduce((sum, end, node) => sum + end - operations.modeStart[node], 0) <= MOST_MODES &&
    tables.size * columns * families <= MOST_SETUP_TIMES &&
    machines.batchCapacity.every((capacity) => capacity < NEVER) &&
    shop.presence.optional.length <= FEW_OPTIONAL * instance.jobs.count &&
    looksOnlyBack(shop) &&
    hasPlainStocks(shop) &&
    instance.resources.every((resource, at) => units[at] === 0 || isPool(resource, units[at], lastFact)) &&
    holdsOf(shop).every(({ resource, amount }) => amount <= MOST_UNITS_HELD * units[resource]) &&
    shop.demands.own.every((own, node) => shop.demands.all(node).every((demand) => isPlain(shop, demand, own)))
  );
}

export const familyCountOf = ({ instance: { operations, machines } }: Shop): number =>
  1 +
  machines.setups.reduce(
    (most, table) => Math.max(most, table?.initial ?? 0),
    operations.family.reduce((most, own) => Math.max(most, own), 0),
  );

/** By resource: the amount of which all that is held is a multiple; 0 where nothing is. */
export function unitsOf(shop: Shop): Float64Array {
  const units = new Float64Array(shop.instance.resources.length);
  for (const { resource, amount } of holdsOf(shop)) units[resource] = gcd(units[resource], amount);
  return units;
}

export const isMade = ({ instance, demands }: Shop, material: number): boolean =>
  demands.users[material].some((node) => amountOf(instance.operations.produces[node], material) > 0);

function holdsOf({ instance, demands }: Shop): Hold[] {
  const all = demands.own.flatMap((_, node) => demands.all(node));
  const seats = new Map(
    all.flatMap(({ seats }) => seats.map((seat) => [`${seat.skill} ${seat.amount}`, seat] as const)),
  );
  return [
    ...all.flatMap(({ holds }) => holds),
    ...instance.machines.crew.flat(),
    ...[...seats.values()].flatMap(({ skill, amount }) =>
      Array.from(instance.skills[skill].members, (resource) => ({ resource, amount })),
    ),
  ];
}

/** Each unit comes free once and for all, but for what running work takes. */
function isPool({ capacity, capacityFrom, peakCapacity }: Resource, unit: number, lastFact: number): boolean {
  const rises = capacity.every((own, at) => at === 0 || own >= capacity[at - 1] || capacityFrom[at] <= lastFact);
  return rises && capacity.at(-1) === peakCapacity && peakCapacity <= MOST_UNITS * unit;
}

function isPlain({ instance }: Shop, { holds, seats, consumes }: Demand, own: Demand): boolean {
  const isNamed = (member: number) => holds.some(({ resource }) => resource === member);
  return (
    seats.length <= 1 &&
    !seats.some(({ skill }) => instance.skills[skill].members.some(isNamed)) &&
    consumes.length === own.consumes.length &&
    consumes.every(({ material, amount }) => amount === amountOf(own.consumes, material))
  );
}

/** Every arc orders its two ends in the list. */
function looksOnlyBack({ instance: { operations, arcs }, precedences }: Shop): boolean {
  const ordering = precedences.lag.filter((lag) => lag === -Infinity).length;
  const ties = [...operations.maxLag, ...arcs.map(({ most }) => most)].filter((most) => most < Infinity).length;
  return ordering === arcs.length && ties <= FEW_TIES * operations.count;
}

function hasPlainStocks(shop: Shop): boolean {
  const { materials, operations } = shop.instance;
  return materials.every(({ capacity, change }, material) => {
    const users = shop.demands.users[material];
    const flowOf = (node: number) =>
      amountOf(shop.demands.own[node].consumes, material) + amountOf(operations.produces[node], material);
    const turnover = [...change, ...users.map(flowOf)].reduce((sum, amount) => sum + amount, 0);
    const isShort = !isMade(shop, material) || users.length + change.length <= MOST_USERS_OF_MADE;
    return capacity === Infinity && change.every((amount) => amount >= 0) && turnover < NEVER && isShort;
  });
}
