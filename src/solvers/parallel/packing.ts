import type { Bank } from './bank.js';

/** Each job in turn to the first lane that has room for it; undefined if one finds none. The result is by job. */
export function packFirstFit(
  { machines, duration }: Bank,
  order: Int32Array,
  capacity: number,
): Int32Array | undefined {
  // A tournament over the lanes: each node holds the most room below it.
  const leaves = 2 ** Math.ceil(Math.log2(machines.length));
  const room = new Float64Array(2 * leaves).fill(capacity, leaves, leaves + machines.length);
  for (let node = leaves - 1; node > 0; node--) room[node] = Math.max(room[2 * node], room[2 * node + 1]);
  const laneOf = new Int32Array(duration.length);
  for (let place = 0; place < order.length; place++) {
    const time = duration[order[place]];
    if (room[1] < time) return undefined;
    let node = 1;
    while (node < leaves) node = room[2 * node] >= time ? 2 * node : 2 * node + 1;
    laneOf[order[place]] = node - leaves;
    room[node] -= time;
    for (node >>= 1; node > 0; node >>= 1) room[node] = Math.max(room[2 * node], room[2 * node + 1]);
  }
  return laneOf;
}
