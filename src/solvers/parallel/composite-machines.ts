import type { Instance } from '../../model/instance.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { orderByFalling } from '../support/sort.js';
import { bankReleasedTogether, speedsOf, type Bank } from './bank.js';
import { longestFirst } from './lpt.js';

/** A stretch of one machine's time; of speed 0 where it is nobody's. */
interface Stretch {
  readonly machine: number;
  readonly speed: number;
  readonly start: number;
  readonly end: number;
}

/** Stretches that follow one another from the origin to the makespan, so that a job can use them all. */
interface Composite {
  readonly stretches: readonly Stretch[];
  readonly capacity: number;
}

export const compositeMachines = defineRule({
  id: 'composite-machines',
  classes: ['Q|pmtn|Cmax'],
  method: 'Each job takes the start of one machine and the end of a slower one; what is left of the two becomes one.',
  guarantee: 'Optimal.',
  cost: 'O(n log n + nm)',
  plan(instance) {
    const bank = instance.features.has('preemption') ? bankReleasedTogether(instance, 'PQ', ['preemption']) : undefined;
    return bank && wantsMakespan(instance) ? () => optimal(compose(instance, bank)) : undefined;
  },
});

/** Gonzalez and Sahni (1978). The makespan is the largest time that the k longest jobs need on the k fastest machines. */
function compose(instance: Instance, bank: Bank): Schedule {
  const { duration, origin } = bank;
  const order = longestFirst(bank);
  const speeds = speedsOf(instance, bank);
  const lanes = orderByFalling(speeds);
  let length = 0;
  for (let place = 0, work = 0, speed = 0; place < order.length; place++) {
    if (place < lanes.length) speed += speeds[lanes[place]];
    length = Math.max(length, (work += duration[order[place]]) / speed);
  }
  const whole = (machine: number, speed: number) => compositeOf([{ machine, speed, start: 0, end: length }]);
  const idle = whole(-1, 0);
  const composites = Array.from(lanes, (lane) => whole(bank.machines[lane], speeds[lane]));
  const pieces: Piece[] = [];
  for (const operation of order) {
    let place = 0;
    while (place + 1 < composites.length && composites[place + 1].capacity >= duration[operation]) place++;
    const [faster, slower] = [composites[place], composites[place + 1] ?? idle];
    const cut = crossing(faster, slower, duration[operation]);
    for (const { machine, speed, start, end } of [...within(faster, 0, cut), ...within(slower, cut, length)]) {
      if (speed > 0 && end - start > 1e-9)
        pieces.push({ operation, machine, start: origin + start, end: origin + end });
    }
    composites.splice(place, 2, compositeOf([...within(slower, 0, cut), ...within(faster, cut, length)]));
  }
  return scheduleOfPieces(instance, pieces);
}

function compositeOf(stretches: Stretch[]): Composite {
  return { stretches, capacity: stretches.reduce((sum, { speed, start, end }) => sum + speed * (end - start), 0) };
}

function within({ stretches }: Composite, from: number, to: number): Stretch[] {
  const clipped = stretches.map((stretch) => ({
    ...stretch,
    start: Math.max(stretch.start, from),
    end: Math.min(stretch.end, to),
  }));
  return clipped.filter(({ start, end }) => start < end);
}

/** The time at which `first` up to it and `second` from it on do exactly `work`. */
function crossing(first: Composite, second: Composite, work: number): number {
  let missing = work - second.capacity;
  let now = 0;
  for (let one = 0, other = 0; one < first.stretches.length && other < second.stretches.length;) {
    const [ahead, behind] = [first.stretches[one], second.stretches[other]];
    const end = Math.min(ahead.end, behind.end);
    const gain = ahead.speed - behind.speed;
    if (gain * (end - now) >= missing) return now + missing / gain;
    missing -= gain * (end - now);
    now = end;
    if (ahead.end === end) one++;
    if (behind.end === end) other++;
  }
  return now;
}
