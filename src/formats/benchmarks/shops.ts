import type { Limits } from '../../model/limits.js';
import type { Job, Operation, Problem } from '../../model/schema/problem.js';
import { checkOperationCount } from '../findings.js';
import {
  checkedAmount,
  expectLength,
  expectLines,
  lineError,
  readShopFile,
  type Line,
  type ShopFile,
} from './lines.js';

/** A machine as the file numbers it, and a time on it. */
interface Choice {
  line: Line;
  machine: number;
  duration: number;
}

/** A job's operations, each with its choices. */
type Route = Choice[][];

/** One line a job, in pairs of machine and duration. */
export function readJobShop(text: string, limits: Limits): Problem {
  const file = readShopFile(text, limits.operations);
  return shopOf(file, file.hasMachineMatrix ? taillardRoutes(file) : pairRoutes(file), limits, 0);
}

/** One line a machine with every job's time (Taillard), or one line a job in pairs (OR-Library). */
export function readFlowShop(text: string, limits: Limits): Problem {
  const file = readShopFile(text, limits.operations);
  const { jobCount, machineCount, body } = file;
  const isMatrix = body.length === machineCount && body[0].values.length === jobCount;
  const inPairs = !isMatrix && body[0]?.values.length === 2 * machineCount;
  const routes = inPairs ? pairRoutes(file) : columnRoutes(file);
  return { ...shopOf(file, routes, limits, 0), permutation: true };
}

/** One line a job, with its time on every machine. */
export function readOpenShop(text: string, limits: Limits): Problem {
  const file = readShopFile(text, limits.operations);
  const problem = shopOf(file, file.hasMachineMatrix ? taillardRoutes(file) : rowRoutes(file), limits, 0);
  return { ...problem, jobs: problem.jobs.map(({ id, operations }) => ({ id, routing: 'open', operations })) };
}

/** One line a job: its number of operations, and for each a number of machines and that many pairs. */
export function readFlexibleShop(text: string, limits: Limits): Problem {
  const file = readShopFile(text, limits.operations);
  expectLines(file, file.jobCount, 'one a job');
  return shopOf(file, file.body.map(flexibleRoute), limits, 1, true);
}

function pairRoutes(file: ShopFile): Route[] {
  expectLines(file, file.jobCount, 'one a job');
  return file.body.map((line) => {
    const { values } = line;
    if (values.length % 2 === 1) {
      throw lineError(line, 'wrongLineLength', `${values.length} numbers are not pairs of machine and duration.`);
    }
    // Routes of different lengths end with "-1 -1".
    let length = values.length / 2;
    while (length > 1 && values[2 * length - 2] === -1 && values[2 * length - 1] === -1) length--;
    return Array.from({ length }, (_, step) => [{ line, machine: values[2 * step], duration: values[2 * step + 1] }]);
  });
}

function rowRoutes(file: ShopFile): Route[] {
  expectLines(file, file.jobCount, 'one a job');
  return file.body.map((line) =>
    expectLength(line, file.machineCount, 'one a machine').map((duration, machine) => [{ line, machine, duration }]),
  );
}

function columnRoutes(file: ShopFile): Route[] {
  expectLines(file, file.machineCount, 'one a machine');
  for (const line of file.body) expectLength(line, file.jobCount, 'one a job');
  return file.body[0].values.map((_, job) =>
    file.body.map((line, machine) => [{ line, machine, duration: line.values[job] }]),
  );
}

function taillardRoutes(file: ShopFile): Route[] {
  const { jobCount, machineCount, body } = file;
  expectLines(file, 2 * jobCount, "each job's times, then each job's machines");
  for (const line of body) expectLength(line, machineCount, 'one a machine');
  return body
    .slice(jobCount)
    .map((line, job) =>
      line.values.map((machine, step) => [
        { line, machine, duration: checkedAmount(body[job], body[job].values[step], 'duration') },
      ]),
    );
}

function flexibleRoute(line: Line): Route {
  let position = 0;
  const next = () => {
    if (position < line.values.length) return line.values[position++];
    throw lineError(line, 'wrongLineLength', 'the line ends before the operations that it announces.');
  };
  const repeat = <Item>(what: string, read: () => Item) => {
    const times = next();
    if (!Number.isInteger(times) || times < 1) throw lineError(line, 'outOfRange', `${times} is no number of ${what}.`);
    const items: Item[] = [];
    while (items.length < times) items.push(read());
    return items;
  };
  const route = repeat('operations', () => repeat('machines', () => ({ line, machine: next(), duration: next() })));
  expectLength(line, position, 'by the operations that it announces');
  return route;
}

/** Machines count from 0 where the file has a 0, from 1 where it has the count itself, and else as the format does. */
function firstMachineNumber({ machineCount }: ShopFile, routes: Route[], usual: number): number {
  const uses = (number: number) =>
    routes.some((route) => route.some((choices) => choices.some(({ machine }) => machine === number)));
  if (uses(0)) return 0;
  return uses(machineCount) ? 1 : usual;
}

function shopOf(file: ShopFile, routes: Route[], limits: Limits, usualFirst: number, flexible = false): Problem {
  checkOperationCount(
    routes.reduce((total, route) => total + route.length, 0),
    limits,
  );
  const machines = Array.from({ length: file.machineCount }, (_, index) => ({ id: `M${index}` }));
  const first = firstMachineNumber(file, routes, usualFirst);
  const alternativeOf = ({ line, machine, duration }: Choice) => {
    if (!machines[machine - first]) {
      const range = `${first} to ${first + machines.length - 1}`;
      throw lineError(line, 'unknownMachine', `machine ${machine} is not among the machines ${range}.`);
    }
    return { machine: machines[machine - first].id, duration: checkedAmount(line, duration, 'duration') };
  };
  const operationOf = (choices: Choice[]): Operation => {
    if (!flexible) return alternativeOf(choices[0]);
    if (new Set(choices.map(({ machine }) => machine)).size < choices.length) {
      throw lineError(choices[0].line, 'duplicateAlternative', 'an operation lists one machine twice.');
    }
    return { alternatives: choices.map(alternativeOf) };
  };
  const jobs: Job[] = routes.map((route, job) => ({ id: `J${job}`, operations: route.map(operationOf) }));
  return { machines, jobs };
}
