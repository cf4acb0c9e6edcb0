import { NO_MACHINE, TO_DO, type Feature, type Instance } from '../../model/instance.js';

/** Machines that are priced as one, or a resource. */
export interface Station {
  timeline: number;
  /** The capacity is `capacity[i]` from `capacityFrom[i]` on. */
  capacityFrom: ArrayLike<number>;
  capacity: ArrayLike<number>;
}

/** What work takes of the stations in each tick of a timeline. */
export interface Lane {
  timeline: number;
  stations: number[];
  amounts: number[];
}

/** One way to do an operation. Operations alike share it. */
export interface Way {
  lane: number;
  duration: number;
  /** It is not quicker than the machines that it stands for, so it also says how late the work can end. */
  exact: boolean;
}

/** Past this many pairs of operation and station, machines are pooled whatever their speeds and calendars. */
const MOST_CHOICES = 100_000;

/** With these an operation may end later than its machine's hours and its duration say. */
const PROLONGING: readonly Feature[] = ['skills', 'modes', 'batches'];
const NO_STATION = -1;

/**
 * The shop as the relaxation sees it. Any pooling of machines is valid, as long as an operation gets its shortest time
 * in the pool, and the pool's hours hold those of its machines.
 */
export class Stations {
  readonly stations: Station[] = [];
  /** The first is for work that takes no time. */
  readonly lanes: Lane[] = [{ timeline: 0, stations: [], amounts: [] }];
  readonly ways: Way[] = [{ lane: 0, duration: 0, exact: true }];
  /** By operation. */
  readonly waysOf: number[][] = [];
  readonly choiceCount: number;
  private readonly laneIndex = new Map<string, number>();
  private readonly wayIndex = new Map<string, number>([['0 0 true', 0]]);
  private readonly stationOf: Int32Array;
  private readonly knowsEnds: boolean;

  constructor(private readonly instance: Instance) {
    const { operations, machines, resources } = instance;
    const hours = hoursOf(instance);
    let kinds = machineKinds(instance, hours);
    const loosely = choicesAmong(instance, kinds) > MOST_CHOICES;
    if (loosely) kinds = machineKinds(instance, undefined);
    const isProlonged = PROLONGING.some((feature) => instance.features.has(feature));
    this.knowsEnds = !loosely && !isProlonged && hours.every((index, machine) => index === machines.timeline[machine]);
    for (const resource of resources) this.stations.push(resource);
    const pools: number[][] = [];
    kinds.forEach((kind, machine) => (pools[kind] ??= []).push(machine));
    this.stationOf = new Int32Array(machines.count).fill(NO_STATION);
    for (const pool of pools) {
      const members = pool.filter((machine) => machines.batchCapacity[machine] === 0);
      if (members.length === 0) continue;
      for (const machine of members) this.stationOf[machine] = this.stations.length;
      const readyTimes = members.map((machine) => machines.readyAt[machine]);
      this.stations.push({ timeline: loosely ? 0 : hours[members[0]], ...capacityOnceReady(readyTimes) });
    }
    const known = new Map<string, number[]>();
    for (let operation = 0; operation < operations.count; operation++) {
      if (operations.state[operation] !== TO_DO) {
        this.waysOf.push([]);
        continue;
      }
      const [from, to] = [operations.needs.start[operation], operations.needs.start[operation + 1]];
      const needs =
        from === to ? '' : `${operations.needs.target.subarray(from, to)}/${operations.needAmount.subarray(from, to)}`;
      const key = `${operations.modeStart[operation]} ${operations.timeline[operation]} ${needs}`;
      if (!known.has(key)) known.set(key, this.findWays(operation, needs));
      this.waysOf.push(known.get(key)!);
    }
    this.choiceCount = this.waysOf.reduce((count, ways) => count + ways.length, 0);
  }

  /** The way that stands for doing an operation on a machine. */
  wayOn(operation: number, machine: number): number {
    const station = machine === NO_MACHINE ? NO_STATION : this.stationOf[machine];
    const ways = this.waysOf[operation];
    return ways.find((way) => this.lanes[this.ways[way].lane].stations.includes(station)) ?? ways[0];
  }

  private findWays(operation: number, needs: string): number[] {
    const { operations, modes } = this.instance;
    const spans = new Map<number, [shortest: number, longest: number]>();
    for (let mode = operations.modeStart[operation]; mode < operations.modeEnd[operation]; mode++) {
      const station = modes.machine[mode] === NO_MACHINE ? NO_STATION : this.stationOf[modes.machine[mode]];
      const [shortest, longest] = spans.get(station) ?? [Infinity, 0];
      spans.set(station, [Math.min(shortest, modes.duration[mode]), Math.max(longest, modes.duration[mode])]);
    }
    return Array.from(spans, ([station, [duration, longest]]) => {
      const lane = duration === 0 ? 0 : this.laneOf(operation, station, needs);
      const exact = duration === longest && this.knowsEnds;
      const key = `${lane} ${duration} ${exact}`;
      if (!this.wayIndex.has(key)) this.wayIndex.set(key, this.ways.push({ lane, duration, exact }) - 1);
      return this.wayIndex.get(key)!;
    });
  }

  private laneOf(operation: number, station: number, needs: string): number {
    const { operations, timelines } = this.instance;
    const timeline = timelines.indexOfBoth(this.stations[station]?.timeline ?? 0, operations.timeline[operation]);
    const key = `${station} ${timeline} ${needs}`;
    if (!this.laneIndex.has(key)) {
      const [from, to] = [operations.needs.start[operation], operations.needs.start[operation + 1]];
      const stations = [...operations.needs.target.subarray(from, to), ...(station < 0 ? [] : [station])];
      const amounts = [...operations.needAmount.subarray(from, to), ...(station < 0 ? [] : [1])];
      this.laneIndex.set(key, this.lanes.push({ timeline, stations, amounts }) - 1);
    }
    return this.laneIndex.get(key)!;
  }
}

/** A pool gains each machine when its running work ends. */
function capacityOnceReady(readyTimes: number[]): Omit<Station, 'timeline'> {
  const readyBy = new Map([[0, 0]]);
  readyTimes.sort((a, b) => a - b).forEach((time, index) => readyBy.set(time, index + 1));
  return { capacityFrom: [...readyBy.keys()], capacity: [...readyBy.values()] };
}

/** One machine's downtime means little among this many twins, and a price of its own would swing wildly. */
const LARGE_GROUP = 4;

/** Each machine's timeline, without its downtime where it belongs to a large group. */
function hoursOf(instance: Instance): Int32Array {
  const { machines, timelines, features } = instance;
  if (!features.has('calendars')) return machines.timeline;
  const shifts = machines.timeline.map((index) => timelines.indexOfShifts(index));
  const kinds = machineKinds(instance, shifts);
  const sizes = new Int32Array(machines.count);
  for (const kind of kinds) sizes[kind]++;
  const isShared = new Uint8Array(machines.count).fill(1);
  const seen = new Int32Array(machines.count).fill(-1);
  kinds.forEach((kind, machine) => {
    if (seen[kind] >= 0 && seen[kind] !== machines.timeline[machine]) isShared[kind] = 0;
    seen[kind] = machines.timeline[machine];
  });
  return kinds.map(
    (kind, machine) => (sizes[kind] >= LARGE_GROUP && !isShared[kind] ? shifts : machines.timeline)[machine],
  );
}

/** Numbers the machines so that those open to the same operations agree; with `hours`, only at the same speed and times. */
function machineKinds({ operations, modes, machines }: Instance, hours: Int32Array | undefined): Int32Array {
  const hash = new Int32Array(machines.count);
  const seen = new Set<number>();
  operations.modeStart.forEach((first, operation) => {
    if (seen.has(first) || modes.machine[first] === NO_MACHINE) return;
    seen.add(first);
    for (let mode = first; mode < operations.modeEnd[operation]; mode++) {
      const mixed = Math.imul(hash[modes.machine[mode]] + first + 1, 0x9e3779b1) + (hours ? modes.duration[mode] : 0);
      hash[modes.machine[mode]] = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    }
  });
  const kinds = new Map<string, number>();
  return hash.map((value, machine) => {
    const key = `${value} ${hours?.[machine]}`;
    if (!kinds.has(key)) kinds.set(key, kinds.size);
    return kinds.get(key)!;
  });
}

function choicesAmong({ operations, modes }: Instance, kinds: Int32Array): number {
  const counts = new Map<number, number>();
  return operations.modeStart.reduce((total, first, operation) => {
    const machines = () => modes.machine.subarray(first, operations.modeEnd[operation]);
    if (!counts.has(first)) counts.set(first, new Set(machines().map((machine) => kinds[machine])).size);
    return total + counts.get(first)!;
  }, 0);
}
