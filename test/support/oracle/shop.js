// The oracle's own reading of a wire problem, in whole steps. It uses nothing from src.

const DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86_400 };
export const gcd = (a, b) => (b === 0 ? Math.abs(a) : gcd(b, a % b));
const secondsOf = (time) => Number(time.slice(0, 2)) * 3600 + Number(time.slice(3)) * 60;

/** `cuts` divides the problem's step further. The horizon lets each operation wait `waitDays` for its shift. */
export function readShop(problem, { cuts = 1, waitDays = 7 } = {}) {
  if (/At":|"timeZone"|"closed"/.test(JSON.stringify(problem))) throw new Error('The oracle knows no dates or zones.');
  const lots = problem.jobs.reduce((all, { transferLots: k = 1 }) => (all * k) / gcd(all, k), 1);
  const quanta = problem.clock ? SECONDS[problem.clock.unit] : 1000;
  const fine = (time) => Math.round(time * quanta) * lots;
  // A first reading only finds the step.
  let step = quanta * lots;
  assemble(problem, (time, parts = 1) => {
    if (Number.isFinite(time)) step = gcd(step, fine(time) / parts);
    return time;
  });
  const shop = assemble(problem, (time) => (fine(time) / step) * cuts, waitDays);
  if (shop.horizon > 200_000) throw new Error('The problem has too many steps for the oracle.');
  return { ...shop, stepsPerUnit: (quanta * lots * cuts) / step };
}

function assemble(problem, steps, waitDays = 0) {
  const marks = [0];
  const mark = (time) => (time === undefined ? undefined : marks[marks.push(steps(time)) - 1]);
  const spans = (windows = []) => windows.map((each) => ({ ...each, start: steps(each.start), end: mark(each.end) }));
  const within = (time) => (window) => window.start <= time && time < window.end;
  const opening = ({ downtime, calendar }) => {
    const closed = spans(downtime);
    const onShift = calendar === undefined ? () => true : shiftsOf(problem, calendar, steps);
    return (time) => onShift(time) && !closed.some(within(time));
  };

  let longestSetup = 0;
  const machines = problem.machines.map((machine) => {
    const { initial, changes = [], default: fallback = 0 } = machine.setups ?? {};
    const lengths = [...changes.map(({ duration }) => steps(duration)), steps(fallback)];
    longestSetup = Math.max(longestSetup, ...lengths);
    const change = (from, to) => {
      const listed = changes.findIndex((each) => each.from === from && each.to === to);
      return listed < 0 && from === to ? 0 : lengths.at(listed);
    };
    const setup = (before, { family }) => (before || initial ? change(before ? before.family : initial, family) : 0);
    return { ...machine, isOpen: opening(machine), setup };
  });
  const resources = (problem.resources ?? []).map((resource) => {
    const windows = spans(resource.capacities);
    const capacityAt = (time) => (windows.find(within(time)) ?? resource).capacity;
    return { id: resource.id, isOpen: opening(resource), capacityAt };
  });

  const jobs = problem.jobs.map((job, index) => ({
    ...{ weight: 1, earlinessWeight: 1, transferLots: 1, routing: 'sequence', ...job, index },
    release: Math.max(0, mark(job.release ?? 0)),
    due: mark(job.due),
    deadline: steps(job.deadline ?? Infinity),
    cost: job.cost?.map(({ time, cost }) => ({ time: steps(time), cost })),
  }));
  for (const job of jobs) {
    job.operations = job.operations.map((operation, position) => {
      const amounts = resources.map(({ id }) =>
        (operation.needs ?? []).reduce((sum, need) => sum + (need.resource === id ? need.amount : 0), 0),
      );
      const parts = job.operations.length > 1 ? job.transferLots : 1;
      const modes = modesOf(operation, machines).map(({ machine, duration }) => {
        const holders = [machine ?? [], resources.filter((_, index) => amounts[index] > 0)].flat();
        return { machine, duration: steps(duration, parts), isOpen: (time) => holders.every((h) => h.isOpen(time)) };
      });
      const minLag = steps(operation.minLag ?? 0);
      const maxLag = problem.noWait ? minLag : steps(operation.maxLag ?? Infinity);
      const pin = operation.pin && { ...operation.pin, start: mark(operation.pin.start) };
      const defaults = { id: String(position + 1), resumable: true };
      return { ...defaults, ...operation, job, position, amounts, modes, minLag, maxLag, pin };
    });
  }
  const operations = linkOperations(jobs);
  const wait = problem.calendars ? steps((waitDays * SECONDS.day) / SECONDS[problem.clock.unit]) : 0;
  const longest = ({ modes, minLag }) => Math.max(...modes.map((mode) => mode.duration)) + minLag + longestSetup + wait;
  const horizon = operations.reduce((sum, operation) => sum + longest(operation), Math.max(...marks));
  const terms = problem.objectives ?? [{ name: problem.objective ?? 'makespan', weight: 1 }];
  return { problem, machines, resources, jobs, operations, horizon, longestSetup, terms };
}

function modesOf({ machine, workCenter, alternatives, duration }, machines) {
  const centre = workCenter && machines.filter((each) => each.workCenter === workCenter);
  const choices = alternatives ?? centre?.map(({ id }) => ({ machine: id })) ?? [{ machine }];
  return choices.map((choice) => {
    const machine = machines.find(({ id }) => id === choice.machine);
    return { machine, duration: choice.duration ?? duration / (machine?.speed ?? 1) };
  });
}

/** Gives each operation its `predecessors` and the `awaited` operations of earlier jobs, and lists it after both. */
function linkOperations(jobs) {
  const ordered = [];
  const visit = (operation) => {
    if (operation.index !== undefined) return;
    const { job, position, after = [] } = operation;
    const follows = (other) =>
      job.routing === 'sequence' ? other.position === position - 1 : after.includes(other.id);
    operation.predecessors = job.operations.filter(follows);
    operation.awaited = jobs.filter(({ id }) => job.after?.includes(id)).flatMap((other) => other.operations);
    [...operation.predecessors, ...operation.awaited].forEach(visit);
    operation.index = ordered.push(operation) - 1;
  };
  jobs.flatMap((job) => job.operations).forEach(visit);
  return ordered;
}

function shiftsOf({ clock, calendars }, id, steps) {
  const origin = new Date(`${clock.start}Z`);
  const sinceSunday = origin.getUTCDay() * SECONDS.day + ((origin.getTime() / 1000) % SECONDS.day);
  const inSteps = (seconds) => steps(seconds / SECONDS[clock.unit]);
  const week = inSteps(7 * SECONDS.day);
  const shifts = calendars
    .find((calendar) => calendar.id === id)
    .weekly.flatMap(({ days, from, to }) => {
      const length = inSteps((secondsOf(to) - secondsOf(from) + SECONDS.day) % SECONDS.day || SECONDS.day);
      return days.map((day) => [inSteps(DAYS.indexOf(day) * SECONDS.day + secondsOf(from) - sinceSunday), length]);
    });
  return (time) => shifts.some(([start, length]) => (time - start + week) % week < length);
}
