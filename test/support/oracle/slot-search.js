import { evaluator } from './objective.js';
import { gcd } from './shop.js';

const subsetsOf = (items) => items.reduce((sets, item) => [...sets.map((set) => [...set, item]), ...sets], [[]]);

/** Decides, one slot of time after another, what each machine works on. */
export class SlotSearch {
  best = Infinity;
  seen = new Map();

  constructor(shop) {
    this.shop = shop;
    this.evaluate = evaluator(shop);
    /** Each operation's work, in units of which every mode does a whole number in a slot. */
    this.work = shop.operations.map(({ modes }) =>
      modes.reduce((all, { duration }) => (duration ? (all * duration) / gcd(all, duration) : all), 1),
    );
    this.choices = shop.operations.map(({ modes, resumable }) => {
      const timed = modes.filter((mode) => mode.duration > 0);
      return shop.problem.splitting && resumable ? subsetsOf(timed) : [...timed.map((mode) => [mode]), []];
    });
    const machines = new Map(shop.machines.map((machine) => [machine, { rested: 0 }]));
    this.visit({ time: 0, left: this.work, ends: this.work.map(() => undefined), running: [], machines, setup: 0 });
  }

  visit(state) {
    const { jobs, operations, horizon, problem, terms } = this.shop;
    const { time, left, ends, machines, setup } = state;
    const earliestEnd = ({ index, modes, job }) => {
      const pace = modes.map(({ duration }) => this.work[index] / duration);
      const fastest = problem.splitting ? pace.reduce((sum, each) => sum + each) : Math.max(...pace);
      return ends[index] ?? Math.max(time, job.release) + Math.ceil(left[index] / fastest);
    };
    const from = jobs.map((job) => Math.max(...job.operations.map(earliestEnd)));
    const isDone = ({ operations }) => operations.every(({ index }) => ends[index] !== undefined);
    const to = jobs.map((job) => (isDone(job) ? from[job.index] : job.deadline));
    if (jobs.some((job) => from[job.index] > job.deadline)) return;
    const value = this.evaluate(from, to, setup, [...machines.values()].filter(({ last }) => last).length);
    if (value >= this.best - 1e-9) return;
    if (isDone(this.shop)) return void (this.best = value);
    if (time > horizon) return;

    // Of two states with the same future, the one that has cost less so far is no worse, unless maxima are summed.
    const ages = operations.map(({ index, predecessors, minLag, maxLag }) => {
      const matters = left[index] === this.work[index] && (minLag > 0 || maxLag < Infinity);
      return matters ? predecessors.map((other) => ends[other.index]) : '';
    });
    const modesHeld = operations.map(
      ({ index, resumable, modes }) => resumable || modes.indexOf(state.running[index]?.[0]),
    );
    const machineStates = [...machines].map(([{ setups }, { last, rested }]) =>
      setups ? [last?.index, rested] : !last,
    );
    const key = [time, left, ages, modesHeld, machineStates, terms.length > 1 ? from : ''].join('|');
    if (this.seen.get(key) <= value) return;
    this.seen.set(key, value);
    this.decide(state, 0, { left, ends, running: [], waiting: [], setup });
  }

  /** Chooses what operation `index`, and then each later one, does in the slot. */
  decide(state, index, slot) {
    const { operations, problem } = this.shop;
    if (index === operations.length) return this.close(state, slot);
    const operation = operations[index];
    const { time } = state;
    const { left, ends, running, waiting } = slot;
    const next = (changes) => this.decide(state, index + 1, { ...slot, running: [...running, []], ...changes });
    const { job, predecessors, awaited, minLag, maxLag, pin, resumable } = operation;
    if (ends[index] !== undefined) return next();

    const fresh = left[index] === this.work[index];
    const mustStart = fresh && (pin?.start <= time || predecessors.some((other) => ends[other.index] + maxLag <= time));
    const readiness = [job.release, ...predecessors.map((other) => ends[other.index] + minLag)];
    const ready = Math.max(...readiness, ...awaited.map((other) => ends[other.index]));
    if (!(ready <= time) || (fresh && pin && pin.start !== time)) return mustStart ? undefined : next();

    const suitsPin = (modes) => !fresh || !pin?.machine || modes.some(({ machine }) => machine.id === pin.machine);
    const instant = operation.modes.filter((mode) => mode.duration === 0);
    if (fresh && instant.length > 0 && suitsPin(instant) && (!problem.nonDelay || ready === time)) {
      next({ left: left.with(index, 0), ends: ends.with(index, time) });
    }
    for (const modes of this.choices[index]) {
      if (!resumable && !fresh && modes[0] !== state.running[index][0]) continue;
      if (modes.length === 0) {
        if (!mustStart) next({ waiting: [...waiting, operation] });
        continue;
      }
      const rest = modes.reduce((rest, { duration }) => rest - this.work[index] / duration, left[index]);
      const setup = modes.reduce((sum, mode) => sum + this.setupFor(state, slot, operation, mode), slot.setup);
      if (rest < 0 || setup === Infinity || !suitsPin(modes)) continue;
      const done = rest === 0 ? ends.with(index, time + 1) : ends;
      next({ left: left.with(index, rest), ends: done, running: [...running, modes], setup });
    }
  }

  /** The setup that working in this mode takes; Infinity where the operation cannot. */
  setupFor(state, { running }, operation, mode) {
    const { machine, isOpen } = mode;
    if (!isOpen(state.time) || this.jobIsBusy(operation, running)) return Infinity;
    if (!machine) return 0;
    if (isBusy(machine, running)) return Infinity;
    if (state.running[operation.index]?.includes(mode)) return 0;
    const { last, rested } = state.machines.get(machine);
    return machine.setup(last, operation) <= rested ? machine.setup(last, operation) : Infinity;
  }

  jobIsBusy({ job }, running) {
    return job.routing === 'open' && job.operations.some(({ index }) => running[index]?.length > 0);
  }

  close({ time, machines: before }, { left, ends, running, waiting, setup }) {
    const { resources, operations, problem, longestSetup } = this.shop;
    const held = (resource) => operations.reduce((sum, o) => sum + o.amounts[resource] * running[o.index].length, 0);
    if (resources.some(({ capacityAt }, resource) => held(resource) > capacityAt(time) + 1e-9)) return;
    const isHeldUp = (operation) =>
      this.jobIsBusy(operation, running) || operation.modes.every(({ machine }) => machine && isBusy(machine, running));
    if (problem.nonDelay && !waiting.every(isHeldUp)) return;
    const machines = new Map();
    for (const [machine, { last, rested }] of before) {
      const user = operations.find(({ index }) => running[index].some((mode) => mode.machine === machine));
      const longer = Math.min(rested + (machine.isOpen(time) ? 1 : 0), longestSetup + 1);
      machines.set(machine, user ? { last: user, rested: 0 } : { last, rested: longer });
    }
    this.visit({ time: time + 1, left, ends, running, machines, setup });
  }
}

const isBusy = (machine, running) => running.some((modes) => modes.some((mode) => mode.machine === machine));
