// node bench/chart-frames.js [JOBS MACHINES]: what a frame of the planner's chart costs Chromium's main thread.
import { serveHere } from '../test/support/in-process.js';
import { Sandbox } from '../test/support/processes.js';
import { jobShop } from '../test/support/requests.js';
import { launch } from '../test/web/browser.js';

const [jobs = 500, machines = 20] = process.argv.slice(2).map(Number);
const FRAMES = 100;

const sandbox = new Sandbox();
try {
  const { url } = await serveHere(sandbox);
  const browser = await launch();
  sandbox.defer(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1440, height: 1080 } });
  await page.goto(url);
  const buffer = Buffer.from(JSON.stringify(jobShop(jobs, machines)));
  await page.setInputFiles('#file', { name: 'shop.json', mimeType: 'application/json', buffer });
  await page.selectOption('#time-limit', '1 second');
  await page.click('#solve');
  await page.locator('.badge.feasible, .badge.optimal').waitFor();

  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busySeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  for (const rows of ['machine', 'job']) {
    await page.click(`#by-${rows}`);
    const before = await busySeconds();
    await page.locator('#zoom-fit').evaluate(async (button, frames) => {
      for (let frame = 0; frame < frames; frame++) {
        button.click();
        await new Promise(globalThis.requestAnimationFrame);
      }
    }, FRAMES);
    const milliseconds = (1000 * ((await busySeconds()) - before)) / FRAMES;
    console.log(`${jobs * machines} operations, a row a ${rows}: ${milliseconds.toFixed(1)} ms a frame`);
  }
} finally {
  await sandbox.dispose();
}
