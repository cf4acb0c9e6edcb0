import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { Random } from '../../../src/solvers/random.js';
import { Energy } from '../../../src/solvers/shop/annealing/energy.js';
import { TreeAnnealer } from '../../../src/solvers/shop/annealing/tree-annealer.js';
import { fitsGraph, layoutFor } from '../../../src/solvers/shop/graph/fit.js';
import { ShopGraph } from '../../../src/solvers/shop/graph/graph.js';
import { nodes } from '../../../src/solvers/shop/graph/nodes.js';
import { emptySelection, scheduleOf } from '../../../src/solvers/shop/graph/selection.js';
import { Window } from '../../../src/solvers/shop/graph/window.js';
import { randomSelection } from '../../../src/solvers/shop/start/first-selection.js';
import { scanEarlier, scanLater, scanToBack, scanToFront } from '../../../src/solvers/shop/tabu/block-moves.js';
import { fillIn, withoutFillers } from '../../../src/solvers/shop/tabu/fillers.js';
import { SoftSweeps } from '../../../src/solvers/shop/tabu/soft-sweeps.js';
import { TabuWalk } from '../../../src/solvers/shop/tabu/walk.js';
import { findViolations } from '../../../src/verify/violations.js';
import { detailsFor, timedShop } from '../../support/timed-shops.js';

const SHOPS = Number(process.env.PROPERTY_RUNS ?? 60);
const { end, tail, order, position, jobPrevious, jobNext, machinePrevious, machineNext, machineOf, duration } = nodes;

/** Calls `check` with a graph that holds a random selection, for each shop that fits. */
function forEachGraph(detailsOf, options, check) {
  let fitting = 0;
  for (let seed = 0; seed < SHOPS; seed++) {
    const { instance } = compile(timedShop(seed, detailsOf(seed), options));
    if (!fitsGraph(instance)) continue;
    const graph = new ShopGraph(layoutFor(instance));
    const random = new Random(seed);
    graph.load(randomSelection(graph.layout, random));
    check(graph, random, `seed ${seed}`);
    fitting++;
  }
  expect(fitting).toBeGreaterThan(0.8 * SHOPS);
}

const innerOf = (graph, array) => Array.from(graph.layout.inner, (node) => array[node]).join();

/** The order is topological, and the ends are those of the schedule, which breaks no rule but being too late. */
function expectSound(graph, note) {
  const { layout } = graph;
  const isSorted = (node) => Math.max(position[jobPrevious[node]], position[machinePrevious[node]]) < position[node];
  expect(order.subarray(0, graph.size).every(isSorted), note).toBe(true);
  const selection = emptySelection(layout);
  graph.save(selection);
  const schedule = scheduleOf(layout, selection);
  const agrees = (time, operation) => layout.settled.has(operation) || time === end[operation];
  expect(schedule.end.every(agrees), note).toBe(true);
  const isOnTime = layout.sinkDeadline.every((deadline, sink) => graph.completion(sink) <= deadline);
  const codes = findViolations(layout.instance, schedule).map(({ code }) => code);
  expect(isOnTime ? codes : codes.filter((code) => !/deadline|pin/i.test(code)), note).toEqual([]);
  expect(codes.length === 0, note).toBe(isOnTime);
  return { selection, schedule };
}

describe('the graph', () => {
  it('has the ends and tails of a fresh one after every tabu move', () => {
    forEachGraph(detailsFor, {}, (graph, random, note) => {
      const walk = new TabuWalk(graph, { consider: () => false }, random);
      walk.begin(new Window(graph));
      for (let move = 0; move < 25; move++) {
        walk.run(1);
        const paths = [innerOf(graph, end), innerOf(graph, tail)];
        graph.load(expectSound(graph, note).selection);
        expect([innerOf(graph, end), innerOf(graph, tail)], note).toEqual(paths);
      }
    });
  });

  it('has the ends and the score of its schedule after annealing moves, kept or undone', () => {
    forEachGraph(detailsFor, { objective: 'weightedLateness' }, (graph, random, note) => {
      const energy = new Energy(graph, 10);
      const annealer = new TreeAnnealer(graph, energy, { random, offerLater() {}, reportResisting() {} });
      annealer.begin();
      for (let round = 0; round < 15; round++) {
        annealer.run(20, 0.3);
        const { schedule } = expectSound(graph, note);
        energy.evaluate();
        expect(energy.score(), note).toBe(scoreOf(graph.layout.instance, schedule));
      }
    });
  });

  it('knows the longest path of the whole from a window that was searched alone', () => {
    const withoutCalendars = (seed) => detailsFor(seed).filter((detail) => !/downtime|helpers/.test(detail));
    forEachGraph(withoutCalendars, { jobCount: 8 }, (graph, random, note) => {
      const whole = new Window(graph);
      whole.sortByTime(whole.length());
      const window = new Window(graph, 8, graph.size - 8);
      const walk = new TabuWalk(graph, { consider: () => false }, random);
      walk.begin(window);
      walk.run(20);
      const length = window.length();
      graph.updateEnds(0, graph.size);
      graph.updateTails(0, graph.size);
      expectSound(graph, note);
      expect(window.length(), note).toBe(length);
    });
  });

  it('has tails that give the latest starts over breaks', () => {
    forEachGraph(
      (seed) => [...detailsFor(seed), 'downtime'],
      {},
      (graph, _, note) => {
        const { calendars } = graph;
        const { jobSink, sinkJob } = graph.layout;
        const target = (calendars.target = new Window(graph).length());
        graph.updateTails(0, graph.size);
        const lengthIfReady = (node, time) => {
          graph.updateEnds(0, position[node]);
          end[node] = calendars.finish(node, time);
          graph.updateEnds(position[node] + 1, graph.size);
          return Math.max(end[node], ...sinkJob.map((_, sink) => end[jobPrevious[jobSink + sink]]));
        };
        for (let operation = 0; operation < graph.operationCount; operation++) {
          expect(lengthIfReady(operation, target - tail[operation]), note).toBeLessThanOrEqual(target);
          expect(lengthIfReady(operation, target - tail[operation] + 1), note).toBeGreaterThan(target);
        }
      },
    );
  });
});

it('estimates each move within a block as the longest path through the operations that it reorders', () => {
  const plain = (seed) => detailsFor(seed).filter((detail) => !/downtime|helpers/.test(detail));
  let checked = 0;
  forEachGraph(plain, {}, (graph, _, note) => {
    const { machineSource, machineSink } = graph.layout;
    const machine = machineOf[machineSource + 1];
    const line = [machineSource + machine];
    while (line.at(-1) !== machineSink + machine) line.push(machineNext[line.at(-1)]);
    if (line.length < 5) return;
    const expectEstimate = (estimate, operation, other) => {
      const [from, to] = [line.indexOf(operation), line.indexOf(other)];
      const moved = line.toSpliced(from, 1).toSpliced(to, 0, operation);
      const [first, last] = [Math.min(from, to), Math.max(from, to)];
      const setupBefore = (place) => graph.setups.between(machine, moved[place - 1], moved[place]);
      let time = end[moved[first - 1]];
      let longest = 0;
      for (let place = first; place <= last; place++) {
        time = Math.max(time + setupBefore(place), end[jobPrevious[moved[place]]]) + duration[moved[place]];
        longest = Math.max(longest, time + tail[jobNext[moved[place]]]);
      }
      expect(estimate, note).toBe(Math.max(longest, time + setupBefore(last + 1) + tail[moved[last + 1]]));
      checked++;
    };
    const choice = { estimate: 1e8, proposeLater: expectEstimate, proposeEarlier: expectEstimate };
    const [first, last] = [line[1], line.at(-2)];
    scanLater(graph, choice, first, last, 1e8);
    scanEarlier(graph, choice, last, first, 1e8);
    scanToBack(graph, choice, first, last);
    scanToFront(graph, choice, first, last);
  });
  expect(checked).toBeGreaterThan(2 * SHOPS);
});

describe('soft sweeps', () => {
  const detailsOf = (seed) => detailsFor(seed).filter((detail) => /lags|networks|after|windows|progress/.test(detail));
  /** At this mean work, times are not scaled, and so not rounded. */
  const UNSCALED = 4000;

  it('keep the order topological, however hot and soft', () => {
    forEachGraph(detailsOf, {}, (graph, random, note) => {
      expect(SoftSweeps.fit(graph), note).toBe(true);
      const before = innerOf(graph, machineNext);
      const sweeps = new SoftSweeps(graph, 10, random);
      sweeps.tune(0.5, 2);
      for (let run = 0; run < 5; run++) {
        sweeps.run();
        graph.load(sweeps.save(emptySelection(graph.layout)));
        expectSound(graph, note);
      }
      expect(innerOf(graph, machineNext), note).not.toBe(before);
    });
  });

  it('judge swaps exactly: with hard maxima and no heat, the length computed afresh never rises', () => {
    let gains = 0;
    forEachGraph(detailsOf, { jobCount: 10, machineCount: 6 }, (graph, random, note) => {
      const whole = new Window(graph);
      const sweeps = new SoftSweeps(graph, UNSCALED, random);
      sweeps.tune(1e-9, 0);
      for (let run = 0; run < 8; run++) {
        const before = whole.length();
        sweeps.run();
        graph.load(sweeps.save(emptySelection(graph.layout)));
        expect(whole.length(), note).toBeLessThanOrEqual(before);
        gains += Number(whole.length() < before);
      }
    });
    expect(gains).toBeGreaterThan(SHOPS);
  });
});

it('fills a job that was left out into a sound graph', () => {
  const detailsOf = (seed) => detailsFor(seed).filter((detail) => /lags|windows|progress/.test(detail));
  forEachGraph(detailsOf, {}, ({ layout }, random, note) => {
    const { job } = layout.instance.operations;
    const fillers = [...job.keys()].filter((at) => job[at] === 2 && layout.modeMachine[layout.modeStart[at]] >= 0);
    const graph = new ShopGraph(withoutFillers(layout, fillers));
    graph.load(randomSelection(graph.layout, random));
    expect([...fillIn(graph, layout, fillers, new Window(graph).length())]).toHaveLength(fillers.length);
    const [ends, filled] = [innerOf(graph, end), emptySelection(layout)];
    graph.save(filled);
    const full = new ShopGraph(layout);
    full.load(filled);
    expectSound(full, note);
    expect(innerOf(full, end), note).toBe(ends);
  });
});
