import { sortBy } from '../support/sort.js';

/** What `first * second` loses to rounding (Dekker's product). */
function productError(first: number, second: number): number {
  const upperHalf = (value: number) => value * 134217729 - (value * 134217729 - value);
  const [firstHigh, secondHigh] = [upperHalf(first), upperHalf(second)];
  const [firstLow, secondLow] = [first - firstHigh, second - secondHigh];
  return firstHigh * secondHigh - first * second + firstHigh * secondLow + firstLow * secondHigh + firstLow * secondLow;
}

/** The sign of a·b − c·d, free of rounding. */
export function compareProducts(a: number, b: number, c: number, d: number): number {
  return (
    a * b - c * d ||
    (a * b < 2 ** 53 && Number.isInteger(b) && Number.isInteger(d) ? 0 : productError(a, b) - productError(c, d))
  );
}

/** A copy of `jobs` by rising duration / weight, exactly. Durations are whole and above 0. */
export function byRisingRatio(jobs: Int32Array, duration: Float64Array, weight: Float64Array): Int32Array {
  const ratio = duration.map((time, job) => (weight[job] > 0 ? time / weight[job] : Infinity));
  const order = sortBy(jobs.slice(), ratio);
  // Rounding never swaps two quotients, but it can make them look equal.
  const compare = (a: number, b: number) => compareProducts(duration[a], weight[b], duration[b], weight[a]);
  for (let from = 0, to = 1; from < order.length; from = to++) {
    let differ = false;
    for (; to < order.length && ratio[order[to]] === ratio[order[from]]; to++) {
      differ ||= compare(order[from], order[to]) !== 0;
    }
    if (differ) order.subarray(from, to).sort(compare);
  }
  return order;
}
