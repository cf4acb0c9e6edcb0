import { Type, type Static } from '@sinclair/typebox';
import { OBJECTIVE_NAMES } from '../measures.js';
import {
  amount,
  dateInput,
  flag,
  identifier,
  instant,
  listOf,
  named,
  number,
  oneOf,
  optional,
  ref,
  text,
} from './common.js';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export const CLOCK_UNITS = ['second', 'minute', 'hour', 'day'] as const;

const windowFields = {
  start: optional(instant('When the window begins. Give this or `startAt`.')),
  end: optional(instant('When the window ends. Give this or `endAt`.')),
  startAt: optional(dateInput('`start` as a date-time, or a date for the start of that day.')),
  endAt: optional(dateInput('`end` as a date-time, or a date for the end of that day.')),
};

export const Downtime = named('Downtime', 'A time in which a machine or resource does not work.', windowFields);

export const CapacityWindow = named('CapacityWindow', "A time in which a resource's capacity differs.", {
  ...windowFields,
  capacity: amount('The capacity within the window.'),
});

export const SetupChange = named('SetupChange', 'The changeover time from one family to another.', {
  from: identifier('The family that the machine last worked on.'),
  to: identifier('The family that it works on next.'),
  duration: amount("The machine's working time that the change takes."),
});

export const Setups = named('Setups', "A machine's changeover times between the families of its operations.", {
  initial: optional(
    identifier('The family it is set up for at time 0. Without one, the first operation needs no setup.'),
  ),
  default: optional(amount('The time between different families where no change is listed. Default 0.')),
  changes: optional(listOf(SetupChange, 'Changes with a time of their own.')),
});

export const Machine = named('Machine', 'Holds one operation at a time.', {
  id: identifier('Unique among machines.'),
  speed: optional(number("Divides an operation's `duration`. Default 1.", { minimum: 1e-6, maximum: 1e6 })),
  workCenter: optional(identifier('The group of interchangeable machines that it belongs to.')),
  calendar: optional(identifier('The id of the calendar whose shifts it works. Default: it always works.')),
  downtime: optional(listOf(Downtime, 'Times in which it does not work.')),
  setups: optional(ref(Setups)),
});

export const Resource = named('Resource', 'A renewable resource, such as operators, tools or power.', {
  id: identifier('Unique among resources.'),
  capacity: amount('How much operations may hold at once.'),
  capacities: optional(
    listOf(CapacityWindow, 'Windows with another capacity. They may not overlap, and never pause work.'),
  ),
  calendar: optional(identifier('The id of the calendar whose shifts it works. Default: it always works.')),
  downtime: optional(listOf(Downtime, 'Times in which it does not work.')),
});

export const Shift = named('Shift', 'Working hours that repeat every week.', {
  days: Type.Array(oneOf(WEEKDAYS, 'A weekday.'), { description: 'The days on which the shift starts.', minItems: 1 }),
  from: text('Local start, `HH:MM`.'),
  to: text('Local end, `HH:MM`. At or before `from`, it is on the next day.'),
});

export const Calendar = named('Calendar', 'A weekly pattern of shifts that follows the local clock.', {
  id: identifier('Unique among calendars.'),
  timeZone: optional(identifier("An IANA time zone. Default: the clock's.")),
  weekly: listOf(Shift, 'The shifts. Shifts that touch are one stretch.'),
  closed: optional(Type.Array(dateInput('A date, `YYYY-MM-DD`.'), { description: 'Dates on which no shift starts.' })),
});

export const Clock = named('Clock', 'Ties the numbers in a problem to real time.', {
  start: dateInput('The date-time that is time 0.'),
  unit: oneOf(CLOCK_UNITS, 'What one unit of time is. A day is 24 hours.'),
  timeZone: optional(identifier('The IANA time zone of local times and of answers. Default UTC.')),
});

export const Alternative = named('Alternative', 'A machine that can do an operation.', {
  machine: identifier("The machine's id."),
  duration: optional(amount("Working time on this machine, not divided by its speed. Default: the operation's.")),
});

export const Need = named('Need', 'What an operation holds of a resource from start to end.', {
  resource: identifier("The resource's id."),
  amount: amount('How much of it.'),
});

export const Pin = named('Pin', 'Fixes an operation in place. Every other rule still holds.', {
  start: optional(instant('When it starts. Give this or `startAt`.')),
  startAt: optional(dateInput('`start` as a date-time.')),
  machine: optional(identifier('Which of its machines does it.')),
});

export const Operation = named('Operation', 'One step of a job.', {
  id: optional(identifier('Unique in its job. Default: its position, from "1".')),
  duration: optional(amount('Working time. May be left out when every alternative has its own.')),
  machine: optional(identifier('The machine that does it. At most one of `machine`, `workCenter` and `alternatives`.')),
  workCenter: optional(identifier('Any machine of this work centre may do it.')),
  alternatives: optional(listOf(Alternative, 'Any one of these may do it.', { minItems: 1 })),
  family: optional(identifier('Its setup family.')),
  needs: optional(listOf(Need, 'The resources it holds.')),
  after: optional(
    Type.Array(identifier('An operation id.'), {
      description: 'Operations of this job that come first. `network` routing only.',
    }),
  ),
  minLag: optional(amount('Least elapsed time from the end of each predecessor in its job to its start.')),
  maxLag: optional(amount('Most elapsed time from the end of each predecessor in its job to its start.')),
  resumable: optional(flag('True (the default): it pauses over breaks. False: it is done in one piece.')),
  pin: optional(ref(Pin)),
});

export const CostPoint = named('CostPoint', "A corner of a job's cost curve.", {
  time: instant('A completion time.'),
  cost: instant('The cost of completing then.'),
});

export const Job = named('Job', 'A production order.', {
  id: identifier('Unique among jobs.'),
  operations: listOf(Operation, 'Its steps.', { minItems: 1 }),
  release: optional(instant('Nothing of it starts before this.')),
  releaseAt: optional(dateInput('`release` as a date-time, or a date for the start of that day.')),
  due: optional(instant('When it should be complete. It may be late.')),
  dueAt: optional(dateInput('`due` as a date-time, or a date for the end of that day.')),
  deadline: optional(instant('When it must be complete.')),
  deadlineAt: optional(dateInput('`deadline` as a date-time, or a date for the end of that day.')),
  weight: optional(amount('Its importance in weighted objectives. Default 1.')),
  earlinessWeight: optional(amount('The cost of each unit early in `earlinessTardiness`. Default 1.')),
  after: optional(Type.Array(identifier('A job id.'), { description: 'Jobs that must be complete before it starts.' })),
  routing: optional(
    oneOf(
      ['sequence', 'open', 'network'],
      "`sequence` (default): in the listed order. `open`: any order, one at a time. `network`: by each operation's `after`.",
    ),
  ),
  transferLots: optional(
    Type.Integer({
      description: 'Passes on to the next operation in this many equal lots.',
      minimum: 1,
      maximum: 1_000_000,
    }),
  ),
  cost: optional(listOf(CostPoint, 'A non-decreasing piecewise-linear cost of its completion time.', { minItems: 1 })),
});

export const ObjectiveTerm = named('ObjectiveTerm', 'One part of a weighted objective.', {
  name: oneOf(OBJECTIVE_NAMES, 'The measure.'),
  weight: amount('Its factor in the sum.'),
});

export const Problem = named('Problem', 'A shop and the orders to schedule in it.', {
  name: optional(text('Free text.')),
  machines: listOf(Machine, 'The machines. May be empty.'),
  jobs: listOf(Job, 'The production orders. May be empty.'),
  resources: optional(listOf(Resource, 'Renewable resources.')),
  calendars: optional(listOf(Calendar, 'Shift patterns. They need a `clock`.')),
  clock: optional(ref(Clock)),
  objective: optional(oneOf(OBJECTIVE_NAMES, 'What to minimise. Default `makespan`.')),
  objectives: optional(listOf(ObjectiveTerm, 'A weighted sum to minimise, in place of `objective`.', { minItems: 1 })),
  preemption: optional(flag('An operation may be interrupted and go on later on any of its machines.')),
  splitting: optional(flag('As `preemption`, and parts may run at the same time. One-operation jobs only.')),
  permutation: optional(flag('Every machine takes the jobs in the same order. All jobs need the same route.')),
  noWait: optional(flag('`maxLag` equals `minLag` on every operation.')),
  nonDelay: optional(flag('No machine stands idle while an operation could start or resume on it.')),
});

export type Downtime = Static<typeof Downtime>;
export type Setups = Static<typeof Setups>;
export type Machine = Static<typeof Machine>;
export type Resource = Static<typeof Resource>;
export type Calendar = Static<typeof Calendar>;
export type Clock = Static<typeof Clock>;
export type Operation = Static<typeof Operation>;
export type Job = Static<typeof Job>;
export type Problem = Static<typeof Problem>;
