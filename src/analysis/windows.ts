import { OPEN, type Instance } from '../model/instance.js';
import { Memo } from '../model/memo.js';
import { Pace } from './pace.js';

/** What precedences, releases, lags, lots, pins and calendars allow when no operation competes with another. */
export interface EarliestTimes {
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** By job. */
  readonly completion: Float64Array;
  /** The least elapsed time from each operation's end to its job's completion. */
  readonly tail: Float64Array;
  readonly pace: Pace;
}

const known = new Memo<Instance, EarliestTimes>();

export function earliestTimes(instance: Instance): EarliestTimes {
  let times = known.get(instance);
  if (times) return times;
  const { jobs, operations } = instance;
  const [start, end, tail] = [0, 0, 0].map(() => new Float64Array(operations.count));
  times = { start, end, tail, completion: new Float64Array(jobs.count), pace: new Pace(instance) };
  for (let place = 0; place < jobs.count; place++) {
    passForward(instance, jobs.topologicalOrder[place], times);
    addTails(instance, jobs.topologicalOrder[place], times);
  }
  known.set(instance, times);
  return times;
}

function passForward({ jobs, operations, modes }: Instance, job: number, times: EarliestTimes): void {
  const { start, end, completion, pace } = times;
  const { predecessors, minLag, pinStart, modeStart, modeEnd } = operations;
  const lots = jobs.transferLots[job];
  let arrival = jobs.release[job];
  for (let link = jobs.predecessors.start[job]; link < jobs.predecessors.start[job + 1]; link++) {
    arrival = Math.max(arrival, completion[jobs.predecessors.target[link]]);
  }
  let load = 0;
  for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
    let ready = pinStart[operation] > arrival ? pinStart[operation] : arrival;
    let lastLotDone = 0;
    // A mode that takes no time waits for the last lot, so a slower one may start sooner.
    const inLots = lots > 1 && modes.duration.subarray(modeStart[operation], modeEnd[operation]).some(Boolean);
    for (let link = predecessors.start[operation]; link < predecessors.start[operation + 1]; link++) {
      const before = predecessors.target[link];
      ready = Math.max(ready, (inLots ? start[before] + pace.fastest[before] / lots : end[before]) + minLag[operation]);
      lastLotDone = end[before] + minLag[operation] + pace.fastest[operation] / lots;
    }
    pace.earliest(operation, ready, times);
    end[operation] = Math.max(end[operation], lastLotDone);
    completion[job] = Math.max(completion[job], end[operation]);
    load += pace.fastest[operation];
  }
  if (jobs.routing[job] === OPEN) completion[job] = Math.max(completion[job], arrival + load);
}

function addTails({ jobs, operations }: Instance, job: number, { tail, pace }: EarliestTimes): void {
  const { predecessors, minLag } = operations;
  for (let operation = jobs.firstOperation[job + 1] - 1; operation > jobs.firstOperation[job]; operation--) {
    const after = minLag[operation] + pace.fastest[operation] / jobs.transferLots[job] + tail[operation];
    for (let link = predecessors.start[operation]; link < predecessors.start[operation + 1]; link++) {
      tail[predecessors.target[link]] = Math.max(tail[predecessors.target[link]], after);
    }
  }
}

export interface TimeWindows {
  earliestStart: Float64Array;
  /** Ending later delays the earliest completion of the whole, or breaks a deadline or a pin. */
  latestEnd: Float64Array;
  /** How much later it may start; negative where a deadline cannot be met. */
  slack: Float64Array;
}

/** The critical path method's two passes, over calendars. */
export function timeWindows(instance: Instance): TimeWindows {
  const { jobs, operations } = instance;
  const { start, completion, pace } = earliestTimes(instance);
  const { successors, minLag, pinStart } = operations;
  const makespan = completion.reduce((most, time) => Math.max(most, time), 0);
  const latestCompletion = jobs.deadline.map((deadline) => Math.min(deadline, makespan));
  const [latestStart, latestEnd] = [0, 0].map(() => new Float64Array(operations.count));
  for (const job of jobs.topologicalOrder.toReversed()) {
    const lots = jobs.transferLots[job];
    let jobStart = Infinity;
    for (let operation = jobs.firstOperation[job + 1] - 1; operation >= jobs.firstOperation[job]; operation--) {
      let endBy = latestCompletion[job];
      let startBy = Number.isNaN(pinStart[operation]) ? Infinity : pinStart[operation];
      for (let link = successors.start[operation]; link < successors.start[operation + 1]; link++) {
        const next = successors.target[link];
        endBy = Math.min(
          endBy,
          (lots > 1 ? latestEnd[next] - pace.fastest[next] / lots : latestStart[next]) - minLag[next],
        );
        startBy = Math.min(startBy, latestStart[next] - minLag[next] - pace.fastest[operation] / lots);
      }
      latestEnd[operation] = endBy;
      latestStart[operation] = Math.min(startBy, pace.latestStart(operation, endBy));
      jobStart = Math.min(jobStart, latestStart[operation]);
    }
    for (let link = jobs.predecessors.start[job]; link < jobs.predecessors.start[job + 1]; link++) {
      const before = jobs.predecessors.target[link];
      latestCompletion[before] = Math.min(latestCompletion[before], jobStart);
    }
  }
  return { earliestStart: start, latestEnd, slack: latestStart.map((time, operation) => time - start[operation]) };
}
