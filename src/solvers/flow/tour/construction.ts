import type { Cities } from './cities.js';

/** What entering and leaving each city costs anyway. Taking it off the distances changes all tours alike. */
export interface Prices {
  readonly leavePrice: Float64Array;
  readonly enterPrice: Float64Array;
}

/** Prices from the mean distances to and from a few cities. */
export function samplePrices(cities: Cities): Prices {
  const { count } = cities;
  const samples = Math.min(count, 8);
  const prices = { leavePrice: new Float64Array(count), enterPrice: new Float64Array(count) };
  for (let city = 0; city < count; city++) {
    for (let sample = 0; sample < samples; sample++) {
      const other = Math.floor((sample * count) / samples);
      prices.leavePrice[city] += Math.round(cities.distance(city, other) / samples);
      prices.enterPrice[city] += Math.round(cities.distance(other, city) / samples);
    }
  }
  return prices;
}

/** From the dummy, always on to the cheapest of the next `choices` cities. */
export function nearestNeighbourTour(cities: Cities, { enterPrice }: Prices, choices: number): Int32Array {
  const tour = Int32Array.from({ length: cities.count }, (_, place) => cities.count - 1 - place);
  for (let place = 1; place < tour.length; place++) {
    let nearest = place;
    let least = Infinity;
    for (let other = place; other < Math.min(tour.length, place + choices); other++) {
      const cost = cities.distance(tour[place - 1], tour[other]) - enterPrice[tour[other]];
      if (cost >= least) continue;
      least = cost;
      nearest = other;
    }
    [tour[place], tour[nearest]] = [tour[nearest], tour[place]];
  }
  return tour;
}

/** The cities of the cycle through `first`, in order. */
export function cycleOf(successor: Int32Array, first: number): number[] {
  const cycle = [first];
  for (let city = successor[first]; city !== first; city = successor[city]) cycle.push(city);
  return cycle;
}

/** Karp's patching: joins an assignment's cycles, longest first, each by the cheapest exchange of two successors. */
export function patchedTour(cities: Cities, assigned: Int32Array): Int32Array {
  const successor = assigned.slice();
  const visited = new Uint8Array(cities.count);
  const cycles: number[][] = [];
  for (let city = 0; city < cities.count; city++) {
    if (visited[city]) continue;
    cycles.push(cycleOf(successor, city));
    for (const member of cycles[cycles.length - 1]) visited[member] = 1;
  }
  const [joined, ...others] = cycles.sort((a, b) => b.length - a.length);
  const detour = (from: number, to: number) => cities.distance(from, to) - cities.distance(from, successor[from]);
  for (const cycle of others) {
    let [least, inner, outer] = [Infinity, 0, 0];
    for (const city of cycle) {
      for (const other of joined) {
        const cost = detour(city, successor[other]) + detour(other, successor[city]);
        if (cost < least) [least, inner, outer] = [cost, other, city];
      }
    }
    [successor[inner], successor[outer]] = [successor[outer], successor[inner]];
    joined.push(...cycle);
  }
  return Int32Array.from(cycleOf(successor, 0));
}
