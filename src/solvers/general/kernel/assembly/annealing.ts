import { shapeEnergy } from './energy';
import { exchangeJobs, shiftJob, shiftRest } from './job-moves';
import { commitOrder, length, order, sortByStart, spend, touch, work } from './list';
import { crossMachines, exchange, joinFamily, jump, pass, passInRun, reassign } from './operation-moves';
import { pickNode, updatePressure } from './pressure';
import { uniform } from './random';
import { Node, shop, unset } from './shop';
import { accept, price, reject, retime, score } from './trial';
import { DELAY_SLOPE, EMPHASIS, FADING, FEW_LATE, LEAST_YIELD, LOAD_SLOPE, ROUND } from './tuning';

/** What drawing a move costs, and pricing and undoing one, in nodes timed. */
const DRAWING: f64 = 2;
const UNDOING: f64 = 8;
/** What is left of a move's record after each round. */
const MEMORY = 0.97;

/** A move, drawn the more often the more it has lately changed for its effort. */
class Move {
  gain: f64 = 0;
  effort: f64 = 0;
  tries: f64 = 0;
  threshold: f64 = 0;

  constructor(public edit: (node: Node) => bool) {}
}

const moves: StaticArray<Move> = [
  new Move(pass),
  new Move(jump),
  new Move(reassign),
  new Move(exchange),
  new Move(joinFamily),
  new Move(crossMachines),
  new Move(passInRun),
  new Move(shiftJob),
  new Move(shiftRest),
  new Move(exchangeJobs),
];

/** The best plan since the start: by node, five numbers (its start, end, mode, person and setup's start). */
export let best: StaticArray<i32> = unset<StaticArray<i32>>();
export let bestScore: f64 = Infinity;
let roundEnd: f64 = 0;

/** The list must be in order, with its modes assigned. False where that breaks a hard limit. */
export function start(): bool {
  if (!best) best = new StaticArray<i32>(5 * shop.nodes.length);
  for (let job = 0; job < shop.jobs.length; job++) shop.jobs[job].emphasis = 0;
  touch(0);
  touch(length - 1);
  commitOrder();
  keepBatchesApart();
  if (!retime(Infinity)) return false;
  roundEnd = 0;
  forgetBest();
  return true;
}

/**
 * Simulated annealing for so much work, in nodes timed. `slope` scales what is added to the score to guide it, `stress` the
 * emphasis on late jobs, and `ramp` is a width in ticks. Gives the number of moves.
 */
export function advance(amount: f64, temperature: f64, slope: f64, stress: f64, ramp: f64): i32 {
  let count = 0;
  for (const goal = work + amount; work < goal;) {
    if (work >= roundEnd) beginRound(slope, stress, ramp);
    const ticket = uniform() * moves[moves.length - 1].threshold;
    let index = 0;
    while (moves[index].threshold < ticket) index++;
    if (attempt(moves[index], temperature)) count++;
  }
  return count;
}

function attempt(move: Move, temperature: f64): bool {
  const before = work;
  const isEdited = move.edit(pickNode());
  spend(isEdited ? DRAWING + UNDOING : DRAWING);
  if (isEdited) {
    const allowance = -temperature * Mathf.log(<f32>(1 - uniform()));
    const change = price(allowance);
    if (change <= allowance) {
      accept();
      move.gain += min(abs(change) / temperature, 4);
      remember();
    } else reject();
  }
  move.tries++;
  move.effort += work - before;
  return isEdited;
}

/** The present plan becomes the best. */
export function forgetBest(): void {
  bestScore = Infinity;
  remember();
}

/** For tests: whether timing and pricing the whole list changes anything that the edits have left. */
export function differsAfresh(): bool {
  touch(0);
  touch(length - 1);
  let differs = !(abs(price(Infinity, true)) < 1e-6);
  for (let place = 0; place < length; place++)
    differs =
      differs || order[place].start !== order[place].settledStart || order[place].end !== order[place].settledEnd;
  reject();
  return differs;
}

function remember(): void {
  if (score >= bestScore - 1e-12 * abs(score)) return;
  bestScore = score;
  for (let place = 0; place < length; place++) {
    const node = order[place];
    const member = node.member;
    const at = 5 * node.index;
    best[at] = node.start;
    best[at + 1] = node.end;
    best[at + 2] = node.mode.index;
    best[at + 3] = member ? member.resource : -1;
    best[at + 4] = node.setupStart;
  }
  spend(<f64>length / 6);
}

function beginRound(slope: f64, stress: f64, ramp: f64): void {
  shapeEnergy(DELAY_SLOPE * slope, LOAD_SLOPE * slope, ramp);
  emphasise(stress);
  keepBatchesApart();
  retime(Infinity);
  // Sorting only makes operations start earlier, but for crews and stocks. Where those lose by it, the old order stays.
  sortByStart();
  keepBatchesApart();
  if (!retime(1e-9 * abs(score))) keepBatchesApart();
  remember();
  updatePressure(DELAY_SLOPE * slope);
  shareOutEffort();
  roundEnd = work + ROUND * <f64>length;
}

/** Two batches that have come to be neighbours in the list stay two. */
function keepBatchesApart(): void {
  for (let place = 1; place < length; place++)
    order[place].apartFrom = order[place].start === order[place - 1].start ? null : order[place - 1];
}

/**
 * Makes one late job after another count for more for a while, as guided local search does (Voudouris and Tsang). The
 * job is then rescued at the expense of others, which get their turn, until one of them finds room.
 */
function emphasise(stress: f64): void {
  const jobs = shop.jobs;
  let total: f64 = 0;
  let drawn = jobs[0];
  let lateCount = 0;
  for (let at = 0; at < jobs.length; at++) {
    const job = jobs[at];
    const loss = job.costAt(job.last.end) - job.completionRate * <f64>job.last.end;
    job.emphasis *= FADING;
    if (loss > 0) lateCount++;
    if (loss > 0 && uniform() * (total += loss) < loss) drawn = job;
  }
  if (total > 0) drawn.emphasis += (EMPHASIS * stress) / max(1, <f64>lateCount / FEW_LATE) ** 2;
}

function shareOutEffort(): void {
  let most: f64 = 1e-9;
  for (let at = 0; at < moves.length; at++) most = max(most, moves[at].gain / (moves[at].effort + 1));
  for (let at = 0, sum: f64 = 0; at < moves.length; at++) {
    const move = moves[at];
    // A move that seldom finds anything to do is cheap, but must not be drawn all the time for that.
    const effort = max(move.effort, DRAWING * UNDOING * move.tries) + 100;
    sum += ((move.gain / (move.effort + 1) + LEAST_YIELD * most) * (move.tries + 1)) / effort;
    move.threshold = sum;
    move.gain *= MEMORY;
    move.effort *= MEMORY;
    move.tries *= MEMORY;
  }
}
