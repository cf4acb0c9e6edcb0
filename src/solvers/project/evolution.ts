import { emptySchedule, type Schedule } from '../../model/schedule.js';
import type { SolverContext } from '../solver.js';
import { SerialGenerator } from './generator.js';
import { Lists } from './lists.js';
import { Population, type Member } from './population.js';
import { projectOf, type Project } from './project.js';

/** Of the first population's spread. */
const FIRST_SPACING = 0.22;
/** Members for each square root of a millisecond per activity. */
const SIZE_FACTOR = 22;
const MOST_MEMBERS = 500;
const MOST_SHIFTS = 5;

/** A steady-state genetic algorithm on activity lists, in which every child is justified both ways. */
export class Evolution {
  readonly project: Project;
  private readonly generator: SerialGenerator;
  private readonly lists: Lists;
  private readonly population: Population;
  private readonly child: Int32Array;
  private firstSpacing = NaN;
  private shortest = Infinity;

  constructor(private readonly context: SolverContext) {
    this.project = projectOf(context.instance);
    const { count } = this.project;
    this.generator = new SerialGenerator(this.project);
    this.lists = new Lists(this.project, context.random);
    const size = Math.round(SIZE_FACTOR * Math.sqrt(context.budgetMs / count));
    this.population = new Population(Math.max(2, Math.min(MOST_MEMBERS, size)));
    this.child = new Int32Array(count);
  }

  /** Most work left first; `noise` from 0 to 1 blends that rule with chance. */
  seed(noise: number): void {
    const { lists, context } = this;
    const longest = lists.tail.reduce((most, tail) => Math.max(most, tail), 0);
    this.improve(
      lists.byPriority((activity) => noise * longest * context.random.next() - (1 - noise) * lists.tail[activity]),
      true,
    );
  }

  adopt({ start }: Schedule): void {
    // Job starts and ends, and operations that a hint lacks, go as soon as they may.
    this.improve(
      this.lists.byPriority((activity) => start[activity] || 0),
      true,
    );
  }

  /** Takes in what other solvers and threads have found, and tightens the spacing. */
  keepUp(): void {
    const { context, population } = this;
    if (context.score < this.shortest) this.adopt(context.best()!);
    if (population.members.length < population.size) return;
    if (Number.isNaN(this.firstSpacing)) this.firstSpacing = FIRST_SPACING * population.spread();
    population.spacing = this.firstSpacing * (1 - context.progress());
  }

  breed(): void {
    const { population, lists, child, project } = this;
    const { random } = this.context;
    if (population.members.length < population.size) return this.seed(0.2 + 0.8 * random.next());
    const forward = random.next() < 0.5;
    const first = this.pickParent();
    const second = this.pickParent();
    if (forward) lists.cross(first.forwardList, second.forwardList, child);
    else lists.cross(first.backwardList, second.backwardList, child);
    for (let shifts = random.below(MOST_SHIFTS + 1); shifts > 0; shifts--) {
      lists.shift(child, forward ? project.forward : project.backward, forward ? project.backward : project.forward);
    }
    this.improve(child, forward);
  }

  private pickParent(): Member {
    const { members } = this.population;
    const one = members[this.context.random.below(members.length)];
    const other = members[this.context.random.below(members.length)];
    return one.makespan <= other.makespan ? one : other;
  }

  private improve(list: Int32Array, forward: boolean): void {
    const { generator, project, population } = this;
    if (forward) {
      generator.generate(list, project.forward);
      generator.turnAround(list);
    }
    const backwardMakespan = generator.generate(list, project.backward);
    // The last pass seldom gains much after two others.
    if (forward && backwardMakespan > population.worst * 1.01) return;
    generator.turnAround(list);
    const makespan = generator.generate(list, project.forward);
    if (makespan < this.shortest) this.announce(makespan);
    const member = makespan <= population.worst ? population.placeFor(makespan, generator.start) : undefined;
    if (!member) return;
    member.makespan = makespan;
    member.start.set(generator.start);
    generator.orderByStart(list);
    member.forwardList.set(list);
    generator.turnAround(list);
    member.backwardList.set(list);
  }

  private announce(makespan: number): void {
    const { operations, modes } = this.context.instance;
    const schedule = emptySchedule(operations.count);
    for (let operation = 0; operation < operations.count; operation++) {
      schedule.start[operation] = this.generator.start[operation];
      schedule.end[operation] = schedule.start[operation] + operations.minDuration[operation];
      schedule.machine[operation] = modes.machine[operations.modeStart[operation]];
    }
    this.shortest = makespan;
    this.context.offerLater(makespan, () => schedule);
  }
}
