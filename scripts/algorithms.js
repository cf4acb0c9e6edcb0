// Writes docs/algorithms.md from the built catalogue. With --check, fails instead if the file is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { CRITERIA, TRAITS } from '../dist/analysis/notation.js';
import { listAlgorithms } from '../dist/solvers/listing.js';

const file = new URL('../docs/algorithms.md', import.meta.url);
const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (header, rows) => [header, header.map(() => '---'), ...rows].map(row).join('\n');

const { algorithms } = listAlgorithms();
const listed = (role, test = () => true) =>
  table(
    ['Id', 'Classes', 'Method', 'Guarantee', 'Cost'],
    algorithms
      .filter((algorithm) => algorithm.role === role && test(algorithm.classes[0]))
      .map(({ id, classes, method, guarantee, cost }) => [
        code(id),
        classes.map(code).join(' '),
        method,
        guarantee,
        cost,
      ]),
  );
const rules = (pattern) => listed('rule', (widest) => pattern.test(widest));

const page = `<!-- Generated from the catalogue by "npm run docs:algorithms". The text is in scripts/algorithms.js. -->

# Algorithms

With \`algorithm: "auto"\`, Utem finds the problem's class and takes the first rule below that proves its result there.
If none does, the first search that fits runs, with the proofs that fit beside it. A named algorithm runs alone and returns
its own result. One that does not fit gets 422, with the ids of those that do.

\`GET /v1/algorithms?notation=F2||Cmax\` lists what fits a typical problem of a class, and \`POST /v1/analyze\` what fits yours.

In the tables n counts jobs and m machines; p is a duration, d a due date and w a weight.

## Rules

### One machine

${rules(/^1/)}

### Parallel machines

${rules(/^[PQR](?!S)/)}

### Shops and projects

${rules(/^(?![1PQR])|^PS/)}

## Searches

${listed('search')}

## Proofs

A proof that is stopped by time, a cancel or the memory budget keeps its best schedule and a valid bound.

${listed('proof')}

## A class comes from the data

A rule also answers a problem that is its class in disguise.

${table(
  ['Written as', 'Read as'],
  [
    ['equal weights; equal releases', 'no weights; a later origin'],
    ['weights of 0, jobs without a due date', 'jobs that go last'],
    ['ΣwjLj, straight cost curves, tardiness that cannot be avoided', 'ΣwjCj'],
    ['Tmax, Umax, or a sum of them and Lmax', 'Lmax'],
    ['Lmax with one due date, fmax with one curve', 'Cmax'],
    ['deadlines that the rule meets anyway, resources that never run short, breaks after all work is done', 'nothing'],
    ['`preemption` on one machine without releases, or on identical machines for ΣwjCj', 'the same without it'],
    ['unused machines, a work centre of one, steps of no length', 'nothing'],
    ['several machines, each job bound to one', 'a one-machine problem each'],
    ['a resource that serves one operation at a time, and no machines', 'one machine'],
  ],
)}

## Notation

A class is α|β|γ: machines, constraints, objective. \`complexity\` is \`polynomial\` or \`NP-hard\` only where that follows from
a known result for the class, and otherwise \`unknown\`.

${table(
  ['α', 'Machines'],
  [
    ['`1`', 'one machine'],
    ['`P`, `Q`, `R`', 'identical, uniform or unrelated parallel machines, followed by their number: `P3`'],
    ['`F`, `J`, `O`', 'a flow, job or open shop, followed by the number of machines: `F2`'],
    ['`FF`, `FJ`', 'a flow or job shop whose operations have alternatives'],
    ['`PS`', 'no machines, only resources and precedences'],
  ],
)}

${table(
  ['β', 'Constraint'],
  [...Object.entries(TRAITS), ['mj<=k', 'no job has more than k operations']].map(([trait, meaning]) => [
    code(trait),
    meaning,
  ]),
)}

${table(
  ['γ', 'Objective'],
  [
    ...Object.entries(CRITERIA).map(([name, symbol]) => [
      code(symbol),
      name === 'deviation' ? '`earlinessTardiness` with equal weights' : code(name),
    ]),
    ['`-`', 'none that has an effect'],
  ],
)}

The terms of a weighted objective are joined by \`+\`. As input, case, spaces and subscripts do not matter, \`sum\` stands for Σ,
the number of machines may be left out, and \`idle\` and \`dj\` are accepted and change nothing: \`P | r_j | sum w_j C_j\`.
`;

const text = await format(page, { parser: 'markdown', printWidth: 120 });
if (!process.argv.includes('--check')) writeFileSync(file, text);
else if (readFileSync(file, 'utf8') !== text) {
  console.error('docs/algorithms.md is stale. Run "npm run docs:algorithms".');
  process.exitCode = 1;
}
