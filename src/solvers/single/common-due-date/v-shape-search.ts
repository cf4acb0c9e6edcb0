import { shapeOf } from '../../../analysis/shape.js';
import { usesOnly } from '../../../model/instance.js';
import type { Random } from '../../random.js';
import type { Solver, Steps } from '../../solver.js';
import { Champion } from '../../support/sequencing/champion.js';
import { accepts } from '../../support/sequencing/moves.js';
import { orderBy } from '../../support/sort.js';
import { EARLY, LATE, MIDDLE, NO_JOB, Partition } from './partition.js';

const MOVES_PER_SLICE = 5000;
/** The last temperature of a cooling, in mean duration × mean weight. */
const COLDEST = 0.02;
const MOST_MOVES_PER_JOB = 5000;

export const vShapeSearch: Solver = {
  id: 'v-shape-search',
  role: 'search',
  classes: ['1|dj=d|Σ(vjEj+wjTj)'],
  method: 'Anneals which jobs end before the common due date; the V shape then fixes their order and times.',
  guarantee: 'A heuristic.',
  cost: 'O(log n) a move.',
  usesInitial: true,
  fits(instance) {
    const { due, release } = instance.jobs;
    return (
      instance.objective.sole === 'earlinessTardiness' &&
      shapeOf(instance).environment === '1' &&
      usesOnly(instance, ['releases', 'permutation']) &&
      due[0] < Infinity &&
      due.every((date, job) => date === due[0] && release[job] === release[0])
    );
  },
  *run(context): Steps {
    const { jobs, operations } = context.instance;
    const champion = new Champion(context, new Partition(context.instance));
    const partition = new Partition(context.instance);
    const byPreference = orderBy(jobs.weight.map((weight, job) => jobs.earlinessWeight[job] / (weight + 1e-9)));
    champion.submit(partition.split(byPreference, jobs.count >> 1));
    const mean = (amounts: Float64Array) => amounts.reduce((sum, amount) => sum + amount) / amounts.length;
    const scale = mean(operations.minDuration) * Math.sqrt(mean(jobs.weight) * mean(jobs.earlinessWeight));
    const hottest = 0.5 * Math.sqrt(jobs.count);

    for (let movesPerJob = 20; ; movesPerJob = Math.min(2 * movesPerJob, MOST_MOVES_PER_JOB)) {
      champion.adopt();
      partition.load(champion.solution);
      const slices = Math.max(2, Math.ceil((movesPerJob * jobs.count) / MOVES_PER_SLICE));
      for (let slice = 0; slice < slices; slice++) {
        const temperature = scale * hottest * (COLDEST / hottest) ** (slice / (slices - 1));
        anneal(partition, champion, temperature, context.random);
        yield MOVES_PER_SLICE;
      }
    }
  },
};

function anneal(partition: Partition, champion: Champion, temperature: number, random: Random): void {
  const { role } = partition;
  // Copying every gain would be quadratic on a long descent.
  const keepsEveryGain = role.length <= 2000;
  for (let move = 0; move < MOVES_PER_SLICE; move++) {
    const job = random.below(role.length);
    if (role[job] === MIDDLE) continue;
    const other = random.below(role.length);
    if (move % 4 === 0) tryMiddle(partition, job, other & 1, temperature, random);
    else trySides(partition, job, role[other] === 1 - role[job] ? other : NO_JOB, temperature, random);
    if (keepsEveryGain) champion.submit(role, partition.score);
  }
  champion.submit(role, partition.score);
}

/** The job changes sides, alone or in exchange for `other`. */
function trySides(partition: Partition, job: number, other: number, temperature: number, random: Random): void {
  const toLate = partition.role[job] === EARLY ? job : other;
  const toEarly = partition.role[job] === EARLY ? other : job;
  const score = partition.propose(toLate, toEarly, toEarly, toLate, partition.middle);
  if (!accepts(score - partition.score, temperature, random)) return;
  if (toLate !== NO_JOB) partition.assign(toLate, LATE, score);
  if (toEarly !== NO_JOB) partition.assign(toEarly, EARLY, score);
}

/** The job becomes the middle one, and the middle one joins `side`. */
function tryMiddle(partition: Partition, job: number, side: number, temperature: number, random: Random): void {
  const { middle } = partition;
  const isEarly = partition.role[job] === EARLY;
  const score = partition.propose(
    isEarly ? job : NO_JOB,
    side === EARLY ? middle : NO_JOB,
    isEarly ? NO_JOB : job,
    side === LATE ? middle : NO_JOB,
    job,
  );
  if (!accepts(score - partition.score, temperature, random)) return;
  partition.assign(middle, side, score);
  partition.assign(job, MIDDLE, score);
}
