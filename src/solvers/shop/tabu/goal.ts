import type { ObjectiveName } from '../../../model/measures.js';
import type { SolverContext } from '../../solver.js';
import type { ShopGraph } from '../graph/graph.js';
import { emptySelection, scheduleOf, type Selection } from '../graph/selection.js';
import { deadlinesOf } from '../graph/layout.js';
import type { Anchors } from './anchors.js';
import { nodes } from '../graph/nodes.js';

const { tail } = nodes;

/** The objectives that are the length of a longest path. */
export const PATH_OBJECTIVES: readonly (ObjectiveName | undefined)[] = [
  'makespan',
  'maxLateness',
  'maxTardiness',
  'anyTardy',
];

/** What is known of a selection whatever the target, in grains. */
export interface Outcome {
  /** Its longest path without the deadlines. */
  readonly value: number;
  /** The most by which it passes a deadline: at most 0 if it is valid. */
  readonly overrun: number;
}

/**
 * Turns the objective and the deadlines into tails after the jobs, and offers the selections that improve. A deadline's tail
 * is the target less the deadline, so a selection is valid and better exactly if no path is longer than the target.
 */
export class Goal {
  /** Of the best selection that it has offered. */
  score = Infinity;
  readonly hasDeadlines: boolean;
  private target: number;
  private leastOverrun = Infinity;
  readonly best: Selection;
  private readonly anchorTimes: Int32Array;
  /** By sink. */
  private readonly delivery: Float64Array;
  private readonly deadline: Float64Array;
  /** In ticks: a path's length less this is a lateness, or the makespan. */
  private readonly offset: number;
  private readonly build = () => scheduleOf(this.graph.layout, this.best, this.anchorTimes);

  constructor(
    private readonly graph: ShopGraph,
    private readonly context: SolverContext,
    private readonly anchors: Anchors | undefined,
  ) {
    const { instance, horizon, grain, sinkDeadline, pastCompletion } = graph.layout;
    const { jobs, objective } = instance;
    // The earliest due date gets a tail of one horizon, so that jobs without one never decide.
    const isMakespan = objective.sole === 'makespan';
    const dues = jobs.due.map((due, job) => due - pastCompletion[job]);
    this.offset = isMakespan ? 0 : horizon + dues.reduce((earliest, due) => Math.min(earliest, due));
    this.delivery = new Float64Array(sinkDeadline.length);
    if (!isMakespan) this.delivery.set(dues.map((due) => Math.max(0, Math.ceil((this.offset - due) / grain))));
    this.deadline = deadlinesOf(graph.layout).map((time) => Math.floor(Math.max(time, -1) / grain));
    this.hasDeadlines = this.deadline.some((time) => time < Infinity);
    // Rounding up can add a grain for each node, changeover, release and tail.
    this.target = Math.ceil(((isMakespan ? 1 : 2) * horizon) / grain) + 2 * graph.size + 2;
    this.best = emptySelection(graph.layout);
    this.anchorTimes = new Int32Array(graph.layout.ties.length);
    this.setTails();
  }

  /** The longest path of such a selection under the present target. */
  lengthOf({ value, overrun }: Outcome): number {
    return Math.max(value, this.target + overrun);
  }

  /** What follows each job's completion, and each operation that has a deadline. */
  tails(): Int32Array {
    const { jobSink } = this.graph.layout;
    return tail.subarray(jobSink, jobSink + this.delivery.length);
  }

  /** Of the selection in the graph. */
  outcome(): Outcome {
    let value = 0;
    let overrun = -Infinity;
    for (let sink = 0; sink < this.delivery.length; sink++) {
      value = Math.max(value, this.graph.completion(sink) + this.delivery[sink]);
      overrun = Math.max(overrun, this.graph.completion(sink) - this.deadline[sink]);
    }
    return { value: this.anchors?.penalised(value) ?? value, overrun };
  }

  /** Offers the selection in the graph, whose longest path is given, if it improves. Says whether tails have changed. */
  consider(length: number): boolean {
    const { graph } = this;
    if (this.anchors?.miss) return false;
    if (length > this.target) {
      if (this.score === Infinity && length - this.target < this.leastOverrun) this.reportOverrun(length - this.target);
      return false;
    }
    const value = this.hasDeadlines ? this.outcome().value : length;
    this.target = value - 1;
    this.score = this.scoreAt(value);
    graph.save(this.best);
    this.anchors?.save(this.anchorTimes);
    this.context.offerLater(this.score, this.build);
    if (!this.hasDeadlines) return false;
    this.setTails();
    graph.updateTails(0, graph.size);
    return true;
  }

  private scoreAt(value: number): number {
    const { grain, instance } = this.graph.layout;
    const measure = value * grain - this.offset;
    if (instance.objective.sole === 'anyTardy') return measure > 0 ? 1 : 0;
    return instance.objective.sole === 'maxTardiness' ? Math.max(measure, 0) : measure;
  }

  private reportOverrun(overrun: number): void {
    this.leastOverrun = overrun;
    const late = this.graph.layout.sinkJob.filter((_, sink) => this.graph.completion(sink) > this.deadline[sink]);
    this.context.reportResisting([...new Set(late)]);
  }

  private setTails(): void {
    const { layout } = this.graph;
    for (let sink = 0; sink < this.delivery.length; sink++) {
      tail[layout.jobSink + sink] = Math.max(this.delivery[sink], this.target - this.deadline[sink]);
    }
  }
}
