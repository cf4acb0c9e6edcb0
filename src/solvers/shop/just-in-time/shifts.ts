import type { Random } from '../../random.js';
import type { TimedOrders } from './timed-orders.js';

/** The chance that a shift passes one more operation. */
const FURTHER = 0.3;
const [EARLIER, LATER] = [-1, 1];

/**
 * Shifts a random operation within its block, and keeps that if the cost then is at most `limit`. Two jobs that trade
 * places on one machine often gain only once they do so on others too. So a shift that passes the limit by up to `credit`
 * is followed by those that it invites, before it is judged.
 */
export function tryRandomShift(orders: TimedOrders, random: Random, limit: number, credit: number): boolean {
  let last = random.below(orders.sequence.length);
  if (!orders.isJoined(last)) return false;
  let first = last - 1;
  const delays = random.below(2) === 0;
  if (delays) while (orders.isJoined(last + 1) && random.next() < FURTHER) last++;
  else while (orders.isJoined(first) && random.next() < FURTHER) first--;
  orders.mark();
  if (!orders.tryShift(delays ? first : last, delays ? last : first, limit + credit)) return false;
  const advanced = orders.sequence[first];
  if (orders.cost > limit) passOn(orders, orders.sequence[last], LATER);
  if (orders.cost > limit) passOn(orders, advanced, EARLIER);
  if (orders.cost <= limit) return true;
  orders.rollBack();
  return false;
}

/** Moves an operation on for as long as that gains, and then likewise each one that it pushes before it in its job. */
function passOn(orders: TimedOrders, start: number, direction: number): void {
  for (let operation = start; operation >= 0; operation = orders.tiedTo(operation, direction)) {
    for (let place = orders.placeOf(operation); ; place += direction) {
      if (!orders.isJoined(Math.max(place, place + direction))) break;
      if (!orders.tryShift(place, place + direction, orders.cost - 1)) break;
    }
  }
}
