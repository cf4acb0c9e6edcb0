import { watchKey } from './api.js';
import { byId } from './dom.js';
import { offerObjectives } from './input/objective.js';
import { exampleSource, watchPickers } from './input/pickers.js';
import { watchReading } from './input/reading-form.js';
import { Planner } from './planner.js';

const planner = new Planner();

offerObjectives(undefined);
watchKey(() => planner.retry());
watchPickers((source) => planner.open(source));
watchReading(() => planner.read());
// The second click of a double click would undo the first.
byId('solve').addEventListener('click', ({ detail }) => detail <= 1 && planner.solveOrStop());
byId('demo').addEventListener('click', async () => {
  await planner.open(exampleSource('factory.json'));
  byId('solve').focus();
  await planner.solveOrStop();
});
addEventListener('pagehide', () => planner.abandonSearch());
