import { runDaemon } from './daemon.js';

/** `utem serve`: the API, and unless told otherwise a worker in the same process. */
export const serve = ({ worker }: { worker: boolean }) => runDaemon({ api: true, worker });
