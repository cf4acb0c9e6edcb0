// Usage: node bench/variants.js IN_DIR OUT_DIR
//
// Rewrites makespan job shops ({name, problem, lower?, upper}) with the kinds of data that real shops have, into
// OUT_DIR/VARIANT/NAME.json. Each variant keeps the optimum, so `npm run bench -- OUT_DIR/VARIANT` shows what that kind
// of data costs in quality against the same best-known values.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LONGEST_SETUP = 9;

/** Each changes a copy of the instance in place. */
const VARIANTS = {
  /** One job comes a unit late, which delays the best known schedule by a unit at most. */
  release(instance) {
    instance.problem.jobs[0].release = 1;
    instance.upper += 1;
  },

  /** The end of each operation becomes a changeover for its machine and a lag for its job. */
  setups({ problem }) {
    const lengths = Array.from({ length: LONGEST_SETUP + 1 }, (_, length) => length);
    const changes = lengths.flatMap((from) =>
      lengths.map((to) => ({ from: `F${from}`, to: `F${to}`, duration: from })),
    );
    for (const machine of problem.machines) machine.setups = { changes };
    for (const { operations } of problem.jobs) {
      operations.forEach((operation, step) => {
        const next = operations[step + 1];
        const cut = next ? Math.min(Math.floor(operation.duration / 4), LONGEST_SETUP) : 0;
        operation.duration -= cut;
        operation.family = `F${cut}`;
        if (cut > 0) next.minLag = cut;
      });
    }
  },

  /** Each job ends with a delivery as long as its due date, so its lateness is its former completion. */
  lateness({ problem }) {
    problem.objective = 'maxLateness';
    problem.jobs.forEach((job, index) => {
      job.due = 10 * (index + 1);
      job.operations.push({ duration: job.due });
    });
  },

  /** A shipment waits for all jobs, so its tardiness is the former makespan. */
  tardiness({ problem }) {
    problem.objective = 'weightedTardiness';
    const after = problem.jobs.map(({ id }) => id);
    problem.jobs.push({ id: 'shipment', after, due: 1, operations: [{ duration: 1 }] });
  },

  /** Deadlines that the best known schedule meets, and a first construction does not. */
  deadlines({ problem, upper }) {
    problem.jobs.forEach((job, index) => (job.deadline = Math.ceil(1.08 * upper) + index));
  },
};

const [inDirectory, outDirectory] = process.argv.slice(2);
if (!outDirectory) {
  console.error('Usage: node bench/variants.js IN_DIR OUT_DIR');
  process.exit(2);
}
for (const file of readdirSync(inDirectory).filter((name) => name.endsWith('.json'))) {
  const original = JSON.parse(readFileSync(join(inDirectory, file), 'utf8'));
  const { objective = 'makespan', jobs } = original.problem;
  if (objective !== 'makespan' || !jobs.every(({ operations }) => operations.every(({ machine }) => machine))) {
    console.error(`${file} is not a makespan job shop with one machine for each operation.`);
    process.exit(2);
  }
  for (const [variant, change] of Object.entries(VARIANTS)) {
    const instance = { ...structuredClone(original), name: `${original.name}-${variant}` };
    change(instance);
    mkdirSync(join(outDirectory, variant), { recursive: true });
    writeFileSync(join(outDirectory, variant, file), JSON.stringify(instance));
  }
}
