import { NO_MACHINE } from '../../../model/instance.js';
import type { Random } from '../../random.js';
import type { ShopGraph } from '../graph/graph.js';
import { nodes } from '../graph/nodes.js';
import type { Selection } from '../graph/selection.js';

/** A node is the address of its record. Of each pair of fields, the first looks back in time and the second ahead. */
const JOB = 0;
const MACHINE = 2;
/** The soft longest path up to its end, and from its start on. */
const PATH = 4;
const DURATION = 6;
/** The last sweep that timed it. Terminals count as timed in all. */
const SWEPT = 7;
const RECORD_BITS = 3;
const RECORD = 1 << RECORD_BITS;

/** Times are scaled so that a mean operation has this length, as far as 32 bits allow. */
const MEAN_LENGTH = 4000;
const LONGEST_HORIZON = 2 ** 28;
/** The table of what a soft maximum adds has so many entries, and reaches so many times the softness. */
const TABLE_SIZE = 1024;
const TABLE_REACH = 8;
/** Allowances are drawn once, and then used in turn from a random place on. */
const DRAWS = 4096;

/** softness × ln(e^(first / softness) + e^(second / softness)), without a branch. */
function softMax(first: number, second: number, table: Int32Array, shift: number): number {
  const gap = (first - second) | 0;
  const sign = gap >> 31;
  const beyond = ((((gap ^ sign) - sign) >> shift) - (TABLE_SIZE - 1)) | 0;
  return (first - (gap & sign) + table[TABLE_SIZE - 1 + (beyond & (beyond >> 31))]) | 0;
}

/**
 * Annealing for large shops, where countless paths are nearly critical and a tabu search shortens one at a time. A sweep
 * times all operations, forwards and backwards in turn, and on the way tries to swap each with the next on its machine.
 * The paths up to there are fresh and those beyond are untouched, so a swap is judged exactly in constant time. Lengths
 * are soft maxima over all paths, which rewards slack beside the longest too.
 */
export class SoftSweeps {
  private readonly records: Int32Array;
  private readonly holdsMachine: Uint8Array;
  /** The order in which the next sweep takes the nodes, and that in which the last one timed them. */
  private readonly agenda: Int32Array;
  private readonly timed: Int32Array;
  private readonly bucketStart: Int32Array;
  private readonly table = new Int32Array(TABLE_SIZE);
  private shift = 0;
  private readonly draws: Float64Array;
  private readonly allowances = new Int32Array(DRAWS);
  private readonly meanLength: number;
  private sweeps = 0;

  /** A swap must change nothing but the order, and no arc may point back in time. */
  static fit({ hasSetups, isFlexible, calendars, layout }: ShopGraph): boolean {
    return !hasSetups && !isFlexible && !calendars && layout.inner.every((node) => layout.fixedTime[node] >= 0);
  }

  /** Takes up the selection in the graph. `meanWork` is in grains. */
  constructor(
    { size, layout }: ShopGraph,
    meanWork: number,
    private readonly random: Random,
  ) {
    const { jobPrevious, jobNext, machinePrevious, machineNext, machineOf, duration, end, tail, position } = nodes;
    const scale = Math.min(MEAN_LENGTH / meanWork, (LONGEST_HORIZON * layout.grain) / layout.horizon);
    this.meanLength = scale * meanWork;
    const records = (this.records = new Int32Array(RECORD * layout.nodeCount));
    this.holdsMachine = new Uint8Array(layout.nodeCount);
    for (let node = 0; node < layout.nodeCount; node++) {
      const at = RECORD * node;
      records[at + JOB] = RECORD * jobPrevious[node];
      records[at + JOB + 1] = RECORD * jobNext[node];
      records[at + MACHINE] = RECORD * machinePrevious[node];
      records[at + MACHINE + 1] = RECORD * machineNext[node];
      records[at + PATH] = scale * end[node];
      records[at + PATH + 1] = scale * tail[node];
      records[at + DURATION] = Math.ceil(scale * duration[node]);
      records[at + SWEPT] = position[node] >= 0 && position[node] < size ? 0 : 2 ** 31 - 1;
      this.holdsMachine[node] = Number(machineOf[node] !== NO_MACHINE);
    }
    this.agenda = nodes.order.slice(0, size).map((node) => RECORD * node);
    this.timed = this.agenda.slice();
    this.bucketStart = new Int32Array(size + 1);
    this.draws = new Float64Array(DRAWS).map(() => -Math.log(1 - random.next()));
  }

  /** Both are in mean operations. */
  tune(softness: number, temperature: number): void {
    const { table, allowances, draws, meanLength } = this;
    const width = softness * meanLength;
    const shift = (this.shift = Math.max(0, Math.ceil(Math.log2((TABLE_REACH * width) / TABLE_SIZE))));
    for (let entry = 0; entry < TABLE_SIZE - 1; entry++)
      table[entry] = Math.round(width * Math.log1p(Math.exp(-(entry << shift) / width)));
    for (let draw = 0; draw < DRAWS; draw++) allowances[draw] = temperature * meanLength * draws[draw];
  }

  /** One sweep each way. */
  run(): void {
    for (const back of [0, 1]) this.sortAgenda(back, this.sweep(back));
  }

  /** Only after a run. */
  save(selection: Selection): Selection {
    const { timed } = this;
    const { order } = selection;
    for (let place = 0; place < timed.length; place++) order[place] = timed[timed.length - 1 - place] / RECORD;
    return selection;
  }

  /** `back` picks the fields that look behind the sweep. Returns the longest path that it has found. */
  private sweep(back: number): number {
    const { records, agenda, timed, table, shift, allowances, holdsMachine } = this;
    const ahead = 1 - back;
    const sweep = ++this.sweeps;
    let draw = this.random.below(DRAWS);
    let longest = 0;
    for (let index = 0, count = 0; index < agenda.length; index++) {
      const node = agenda[index];
      if (records[node + SWEPT] === sweep) continue;
      const ready = records[records[node + JOB + back] + PATH + back];
      const rest = records[records[node + JOB + ahead] + PATH + ahead];
      const duration = records[node + DURATION];
      let previous = records[node + MACHINE + back];
      let end = (softMax(records[previous + PATH + back], ready, table, shift) + duration) | 0;
      while (holdsMachine[node >> RECORD_BITS] !== 0) {
        const next = records[node + MACHINE + ahead];
        const feeder = records[next + JOB + back];
        // Once all that the next one's job waits for is timed, the swap cannot close a cycle.
        if (records[next + SWEPT] >= sweep || records[feeder + SWEPT] < sweep) break;
        const nextReady = records[feeder + PATH + back];
        const nextRest = records[records[next + JOB + ahead] + PATH + ahead];
        const third = records[next + MACHINE + ahead];
        const throughNext = (softMax(end, nextReady, table, shift) + records[next + PATH + ahead]) | 0;
        const before = softMax((end + rest) | 0, throughNext, table, shift);
        const free = records[previous + PATH + back];
        const nextEnd = (softMax(free, nextReady, table, shift) + records[next + DURATION]) | 0;
        const laterEnd = (softMax(nextEnd, ready, table, shift) + duration) | 0;
        const throughNode = (laterEnd + softMax(rest, records[third + PATH + ahead], table, shift)) | 0;
        const after = softMax((nextEnd + nextRest) | 0, throughNode, table, shift);
        if (((after - before) | 0) > allowances[(draw = (draw + 1) & (DRAWS - 1))]) break;
        records[(records[next + MACHINE + back] = previous) + MACHINE + ahead] = next;
        records[(records[node + MACHINE + back] = next) + MACHINE + ahead] = node;
        records[(records[node + MACHINE + ahead] = third) + MACHINE + back] = node;
        records[next + PATH + back] = nextEnd;
        records[next + SWEPT] = sweep;
        timed[count++] = previous = next;
        end = laterEnd;
      }
      records[node + PATH + back] = end;
      records[node + SWEPT] = sweep;
      timed[count++] = node;
      if (end > longest) longest = end;
    }
    return longest;
  }

  /**
   * The next sweep meets the nodes by their far ends, so that what feeds a neighbour is timed before they might swap. The
   * sort is stable, which keeps the order topological.
   */
  private sortAgenda(back: number, longest: number): void {
    const { records, agenda, timed, bucketStart } = this;
    const scale = (timed.length - 1) / (longest + 1);
    const bucketOf = (node: number) => ((longest - records[node + PATH + back] + records[node + DURATION]) * scale) | 0;
    bucketStart.fill(0);
    for (let index = 0; index < timed.length; index++) bucketStart[bucketOf(timed[index]) + 1]++;
    for (let bucket = 1; bucket < bucketStart.length; bucket++) bucketStart[bucket] += bucketStart[bucket - 1];
    for (let index = timed.length - 1; index >= 0; index--)
      agenda[bucketStart[bucketOf(timed[index])]++] = timed[index];
  }
}
