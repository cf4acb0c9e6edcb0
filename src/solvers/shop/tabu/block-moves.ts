import { larger, mayReach, type ShopGraph } from '../graph/graph.js';
import type { MoveChoice } from './move-choice.js';
import { nodes } from '../graph/nodes.js';

const { jobPrevious, jobNext, machinePrevious, machineNext, machineOf, duration, setup, end, tail } = nodes;

/*
 * Insertions within a block of the critical path (Zhang, Li, Guan and Rao's N7), judged by the longest path through the
 * operations that they reorder (Balas and Vazacopoulos). Each scan extends the previous move's sums by one operation,
 * so an estimate takes constant time. A scan stops where the move could close a cycle, or where no longer move can win.
 * `hasSetups === true` compiles to one comparison, where a plain test of a field would not.
 */

/** `operation` goes after each later one, up to `last`. Only estimates up to `limit` are proposed. */
export function scanLater(graph: ShopGraph, choice: MoveChoice, operation: number, last: number, limit: number): void {
  const { hasSetups } = graph;
  const successor = jobNext[operation];
  const jobReady = end[jobPrevious[operation]];
  const jobTail = tail[successor];
  const machine = machineOf[operation];
  let previous = machinePrevious[operation];
  let ready = end[previous];
  let longestExit = 0;
  for (let passed = machineNext[operation]; previous !== last; passed = machineNext[(previous = passed)]) {
    if (mayReach(successor, passed)) return;
    if (hasSetups === true) ready += graph.setups.between(machine, previous, passed);
    ready = (larger(ready, end[jobPrevious[passed]]) + duration[passed]) | 0;
    longestExit = larger(longestExit, (ready + tail[jobNext[passed]]) | 0);
    if (longestExit > choice.estimate || longestExit > limit) return;
    let machineReady = ready;
    let machineTail = tail[machineNext[passed]];
    if (hasSetups === true) {
      machineReady += graph.setups.between(machine, passed, operation);
      machineTail += graph.setups.between(machine, operation, machineNext[passed]);
    }
    const through = (larger(machineReady, jobReady) + duration[operation] + larger(machineTail, jobTail)) | 0;
    if (through <= choice.estimate && through <= limit)
      choice.proposeLater(larger(longestExit, through), operation, passed);
  }
}

/** `operation` goes before each earlier one, down to `first`. */
export function scanEarlier(
  graph: ShopGraph,
  choice: MoveChoice,
  operation: number,
  first: number,
  limit: number,
): void {
  const { hasSetups } = graph;
  const predecessor = jobPrevious[operation];
  const jobReady = end[predecessor];
  const jobTail = tail[jobNext[operation]];
  const machine = machineOf[operation];
  let next = machineNext[operation];
  let rest = tail[next];
  let longestEntry = 0;
  for (let passed = machinePrevious[operation]; next !== first; passed = machinePrevious[(next = passed)]) {
    if (mayReach(passed, predecessor)) return;
    if (hasSetups === true) rest += graph.setups.between(machine, passed, next);
    rest = (larger(rest, tail[jobNext[passed]]) + duration[passed]) | 0;
    longestEntry = larger(longestEntry, (rest + end[jobPrevious[passed]]) | 0);
    if (longestEntry > choice.estimate || longestEntry > limit) return;
    let machineTail = rest;
    let machineReady = end[machinePrevious[passed]];
    if (hasSetups === true) {
      machineTail += graph.setups.between(machine, operation, passed);
      machineReady += graph.setups.between(machine, machinePrevious[passed], operation);
    }
    const through = (larger(machineReady, jobReady) + duration[operation] + larger(machineTail, jobTail)) | 0;
    if (through <= choice.estimate && through <= limit)
      choice.proposeEarlier(larger(longestEntry, through), operation, passed);
  }
}

/** Each operation from two before `last` down to `first` goes after `last`. */
export function scanToBack(graph: ShopGraph, choice: MoveChoice, first: number, last: number): void {
  const { hasSetups, setups } = graph;
  const next = machineNext[last];
  // Over the operations passed: their work, and the longest paths in and out by their jobs.
  let work = duration[last];
  let frontToExit = (work + tail[jobNext[last]]) | 0;
  let entryToBack = (work + end[jobPrevious[last]]) | 0;
  let entryToExit = (frontToExit + end[jobPrevious[last]]) | 0;
  for (let passed = machinePrevious[last]; passed !== first; passed = machinePrevious[passed]) {
    const changeover = hasSetups === true ? setup[machineNext[passed]] : 0;
    work = (work + changeover + duration[passed]) | 0;
    frontToExit = (larger((frontToExit + changeover) | 0, tail[jobNext[passed]]) + duration[passed]) | 0;
    entryToBack = larger(entryToBack, (end[jobPrevious[passed]] + work) | 0);
    entryToExit = larger(entryToExit, (end[jobPrevious[passed]] + frontToExit) | 0);
    if (entryToExit > choice.estimate) return;
    const operation = machinePrevious[passed];
    const successor = jobNext[operation];
    if (mayReach(successor, last)) continue;
    let ready = end[machinePrevious[operation]];
    let machineTail = tail[next];
    if (hasSetups === true) ready += setups.between(machineOf[last], machinePrevious[operation], passed);
    let machineReady = larger((ready + work) | 0, entryToBack);
    if (hasSetups === true) {
      machineReady += setups.between(machineOf[last], last, operation);
      machineTail += setups.between(machineOf[last], operation, next);
    }
    const start = larger(machineReady, end[jobPrevious[operation]]);
    const through = (start + duration[operation] + larger(machineTail, tail[successor])) | 0;
    const estimate = larger(larger(entryToExit, (ready + frontToExit) | 0), through);
    if (estimate <= choice.estimate) choice.proposeLater(estimate, operation, last);
  }
}

/** Each operation from two after `first` up to `last` goes before `first`. */
export function scanToFront(graph: ShopGraph, choice: MoveChoice, first: number, last: number): void {
  const { hasSetups, setups } = graph;
  const previous = machinePrevious[first];
  let work = duration[first];
  let entryToBack = (work + end[jobPrevious[first]]) | 0;
  let frontToExit = (work + tail[jobNext[first]]) | 0;
  let entryToExit = (entryToBack + tail[jobNext[first]]) | 0;
  for (let passed = machineNext[first]; passed !== last; passed = machineNext[passed]) {
    const changeover = hasSetups === true ? setup[passed] : 0;
    work = (work + changeover + duration[passed]) | 0;
    entryToBack = (larger((entryToBack + changeover) | 0, end[jobPrevious[passed]]) + duration[passed]) | 0;
    frontToExit = larger(frontToExit, (tail[jobNext[passed]] + work) | 0);
    entryToExit = larger(entryToExit, (tail[jobNext[passed]] + entryToBack) | 0);
    if (entryToExit > choice.estimate) return;
    const operation = machineNext[passed];
    const predecessor = jobPrevious[operation];
    if (mayReach(first, predecessor)) continue;
    let rest = tail[machineNext[operation]];
    let machineReady = end[previous];
    if (hasSetups === true) rest += setups.between(machineOf[first], passed, machineNext[operation]);
    let machineTail = larger((rest + work) | 0, frontToExit);
    if (hasSetups === true) {
      machineTail += setups.between(machineOf[first], operation, first);
      machineReady += setups.between(machineOf[first], previous, operation);
    }
    const start = larger(machineReady, end[predecessor]);
    const through = (start + duration[operation] + larger(machineTail, tail[jobNext[operation]])) | 0;
    const estimate = larger(larger(entryToExit, (rest + entryToBack) | 0), through);
    if (estimate <= choice.estimate) choice.proposeEarlier(estimate, operation, first);
  }
}
