import type { Instance, Resource } from '../../../model/instance.js';
import { addCumulative, type Demand } from '../constraints/cumulative.js';
import { constant, FALSE, TRUE } from '../learning/literals.js';
import type { Model } from '../learning/model.js';
import type { Operation } from './operations.js';
import type { Separations } from './orders.js';

/** Past this many users, time-tabling works alone: orders for all pairs would outweigh it. */
export const MOST_USERS_IN_PAIRS = 300;

interface Use {
  readonly operation: Operation;
  readonly amount: number;
}

export function* encodeResources(
  model: Model,
  instance: Instance,
  operations: readonly Operation[],
  separations: Separations,
): Generator<number, void, void> {
  const { needs, needAmount } = instance.operations;
  const uses = instance.resources.map((): Use[] => []);
  for (const operation of operations) {
    if (operation.present === FALSE) continue;
    for (let need = needs.start[operation.index]; need < needs.start[operation.index + 1]; need++) {
      const resource = needs.target[need];
      if (needAmount[need] > instance.resources[resource].peakCapacity) model.clause([operation.present ^ 1]);
      else uses[resource].push({ operation, amount: needAmount[need] });
    }
  }
  for (const [index, resource] of instance.resources.entries()) {
    if (uses[index].length === 0) continue;
    const largestFirst = uses[index].sort((first, second) => second.amount - first.amount);
    const demands = largestFirst.map(({ operation, amount }) => ({ ...operation, amount }));
    addCumulative(model, [...demands, ...shortfallsOf(resource)], resource.peakCapacity);
    for (const { operation } of largestFirst) model.splittable.push(operation.start.side);
    if (largestFirst.length <= MOST_USERS_IN_PAIRS)
      yield* separateRivals(largestFirst, resource.peakCapacity, separations);
    yield 0;
  }
}

/** Two operations that together need more than there is cannot overlap. The largest are all each other's rivals. */
function* separateRivals(uses: readonly Use[], capacity: number, separations: Separations) {
  let cliqueSize = 1;
  for (let second = 1; second < uses.length; second++) {
    for (let first = 0; first < second && uses[first].amount + uses[second].amount > capacity; first++) {
      separations.separate(uses[first].operation, uses[second].operation);
      if (first === second - 1) cliqueSize++;
    }
    if (second % 32 === 0) yield 0;
  }
  yield* separations.separateAll(uses.slice(0, cliqueSize).map(({ operation }) => operation));
}

/** Fixed tasks that take up what is missing from the peak capacity. */
function shortfallsOf({ capacityFrom, capacity, peakCapacity }: Resource): Demand[] {
  const windows = Array.from(capacity, (available, window) => {
    const from = capacityFrom[window];
    const to = capacityFrom[window + 1] ?? 2 ** 52;
    return {
      start: constant(from),
      end: constant(to),
      duration: to - from,
      present: TRUE,
      amount: peakCapacity - available,
    };
  });
  return windows.filter(({ amount, duration }) => amount > 0 && duration > 0);
}
