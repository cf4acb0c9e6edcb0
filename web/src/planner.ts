import { guessFormat } from '../../src/formats/guess.js';
import { InputError } from '../../src/model/errors.js';
import type { Run } from '../../src/runs/schema.js';
import { ApiError } from './api.js';
import { byId, fill } from './dom.js';
import { ScheduleCard } from './gantt/schedule-card.js';
import { showFaults } from './input/faults.js';
import { offerObjectives, withChosenObjective } from './input/objective.js';
import { readingQuery, resetReading } from './input/reading-form.js';
import { load, type Loaded, type Source } from './input/source.js';
import { clearProgress, showProgress } from './results/convergence.js';
import { loadAlgorithms, showMethod, showPanels, showWarnings } from './results/panels.js';
import { clearVerdict, showStatus, showVerdict } from './results/verdict.js';
import { Search, type Result } from './search.js';
import { counted, unitOfValue } from './words.js';

/** The page's course: a file is opened, read as a problem, and solved. A newer step abandons what an older one began. */
export class Planner {
  private source: Source | undefined;
  private loaded: Loaded | undefined;
  private reading = new AbortController();
  private search: Search | undefined;
  private readonly schedule = new ScheduleCard();
  private readonly button = byId<HTMLButtonElement>('solve');

  async open(pending: Promise<Source>): Promise<void> {
    const signal = this.startOver();
    try {
      const source = await pending;
      if (signal.aborted) return;
      this.source = source;
      resetReading(guessFormat(source.name, source.bytes));
      await this.read();
    } catch (error) {
      this.report(error, 'file-error');
    }
  }

  /** Reads the open file again, after a change to how it is read. */
  async read(): Promise<void> {
    const { source } = this;
    if (!source) return;
    const signal = this.startOver();
    const query = readingQuery();
    byId('welcome').hidden = true;
    byId('source').hidden = false;
    fill('source-name', source.name);
    showStatus('Reading', source.name);
    try {
      if (!query.has('format'))
        throw InputError.of('invalid', '', 'unknownFormat', 'The numbers fit more than one kind of shop.');
      const [loaded] = await Promise.all([load(source, query, signal), loadAlgorithms()]);
      if (!signal.aborted) this.showProblem(loaded, query.get('format') !== 'json');
    } catch (error) {
      if (!signal.aborted) this.report(error, 'file-error');
    }
  }

  /** After a change of key, goes on with a file that the service had refused. */
  async retry(): Promise<void> {
    if (!this.loaded) await this.read();
  }

  async solveOrStop(): Promise<void> {
    if (!this.loaded) return;
    fill('solve-error');
    if (this.search) return this.search.stop().catch((error) => fill('solve-error', error.message));
    this.clearResult();
    const options = { ...this.loaded.options, timeLimitMs: Number(byId<HTMLSelectElement>('time-limit').value) };
    const problem = withChosenObjective(this.loaded.problem);
    const search = new Search(problem, options, {
      onRun: (run) => this.showRun(run, unitOfValue(problem)),
      onResult: (result) => this.showResult(result),
      onOutage: () => showStatus('Reconnecting', 'The service does not answer. The search goes on once it is back.'),
    });
    this.setSearch(search);
    showStatus('Starting', 'The problem is on its way to the service.');
    await search.finish().catch((error) => this.report(error, 'solve-error'));
    if (this.search === search) this.setSearch(undefined);
  }

  abandonSearch(): void {
    this.search?.abandon();
    this.setSearch(undefined);
  }

  private startOver(): AbortSignal {
    this.reading.abort();
    this.loaded = undefined;
    this.abandonSearch();
    this.clearResult();
    offerObjectives(undefined);
    showMethod(undefined);
    showWarnings([]);
    fill('source-size');
    fill('file-error');
    return (this.reading = new AbortController()).signal;
  }

  private clearResult(): void {
    clearVerdict();
    clearProgress();
    showFaults([], undefined);
    showPanels(undefined, () => undefined);
    this.schedule.show(undefined);
    fill('solve-error');
  }

  private setSearch(search: Search | undefined): void {
    this.search = search;
    this.button.disabled = !this.loaded;
    this.button.textContent = search ? 'Stop and keep the best' : 'Solve';
    this.button.classList.toggle('stop', search !== undefined);
  }

  private showProblem(loaded: Loaded, isTable: boolean): void {
    const { problem, analysis, warnings } = (this.loaded = loaded);
    const sizes = [
      counted(problem.jobs.length, 'job'),
      counted(analysis.operations.length, 'operation'),
      counted(problem.machines.length, 'machine'),
    ];
    fill('source-size', sizes.join(', '));
    offerObjectives(problem, isTable);
    showStatus('Ready', `${problem.name ?? this.source!.name}. Choose what to minimise, and solve.`);
    showMethod(isTable ? undefined : analysis.notation);
    showWarnings([...warnings, ...analysis.warnings], problem);
    this.setSearch(undefined);
  }

  private showRun({ state, progress }: Run, unit: string): void {
    if (state === 'queued') showStatus('Waiting', 'The search starts as soon as a worker is free.');
    if (state === 'running')
      showStatus('Searching', 'The best schedule so far shows here. Stop when it is good enough.');
    if (progress) showProgress(progress, unit);
  }

  private showResult(result: Result): void {
    const { solution } = result;
    showVerdict(result);
    this.schedule.show(result, this.source!.name);
    showPanels(result, (job) => this.schedule.showJob(job));
    showMethod(solution.notation, solution.algorithm);
    showWarnings([...this.loaded!.warnings, ...solution.warnings], result.problem);
    if (!result.isFinal) return;
    showProgress(solution, unitOfValue(result.problem));
    fill('solve-error');
  }

  /** Faults of the file go beside their cause; any other error goes under the control that met it. */
  private report(error: unknown, place: 'file-error' | 'solve-error'): void {
    const faults = error instanceof ApiError || error instanceof InputError ? error.errors : [];
    clearVerdict();
    showFaults(faults, this.source);
    fill(place, faults.length > 0 ? `${counted(faults.length, 'thing')} to settle first.` : (error as Error).message);
  }
}
