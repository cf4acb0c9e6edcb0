import { evidentClash } from '../analysis/conflicts/evident.js';
import type { Solution } from '../model/schema/solution.js';
import type { Solver } from '../solvers/solver.js';
import { LEADER_DONE, now, RUNNING } from './budget.js';
import { conflictsOf } from './conflicts.js';
import { closerToHint } from './initial.js';
import { theoremFor } from './plan.js';
import type { StopReason } from './portfolio.js';
import { report } from './report/report.js';
import { Session, type SessionSettings } from './session.js';
import { withDefaults } from './settings.js';
import { Team } from './team.js';
import { Turn } from './turn.js';

export interface SolveHooks {
  checkpoint?: Solution;
  /** Called once a search is needed. It starts the other threads on the channel that it is given. */
  recruit?: { channel: string; start(threads: number): void };
  /** Called every few milliseconds of a search. */
  onTurn?: () => void;
}

/** A rule is a first construction, so it may overrun the time limit, but not without end. */
const RULE_OVERRUN_MS = 10_000;
/** Helper threads stop within a slice, and then verify their last schedule. */
const farewellMs = (operations: number) => 40 + operations / 250;

/** Leads a solve from a validated request to its answer. */
export function lead(session: Session, hooks: SolveHooks = {}): Solution {
  const { instance, incumbent, named } = session;
  session.adoptStartingPoints(hooks.checkpoint);
  const evident = incumbent.schedule ? undefined : evidentClash(instance);
  if (evident) {
    incumbent.record({ type: 'infeasible', jobs: evident.jobs, source: 'conflict-check' });
    return report(session, 'proved', conflictsOf(session, evident));
  }
  const rule = ruleFor(session);
  let stopReason = rule && applyRule(session, rule, session.budget.settings.searchMs + RULE_OVERRUN_MS);
  if (!incumbent.proved) session.raiseStaticBounds();
  if (!incumbent.proved && !(rule && named)) stopReason = search(session, hooks);
  if (session.hint && incumbent.schedule && !(rule && named)) {
    const stable = closerToHint(instance, incumbent.schedule, session.hint);
    if (stable !== incumbent.schedule) incumbent.replace(stable, 'stabilise');
  }
  return report(session, incumbent.proved ? 'proved' : stopReason!, conflictsOf(session, undefined));
}

/** The answer that `lead` would give, if a rule settles the request within `mostMs`. */
export function answerAtOnce(session: Session, mostMs: number): Solution | undefined {
  const { incumbent, named, hint } = session;
  const rule = hint ? undefined : ruleFor(session);
  if (!rule || applyRule(session, rule, mostMs) !== 'finished' || !incumbent.schedule) return undefined;
  if (!incumbent.proved) session.raiseStaticBounds();
  if (incumbent.defects.size > 0 || !(incumbent.proved || named)) return undefined;
  return report(session, incumbent.proved ? 'proved' : 'finished', []);
}

function ruleFor({ named, instance }: Session): Solver | undefined {
  if (!named) return theoremFor(instance);
  return named.role === 'rule' ? named : undefined;
}

function applyRule(session: Session, rule: Solver, mostMs: number): StopReason {
  const { budget } = session;
  const turn = new Turn(rule, session, { thread: 0, threads: 1, memoryBudgetBytes: session.memoryBudgetBytes });
  for (turn.advance(); !turn.done; turn.advance()) {
    if (budget.interrupted()) return 'canceled';
    if (budget.elapsedMs() > mostMs) return 'timeLimit';
  }
  if (turn.refusal) throw turn.refusal;
  return turn.memoryLimited ? 'memoryLimit' : 'finished';
}

function search(session: Session, { recruit, onTurn }: SolveHooks): StopReason {
  const { stopFlag } = session.budget.settings;
  if (recruit && session.threads > 1) session.team = new Team(recruit.channel, session.incumbent, true);
  try {
    recruit?.start(session.threads);
    const portfolio = session.portfolio(0);
    const stopReason = portfolio.run(onTurn);
    if (stopFlag && session.team) Atomics.compareExchange(stopFlag, 0, RUNNING, LEADER_DONE);
    if (stopReason !== 'proved') session.team?.awaitOthers(farewellMs(session.instance.operations.count));
    const refusal = portfolio.turns.find((turn) => turn.refusal)?.refusal;
    if (refusal && stopReason === 'finished' && !session.incumbent.schedule) throw refusal;
    return stopReason;
  } finally {
    session.team?.leave();
  }
}

/** Searches beside the leader, on a thread of its own, until the leader is done. */
export function assist(session: Session, channel: string, thread: number): void {
  const team = (session.team = new Team(channel, session.incumbent, false));
  try {
    // The leader's first news holds the bounds and any starting schedule.
    while (session.incumbent.bound === -Infinity && !session.budget.spent()) team.idle();
    if (!session.budget.spent()) session.portfolio(thread).run();
  } finally {
    team.leave();
  }
}

/** Solves on the calling thread, and blocks it meanwhile. A defect is thrown, not survived: this is for tests and tools. */
export function solveHere(request: unknown, settings: Partial<SessionSettings> = {}): Solution {
  const runner = withDefaults({ cores: 1 });
  const session = new Session(request, { lane: 'run', runner, startedAt: (settings.clock ?? now)(), ...settings });
  const solution = lead(session);
  if (session.incumbent.defects.size > 0) throw new Error([...session.incumbent.defects].join('\n'));
  return solution;
}
