import { runDaemon } from './daemon.js';

/** `utem worker`: solves the runs queued in Redis. */
export const worker = () => runDaemon({ api: false, worker: true });
