import { InputError } from '../errors.js';
import type { Instance, Jobs, Operations } from '../instance.js';
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import type { Problem } from '../schema/problem.js';
import type { Notice } from '../schema/solution.js';
import { TimeScale } from '../time-scale.js';
import { Timelines } from '../timeline.js';
import { AvailabilityReader } from './availability.js';
import { findFeatures, machinesInUse } from './features.js';
import { Findings, quote } from './findings.js';
import { checkFlags } from './flags.js';
import { readJobs } from './jobs.js';
import { lotRefinement } from './lots.js';
import { ModeReader } from './modes.js';
import { amountsByResource, settleNeeds } from './needs.js';
import { buildObjective } from './objective.js';
import { OperationReader } from './operations.js';
import { buildResource, readCapacities } from './resources.js';
import { readSetups, SetupTables } from './setups.js';
import { LARGEST_TIME, Ticks, TimeReader } from './time-reader.js';

export interface Compiled {
  instance: Instance;
  warnings: Notice[];
}

/** Checks a problem that fits the schema, and turns it into an instance. Throws an `InputError` with all its faults. */
export function compile(problem: Problem, limits: Limits = DEFAULT_LIMITS): Compiled {
  const findings = new Findings();
  const draft = readInQuanta(problem, limits, findings);
  findings.throwFaults();
  const instance = toInstance(problem, draft, limits, findings);
  return { instance, warnings: findings.warnings() };
}

/** The step is known only once every time has been read, so the first pass counts in quanta. */
function readInQuanta(problem: Problem, limits: Limits, findings: Findings) {
  const times = new TimeReader(problem.clock, findings);
  const availability = new AvailabilityReader(problem, times, findings);
  const machines = problem.machines.map((machine, index) => ({
    availability: availability.read(machine, `/problem/machines/${index}`),
    setups: machine.setups && readSetups(machine.setups, `/problem/machines/${index}/setups`, times, findings),
  }));
  const resources = (problem.resources ?? []).map((resource, index) => ({
    resource,
    availability: availability.read(resource, `/problem/resources/${index}`),
    capacities: readCapacities(resource, `/problem/resources/${index}`, times, findings),
  }));
  const modeReader = new ModeReader(problem.machines, limits.alternatives, times, findings);
  const jobs = readJobs(problem, times, findings);
  const operationReader = new OperationReader(problem, jobs, modeReader, times, findings);
  const operations = operationReader.read();
  const modes = modeReader.build();
  checkFlags(problem, jobs, operations, modes, findings);
  if (problem.objective && problem.objectives) {
    findings.fault('/problem/objectives', 'conflictingFields', 'Give `objective` or `objectives`, not both.');
  }
  const { familyIndex, longestDuration } = operationReader;
  return { times, availability, machines, resources, jobs, operations, modes, familyIndex, longestDuration };
}

function toInstance(
  problem: Problem,
  draft: ReturnType<typeof readInQuanta>,
  limits: Limits,
  findings: Findings,
): Instance {
  const { times, availability, jobs, modes, longestDuration } = draft;
  const steps = totalLength(jobs, draft.operations, longestDuration) / times.step;
  if (steps > LARGEST_TIME) {
    throw InputError.of(
      'invalid',
      '/problem/jobs',
      'timeTooLarge',
      'The durations add up to too long a time to compute with exactly.',
    );
  }
  const wanted = lotRefinement(jobs, draft.operations, modes, times.step);
  const refinement = wanted !== undefined && steps * wanted <= LARGEST_TIME ? wanted : undefined;
  const ticks = new Ticks(times.step, refinement ?? 1);
  const { minDuration, minLag, maxLag, pinStart, family } = draft.operations;
  ticks.convert(jobs.release, jobs.due, jobs.deadline, modes.duration, minDuration, minLag, maxLag, pinStart);
  for (const curve of jobs.cost) if (curve) ticks.convert(curve.time);

  const timelines = new Timelines(limits.calendarWindows);
  const count = draft.machines.length;
  const inUse = machinesInUse(draft.operations, modes, count);
  const familiesInUse = new Set(family.filter((_, operation) => longestDuration[operation] > 0));
  const tables = new SetupTables(draft.familyIndex, familiesInUse, ticks, limits.setupCells);
  const machines = {
    count,
    id: problem.machines.map(({ id }) => id),
    timeline: Int32Array.from(draft.machines, (machine) =>
      availability.timeline(machine.availability, ticks, timelines),
    ),
    setups: draft.machines.map(({ setups }, machine) =>
      setups && inUse[machine] ? tables.tableFor(setups) : undefined,
    ),
  };
  const amounts = amountsByResource(draft.operations, draft.resources.length);
  draft.resources.forEach(({ resource }, index) => {
    if (amounts[index].length > 0) return;
    findings.warn(
      `/problem/resources/${index}`,
      'unusedResource',
      `No operation needs the resource ${quote(resource.id)}.`,
    );
  });
  const resources = draft.resources.map((source, index) =>
    buildResource(
      source.resource,
      source.capacities,
      amounts[index],
      availability.timeline(source.availability, ticks, timelines),
      ticks,
    ),
  );
  const splitting = problem.splitting ?? false;
  const operations = settleNeeds(draft.operations, {
    modes,
    machineCount: count,
    resources,
    timelines,
    longestDuration,
    splitting,
  });

  const features = findFeatures(problem, { jobs, operations, modes, machines, resources }, inUse);
  const integral = refinement !== undefined && !features.has('preemption') && !features.has('splitting');
  const scale = new TimeScale(times.quantaPerUnit, ticks.of(times.quantaPerUnit), times.clock);
  const objective = buildObjective(problem, { jobs, features, integral, scale }, findings);
  return { jobs, operations, modes, machines, resources, timelines, objective, features, integral, scale };
}

function totalLength(jobs: Jobs, operations: Operations, longestDuration: Float64Array): number {
  const latestRelease = jobs.release.reduce((latest, release) => Math.max(latest, release), 0);
  return longestDuration.reduce(
    (total, duration, operation) => total + duration + operations.minLag[operation],
    latestRelease,
  );
}
