// Lets tests start pool threads without a build: a worker cannot load TypeScript unless it registers a loader itself.
import { register } from 'tsx/esm/api';

register();
export default (await import('./thread.ts')).default;
