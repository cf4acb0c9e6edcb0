import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { serveHere } from '../support/in-process.js';
import { Sandbox } from '../support/processes.js';
import { jobShop } from '../support/requests.js';
import { executablePath, launch } from './browser.js';

const KEY = 'a-key-for-the-planner-tests';

describe.skipIf(!executablePath)("the planner's page in Chromium", () => {
  const sandbox = new Sandbox();
  let service, page, troubles;

  const textOf = (selector) => expect.poll(() => page.textContent(selector), { timeout: 30_000 });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const open = (name, content) =>
    page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  const picture = () =>
    page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      return document.querySelector('canvas').toDataURL();
    });

  async function solveExample(name, verdict = /^Optimal/) {
    await page.selectOption('#example', name);
    await press('Solve');
    await textOf('#verdict-line').toMatch(verdict);
  }

  beforeAll(async () => {
    service = await serveHere(sandbox, { API_KEYS: KEY });
    const browser = await launch();
    sandbox.defer(() => browser.close());
    page = await browser.newPage({
      locale: 'en-GB',
      timezoneId: 'Europe/Berlin',
      viewport: { width: 1280, height: 900 },
    });
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && troubles.push(message.text()));
    page.on('request', (request) => request.url().includes(service.url) || troubles.push(request.url()));
  });

  beforeEach(async () => {
    troubles = [];
    await page.goto(service.url);
    await page.getByLabel('API key').fill(KEY);
  });

  afterEach(() => expect(troubles).toEqual([]));
  afterAll(() => sandbox.dispose());

  test('asks for the key beside its field, and goes on once it has it', async () => {
    await page.getByLabel('API key').fill('wrong');
    await page.selectOption('#example', 'two-machines.json');
    await textOf('#key-error').toMatch(/does not accept/);
    await page.keyboard.press('Control+a');
    await page.keyboard.type(`${KEY}\n`);
    await textOf('#source-size').toBe('2 jobs, 4 operations, 2 machines');
    await textOf('#key-error').toBe('');
  });

  test('solves an example, explains it, and can be explored by keyboard', async () => {
    await solveExample('two-machines.json');
    await textOf('#figures').toMatch(/finish everything6/);
    await textOf('#method-text').toMatch(/F2\|\|Cmax.*A flow shop.*johnson.+/);

    await page.getByLabel('Find a job').focus();
    for (let stop = 0; stop < 4; stop++) await page.keyboard.press('Tab');
    const steps = {
      ArrowRight: /^B, operation 1.*saw/,
      End: /^A, operation 1.*Starts2Ends5.*Critical/,
      ArrowDown: /operation 2.*mill/,
      Escape: /^$/,
    };
    for (const [key, details] of Object.entries(steps)) {
      await page.keyboard.press(key);
      await textOf('#details').toMatch(details);
    }
  });

  test('shows details on hover, redraws for each view, and says why a job is late', async () => {
    await solveExample('orders.csv');
    await textOf('#late-list').toMatch(/late004\d.*queue/);
    const pictures = [await picture()];
    for (const name of ['Late jobs', 'Critical path', 'Jobs', 'Zoom in']) {
      await press(name);
      pictures.push(await picture());
    }
    expect(new Set(pictures).size).toBe(5);

    await press('Machines');
    await press('Fit');
    await page.hover('canvas', { position: { x: 125, y: 40 } });
    await textOf('#details').toMatch(/operation 10.*Panel saw.*Starts0/);
    await page.locator('#late-list button').first().click();
    await textOf('#details').toMatch(/Job done.* late/);

    for (const [name, start] of Object.entries({
      'Dispatch list': '\uFEFFmachine,job',
      Chart: '<svg',
      JSON: '{\n  "',
    })) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
      expect(readFileSync(await download.path(), 'utf8').slice(0, start.length)).toBe(start);
    }
  });

  test("asks what a dropped table leaves open, and keeps the table's text as text", async () => {
    const table = 'Order;Work centre;Duration;Due date\n<img src=x>;saw;1,5;03/04/2027';
    await page.evaluate((content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], 'week.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, table);
    await textOf('#fault-list mark').toBe('03/04/2027');
    await textOf('#reading-form').toMatch(/When may the schedule start.*What are the durations in.*day or the month/s);
    await textOf('#fault-list').toMatch(/When may the schedule start.*What are the durations in/s);
    const asked = (name) => page.locator(`[name=${name}][aria-invalid=true]`);
    await asked('dateOrder').selectOption('dmy');
    await asked('start').fill('2027-04-03T23:00');
    await asked('unit').selectOption('hour');
    await press('Solve');
    await textOf('#late-list').toMatch(/^30 min late<img src=x>/);
    expect(await page.locator('main img').count()).toBe(0);
  });

  test('shows a fault in JSON beside its cause, and names what collides', async () => {
    await open(
      'typo.json',
      '{"machines": [], "jobs": [{"id": "A", "operations": [{"machine": "sw", "duration": 1}]}]}',
    );
    await textOf('#fault-list pre').toMatch(/"A" › operations › no. 1\n\{ "machine": "sw", "duration": 1 \}/);
    expect(await page.isDisabled('#solve')).toBe(true);
    await solveExample('impossible.json', /^Impossible/);
    await textOf('#conflict-list').toMatch(/gears/);
    expect([await page.isVisible('#faults'), await page.isVisible('#schedule')]).toEqual([false, false]);
  });

  test('says where each warning applies, and names fields beside the problem', async () => {
    const jobs = ['A', 'B'].map((id) => ({ id, operations: [{ duration: 1 }] }));
    await open('idle.json', JSON.stringify({ problem: { machines: [], jobs }, option: { seed: 1 } }));
    await textOf('#warning-list').toMatch(/"option" had no effect.*Job A, operation 1.*names no machine/);
  });

  test('keeps searching through a double click, a look at the API reference and an outage', async () => {
    await open('shop.json', JSON.stringify(jobShop()));
    await page.selectOption('#time-limit', '1 hour');
    await page.route('**/events', (route) => route.abort());
    await page.route('**/cancel', (route) => route.abort());
    await page.dblclick('#solve');
    await textOf('#verdict-line').toMatch(/^Reconnecting/);
    expect(await page.textContent('#solve-error')).toBe('');
    const [reference] = await Promise.all([page.waitForEvent('popup'), page.getByText('API reference').click()]);
    await reference.close();

    await press('Stop and keep the best');
    await textOf('#solve-error').toMatch(/cannot be reached/);
    await page.unrouteAll();
    await page.locator('canvas').waitFor();
    await press('Stop and keep the best');
    await textOf('#verdict-line').toMatch(/^Feasible Stopped after/);
    expect(await page.textContent('#solve-error')).toBe('');
  });

  test('shows the search as it goes, and keeps the best schedule when stopped', async () => {
    await open('shop.json', JSON.stringify(jobShop()));
    await page.selectOption('#time-limit', '1 hour');
    await press('Solve');
    await page.locator('canvas').waitFor();
    await textOf('#live-gap').toMatch(/\d%/);
    await press('Stop and keep the best');
    await textOf('#verdict-line').toMatch(/^Feasible Stopped after/);
    expect(await page.getAttribute('#convergence .value', 'd')).toMatch(/^M[\d.,L]+$/);
    expect((await service.get('/v1/runs?state=running')).body.runs).toEqual([]);
  });
});
