// Runs under the peer's own Node: answers each line of JSON on its input with the peer's result for that problem.
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const { solve } = await import(pathToFileURL(process.argv[2]));
for await (const line of createInterface({ input: process.stdin })) {
  const { problem, ...settings } = JSON.parse(line);
  const result = await solve(problem, settings).catch((error) => ({ status: `error: ${error.message}` }));
  process.stdout.write(`${JSON.stringify(result)}\n`);
}
// The solver's threads would keep the process alive.
process.exit(0);
