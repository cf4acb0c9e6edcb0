import { describe, expect, test } from 'vitest';
import { scoreOf } from '../../../src/model/objective.js';
import { Appender } from '../../../src/solvers/general/list/appender.js';
import { Mover } from '../../../src/solvers/general/list/mover.js';
import { Repertoire } from '../../../src/solvers/general/list/repertoire.js';
import { TimedList } from '../../../src/solvers/general/list/timed-list.js';
import { Plan } from '../../../src/solvers/general/plan.js';
import { PlanRecord } from '../../../src/solvers/general/record.js';
import { JobOrderAnnealing } from '../../../src/solvers/general/timetable/job-order-annealing.js';
import { RebuildAnnealing } from '../../../src/solvers/general/timetable/rebuild-annealing.js';
import { findViolations } from '../../../src/verify/violations.js';
import { sample } from '../../support/claims.js';
import { floorProblems } from '../../support/problems.js';
import { dispatched, workshop } from './support.js';

/** Long enough for a list of several blocks. */
const problems = [...sample(floorProblems({ maxOperations: 70, maxJobs: 20 }), 60), workshop(40)];

/** A plan that is held to be valid is, and has the score that is claimed. Gives 1 if there was such a claim. */
function checkClaim(shop, plan, { violation, score }, note) {
  if (violation > 0) return 0;
  expect(findViolations(shop.instance, plan.schedule()), note).toEqual([]);
  expect(score, note).toBeCloseTo(scoreOf(shop.instance, plan.schedule()), 5);
  return 1;
}

/** Every node through the general appender, with no saved frontier, no fast path and no memory of calendars. */
function timedAfresh({ shop, settled, list, appender }) {
  const plan = new Plan(shop).copyFrom(settled);
  const fresh = new Appender(shop, plan, list, 'penalised');
  fresh.hold.set(appender.hold);
  fresh.frontier.reset();
  for (const node of list.order) fresh.append(node);
  return { plan, violation: fresh.fault.reduce((sum, fault) => sum + fault, fresh.stocks?.audit() ?? 0) };
}

describe('after any moves', () => {
  test.each(['penalised', 'kept'])('a list with its ties %s has the times, faults and score of a fresh one', (ties) => {
    let claims = 0;
    for (const problem of problems) {
      const note = JSON.stringify(problem);
      const { shop, costs, plan, violation, random } = dispatched(problem);
      const timed = new TimedList(shop, costs, ties);
      const mover = new Mover(timed, random);
      const repertoire = new Repertoire(mover);
      timed.ledger.penalty = 10 * costs.coarseStep;
      timed.load(plan, violation === 0);
      for (let round = 0; round < 12; round++) {
        mover.pressure.update();
        for (let move = 0; move < 15; move++) repertoire.attempt(mover, costs.coarseStep, random);
        claims += checkClaim(shop, timed.settled, timed.ledger, note);
        // Where ties are kept, a node may keep a delay that is no longer needed.
        if (ties === 'kept') continue;
        const fresh = timedAfresh(timed);
        expect(
          timed.settled.start.every((start, node) => Math.abs(start - fresh.plan.start[node]) < 1e-6),
          note,
        ).toBe(true);
        expect(timed.ledger.violation, note).toBeCloseTo(fresh.violation, 4);
      }
    }
    expect(claims).toBeGreaterThan(150);
  });

  test.each([RebuildAnnealing, JobOrderAnnealing].map((kind) => [kind.name, kind]))(
    'the timetable of %s has the faults and score that the verifier finds',
    (_, Annealing) => {
      let claims = 0;
      for (const problem of problems) {
        const { shop, costs, placer, plan, random } = dispatched(problem);
        const record = new PlanRecord(shop, costs);
        const annealing = new Annealing(placer, costs, random, record);
        annealing.startFrom(plan, 1);
        for (let round = 0; round < 8; round++) {
          record.forget();
          annealing.advance(1500, costs.coarseStep);
          claims += checkClaim(shop, record.plan, record, JSON.stringify(problem));
        }
      }
      expect(claims).toBeGreaterThan(100);
    },
  );
});
