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
import { Stage } from './stage.js';
import { Team } from './team.js';
import { Turn } from './turn.js';

export interface SolveHooks {
  checkpoint?: Solution;
  /** Called once a search is needed. It starts the other threads on the channel that it is given. */
  recruit?: { channel: string; start(threads: number): void };
  /** Called every few milliseconds of a search, and before it if there is a schedule to start from. */
  onTurn?: () => void;
  /** Called once the schedule of the answer is certain. */
  onSettled?: () => void;
}

/** A rule is a first construction, so it may overrun the time limit, but not without end. */
const RULE_OVERRUN_MS = 10_000;
/** Helper threads stop within a slice, and then verify their last schedule. A caller who cancels will wait less. */
const farewellMs = (operations: number, reason: StopReason) => 40 + operations / (reason === 'canceled' ? 2500 : 250);
/** Of the time left: what a rank gets while later ones wait. */
const RANK_SHARE = 0.6;
/** Once the later ranks are done, one that is still open is taken up again if this much of the time is left. */
const LEAST_SECOND_ROUND = 0.1;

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
  // The static bounds cannot be interrupted, so what there is by now is made known before them.
  if (incumbent.schedule) (rule && named ? hooks.onSettled : hooks.onTurn)?.();
  if (!incumbent.proved) new Stage(session, { scores: [] }).raiseStaticBounds();
  if (!session.proved && !(rule && named)) stopReason = search(session, hooks);
  if (session.hint && incumbent.schedule && !(rule && named)) {
    const stable = closerToHint(instance, incumbent.schedule, session.hint);
    if (stable !== incumbent.schedule) incumbent.replace(stable, 'stabilise');
  }
  hooks.onSettled?.();
  return report(session, session.proved ? 'proved' : stopReason!, conflictsOf(session, undefined));
}

/** The answer that `lead` would give, if a rule settles the request within `mostMs`. */
export function answerAtOnce(session: Session, mostMs: number): Solution | undefined {
  const { instance, incumbent, named, hint } = session;
  const rule = hint || instance.ranks.length > 1 ? undefined : ruleFor(session);
  if (!rule || applyRule(session, rule, mostMs) !== 'finished' || !incumbent.schedule) return undefined;
  if (!incumbent.proved) new Stage(session, { scores: [] }).raiseStaticBounds();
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

/** Searches rank by rank, each within the scores of those before it. */
function search(session: Session, { recruit, onTurn }: SolveHooks): StopReason {
  const { instance, incumbent, budget } = session;
  if (recruit && session.threads > 1) session.team = new Team(recruit.channel, true);
  try {
    recruit?.start(session.threads);
    let stopReason: StopReason = 'finished';
    for (let rank = incumbent.schedule ? session.openRank() : 0, wasCutShort = false; rank >= 0;) {
      const isLast = rank === instance.ranks.length - 1;
      const reason = searchRank(session, rank, isLast ? 1 : RANK_SHARE, onTurn);
      if (reason !== 'proved') stopReason = reason;
      if (instance.ranks.length === 1 || !incumbent.schedule) return reason;
      if (budget.spent()) return budget.spent()!;
      wasCutShort ||= reason === 'timeLimit' || reason === 'iterationLimit';
      rank = session.openRank(rank + 1);
      if (rank >= 0 || !wasCutShort || budget.progress() > 1 - LEAST_SECOND_ROUND) continue;
      [rank, wasCutShort] = [session.openRank(), false];
    }
    return stopReason;
  } finally {
    const { stopFlag } = budget.settings;
    if (stopFlag && session.team) Atomics.compareExchange(stopFlag, 0, RUNNING, LEADER_DONE);
    session.team?.close();
  }
}

function searchRank(session: Session, rank: number, share: number, onTurn?: () => void): StopReason {
  const { instance, budget, team } = session;
  const scores = rank > 0 ? session.scores.slice(0, rank) : [];
  const stage = new Stage(session, { scores, portion: instance.ranks.length > 1 ? budget.portion(share) : undefined });
  if (rank > 0) {
    stage.incumbent.raiseBound(session.rankBounds[rank] ?? NaN, 'an earlier round');
    stage.raiseStaticBounds();
    session.laterBounds[rank] = { scores, incumbent: stage.incumbent };
  }
  team?.enter(stage);
  const portfolio = stage.portfolio(0);
  const stopReason = portfolio.run(onTurn);
  team?.post({ type: 'stop' });
  if (stopReason !== 'proved') team?.awaitOthers(farewellMs(instance.operations.count, stopReason));
  team?.leaveStage();
  const refusal = portfolio.turns.find((turn) => turn.refusal)?.refusal;
  if (refusal && stopReason === 'finished' && !session.incumbent.schedule) throw refusal;
  return stopReason;
}

/** Searches beside the leader, on a thread of its own, until the leader is done. */
export function assist(session: Session, channel: string, thread: number): void {
  const { instance, budget } = session;
  const team = (session.team = new Team(channel, false));
  try {
    do {
      while (!team.nextStage && !budget.spent()) team.idle();
      if (!team.nextStage) return;
      const stage = new Stage(session, team.nextStage.plan);
      team.enter(stage);
      // The leader's first news holds the bounds and any starting schedule.
      while (!team.isCaughtUp && !team.isStageOver && !budget.spent()) team.idle();
      if (!team.isStageOver && !budget.spent()) stage.portfolio(thread).run();
      team.leaveStage();
    } while (instance.ranks.length > 1 && !budget.spent());
  } finally {
    team.close();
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
