import { changeover, NO_MACHINE, type SetupTable } from '../../../model/instance.js';
import { remembered } from '../../../model/memo.js';
import type { Hold, SkillNeed } from '../../../model/primitives.js';
import type { Timeline } from '../../../model/timeline.js';
import type { Address } from '../../support/wasm.js';
import type { Costs } from '../costs.js';
import type { Demand } from '../demands.js';
import type { Shop } from '../shop.js';
import { familyCountOf, isMade, NEVER, unitsOf } from './fit.js';
import type { Kernel } from './kernel.js';

/** Breaks of up to this many mean operations, such as lunch, get no ramp. */
const SHORT_BREAK = 2;
/** A block has this many nodes for each slot of the frontier, within these limits. */
const [NODES_PER_SLOT, SHORTEST_BLOCK, LONGEST_BLOCK] = [0.4, 8, 256];

const clamped = (time: number) => Math.min(Math.max(time, -NEVER), NEVER);
const wholeVectors = (count: number) => 4 * Math.ceil(count / 4);

/** States a shop that `fitsKernel` in a kernel's memory, for plans that end before the horizon and leave these jobs out. */
export class Lowering {
  /** By node: it is in the kernel's list. Done and running work is not, nor a closing node that nothing needs. */
  readonly isListed: Uint8Array;
  private readonly units: Float64Array;
  /** By resource, and one more: the slot of its first unit. */
  private readonly firstUnit: number[];
  private readonly familyCount: number;
  private readonly machines: Address[];
  private readonly calendars = new Map<Timeline, Address>();
  private readonly holds = new Map<readonly Hold[], Address | undefined>();
  private readonly members = new Map<string, Address>();
  private readonly columns = new Map<SetupTable, Map<string, Address>>();

  constructor(
    private readonly kernel: Kernel,
    private readonly shop: Shop,
    costs: Costs,
    private readonly horizon: number,
    private readonly skipped: Uint8Array,
  ) {
    const { machines, resources, materials, timelines } = shop.instance;
    this.units = unitsOf(shop);
    this.familyCount = familyCountOf(shop);
    this.firstUnit = [machines.count];
    resources.forEach(({ capacity }, at) =>
      this.firstUnit.push(this.firstUnit[at] + (this.units[at] && Math.floor(capacity.at(-1)! / this.units[at]))),
    );
    const timeSlots = wholeVectors(this.firstUnit[resources.length] || 1);
    let slots = timeSlots;
    const familySlots = machines.setups.map((table) => (table ? slots++ : 0));
    const drawnSlots = materials.map((_, material) => (isMade(shop, material) ? -1 : slots++));
    kernel.beginShop(timeSlots, wholeVectors(slots), this.calendar(shop.calendar), shop.meanDuration, costs.setupRate);
    resources.forEach((_, resource) => this.openUnits(resource));
    this.machines = machines.setups.map((table, at) => {
      kernel.setSlot(at, clamped(machines.readyAt[at]));
      if (table) kernel.setSlot(familySlots[at], table.initial);
      const crew = shop.hasCrew(at) ? machines.crew[at] : [];
      const calendar = table && timelines.at((crew.length > 0 ? machines.setupTimeline : machines.timeline)[at]);
      const isManned = this.hold(crew) !== undefined;
      // A crew that is too small for its setups never comes to work.
      const setups = calendar && isManned ? this.calendar(calendar) : kernel.newCalendar();
      return kernel.newMachine(at, familySlots[at], machines.batchCapacity[at], this.hold(crew) ?? 0, setups);
    });
    this.isListed = shop.isFact.map((isFact, node) =>
      Number(isFact === 0 && this.isIn(node) && !this.isIdleClosing(node)),
    );
    this.addNodes(costs);
    this.addLinks();
    this.addStocks(drawnSlots);
    const blockLength = Math.min(Math.max(Math.round(NODES_PER_SLOT * slots), SHORTEST_BLOCK), LONGEST_BLOCK);
    kernel.endShop(this.isListed.filter(Boolean).length, blockLength);
  }

  private openUnits(resource: number): void {
    const { capacity, capacityFrom } = this.shop.instance.resources[resource];
    for (let slot = this.firstUnit[resource], count = 1; slot < this.firstUnit[resource + 1]; slot++, count++) {
      const lastLack = capacity.findLastIndex((own) => own < count * this.units[resource]);
      this.kernel.setSlot(slot, clamped(capacityFrom[lastLack + 1]));
    }
  }

  /** The node whose end is a job's completion: where one operation leads to its closing node, that operation. */
  private lastOf(job: number): number {
    const { finalNode, predecessors, instance } = this.shop;
    const node = finalNode[job];
    const isNeedless =
      node >= instance.operations.count && predecessors.start[node + 1] - predecessors.start[node] === 1;
    return isNeedless ? predecessors.target[predecessors.start[node]] : node;
  }

  private isIn(node: number): boolean {
    return this.skipped[this.shop.job[node]] === 0;
  }

  private isIdleClosing(node: number): boolean {
    const { completes, successors } = this.shop;
    const job = completes[node];
    return job >= 0 && this.lastOf(job) !== node && successors.start[node] === successors.start[node + 1];
  }

  private addNodes({ completionRate, lateRate, lateFee }: Costs): void {
    const { kernel, shop } = this;
    const { jobs, operations, timelines } = shop.instance;
    const rates = lateRate.map((rate, job) => rate + completionRate[job]);
    const meanRate = rates.reduce((sum, rate) => sum + rate, 0) / jobs.count;
    // Those with more to lose feel a ramp's pull from further away.
    const addresses = Array.from(jobs.due, (due, job) =>
      kernel.newJob(
        clamped(due),
        completionRate[job],
        lateRate[job],
        lateFee[job],
        Math.sqrt(rates[job] / meanRate) || 1,
      ),
    );
    for (let node = 0; node < shop.nodeCount; node++) {
      const [start, end] = shop.isFact[node] === 1 ? [operations.factStart[node], operations.factEnd[node]] : [0, 0];
      kernel.addNode(addresses[shop.job[node]], clamped(start), clamped(end));
      if (this.isListed[node] === 0) continue;
      const latestStart = shop.isPinned(node) ? shop.pinStart[node] : Infinity;
      const release = Math.max(shop.release[node], shop.pinStart[node] || 0);
      kernel.setWindow(node, clamped(release), clamped(latestStart), clamped(shop.deadline[node]));
      if (node >= operations.count) {
        kernel.addMode(node, 0, 0, 0, this.calendar(timelines.at(0)), 0, 0, 0, 0);
        continue;
      }
      kernel.setWork(node, operations.family[node], clamped(operations.size[node]), shop.mayPause[node] === 1);
      for (let mode = operations.modeStart[node]; mode < operations.modeEnd[node]; mode++) this.addMode(node, mode);
    }
    for (let job = 0; job < jobs.count; job++)
      if (this.isListed[this.lastOf(job)] === 1) kernel.setLast(this.lastOf(job));
  }

  /** A mode that no plan can use is left out. */
  private addMode(node: number, mode: number): void {
    const { kernel, shop } = this;
    const { operations, modes, machines, timelines } = shop.instance;
    const duration = modes.duration[mode];
    const demand = shop.demands.of(node, mode);
    const shares = sharesOf(demand);
    if (duration === 0) return kernel.addMode(node, mode, 0, 0, this.calendar(timelines.at(0)), 0, 0, 0, shares);
    const machine = modes.machine[mode];
    const timeline = timelines.indexOfBoth(machine === NO_MACHINE ? 0 : machines.timeline[machine], demand.timeline);
    const holds = this.hold(demand.holds);
    const members = demand.seats.length > 0 ? this.membersFor(demand.seats[0], timeline) : 0;
    const isTooLarge = shop.takesBatches(machine) && operations.size[node] > machines.batchCapacity[machine];
    if (holds === undefined || (demand.seats.length > 0 && members === 0) || isTooLarge || duration > this.horizon)
      return;
    const setups = shop.hasSetups(machine) ? this.setupsTo(node, machines.setups[machine]!) : 0;
    const calendar = this.calendar(timelines.at(timeline));
    kernel.addMode(node, mode, this.machines[machine] ?? 0, duration, calendar, setups, holds, members, shares);
  }

  private addLinks(): void {
    const { kernel, shop } = this;
    const { operations, arcs } = shop.instance;
    const { start, target } = shop.predecessors;
    for (let node = 0; node < shop.nodeCount; node++) {
      for (let link = start[node]; link < start[node + 1] && this.isListed[node] === 1; link++) {
        const isInRoute = node < operations.count && shop.job[target[link]] === shop.job[node];
        const [least, most] = [shop.precedences.lag[link], isInRoute ? operations.maxLag[node] : Infinity];
        if (least > -Infinity && this.isIn(target[link]))
          kernel.addLink(target[link], node, true, Math.min(least, NEVER - 1), clamped(most));
      }
    }
    for (const { from, to, fromEnd, least, most } of arcs)
      if (this.isIn(from) && this.isIn(to))
        kernel.addLink(from, to, fromEnd, Math.min(least, NEVER - 1), clamped(most));
  }

  private addStocks(drawnSlots: readonly number[]): void {
    const { kernel, shop } = this;
    const { operations, materials } = shop.instance;
    const addresses = materials.map(({ leadTime, changeAt, change }, at) => {
      const material = kernel.newMaterial(drawnSlots[at], clamped(leadTime));
      change.forEach((amount, receipt) => kernel.addReceipt(material, clamped(changeAt[receipt]), amount));
      return material;
    });
    for (let node = 0; node < operations.count && materials.length > 0; node++) {
      if (!this.isIn(node)) continue;
      for (const { material, amount } of shop.demands.own[node].consumes)
        kernel.addFlow(node, addresses[material], amount, false);
      for (const { material, amount } of operations.produces[node])
        kernel.addFlow(node, addresses[material], amount, true);
    }
  }

  private calendar(timeline: Timeline): Address {
    return remembered(this.calendars, timeline, () => {
      const calendar = this.kernel.newCalendar();
      for (const [open, close] of timeline.stretches(0, timeline.alwaysOpen ? NEVER - 1 : this.horizon))
        this.kernel.addStretch(calendar, open, close, clamped(SHORT_BREAK * this.shop.meanDuration));
      return calendar;
    });
  }

  /** Undefined where some resource never has enough. */
  private hold(holds: readonly Hold[]): Address | undefined {
    return remembered(this.holds, holds, () => {
      let chain = 0;
      for (const { resource, amount } of holds.filter((own) => own.amount > 0)) {
        const [first, end] = this.firstUnit.slice(resource, resource + 2);
        const count = amount / this.units[resource];
        if (count > end - first) return undefined;
        chain = this.kernel.newHold(first, end - first, count, chain);
      }
      return chain;
    });
  }

  private membersFor({ skill, amount }: SkillNeed, timeline: number): Address {
    const { skills, resources, timelines } = this.shop.instance;
    return remembered(this.members, `${skill} ${amount} ${timeline}`, () =>
      skills[skill].members.reduce((members, resource) => {
        const hold = this.hold([{ resource, amount }]);
        const calendar = this.calendar(timelines.both(timeline, resources[resource].timeline));
        return hold ? this.kernel.addMember(members, resource, hold, calendar) : members;
      }, 0),
    );
  }

  /** The setup times by the family before, from NO_FAMILY on. */
  private setupsTo(node: number, table: SetupTable): Address {
    const { operations } = this.shop.instance;
    const columns = remembered(this.columns, table, () => new Map<string, Address>());
    return remembered(columns, `${operations.family[node]} ${operations.ownSetup[node]}`, () => {
      const address = this.kernel.newNumbers(this.familyCount + 1);
      const column = new Int32Array(this.kernel.memory.buffer, address, this.familyCount + 1);
      for (let at = 0; at < column.length; at++)
        column[at] = Math.min(changeover(operations, table, at - 1, node), NEVER - 1);
      return address;
    });
  }
}

/** Sharing a bit by chance only makes a move less well aimed. All seats share one, as skills overlap. */
function sharesOf({ holds, seats }: Demand): number {
  let bits = seats.length > 0 ? 1 : 0;
  for (const { resource } of holds) bits |= 2 << (resource % 30);
  return bits;
}
