const placements = new WeakMap();

/** The first way to do an operation in a mode from `time` on: its start, its end and the steps it works in. */
export function placeFrom(operation, mode, time, horizon) {
  if (!placements.has(mode)) placements.set(mode, []);
  const known = placements.get(mode);
  if (known[time]) return known[time];
  for (let start = time; start <= horizon; start++) {
    if (mode.duration > 0 && !mode.isOpen(start)) continue;
    const worked = [];
    let end = start;
    for (; worked.length < mode.duration && end <= horizon; end++) if (mode.isOpen(end)) worked.push(end);
    if (end > horizon) break;
    if (operation.resumable || end - start === mode.duration) return (known[time] = { start, end, worked });
  }
  return (known[time] = { start: Infinity, end: Infinity, worked: [] });
}

export function afterSetup(machine, time, setup, horizon) {
  for (; setup > 0 && time <= horizon; time++) if (machine.isOpen(time)) setup--;
  return time;
}

export function lotsFlow(giving, taking, lots, lag) {
  for (let lot = 1; lot <= lots; lot++) {
    const done = giving.worked.length > 0 ? giving.worked[(lot * giving.worked.length) / lots - 1] + 1 : giving.end;
    const begun = taking.worked.length > 0 ? taking.worked[((lot - 1) * taking.worked.length) / lots] : taking.start;
    if (begun < done + lag) return false;
  }
  return true;
}

export const runsAt = ({ start, end }, time) => start <= time && time < end;

/** The contract's rule, step by step. */
export function isNonDelay({ operations }, modes, placed) {
  return operations.every(({ index, job, predecessors, awaited, minLag, modes: choices }) => {
    const ready = Math.max(
      job.release,
      ...predecessors.map((other) => placed[other.index].end + minLag),
      ...awaited.map((other) => placed[other.index].end),
    );
    for (let time = ready; time < placed[index].start; time++) {
      if (modes[index].duration === 0) return false;
      const running = operations.filter((other) => runsAt(placed[other.index], time));
      if (job.routing === 'open' && running.some((other) => other.job === job)) continue;
      const busy = ({ machine }) => machine && running.some((other) => modes[other.index].machine === machine);
      if (!choices.every(busy)) return false;
    }
    return true;
  });
}
