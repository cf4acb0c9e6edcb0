import type { Solver } from '../solver.js';
import { carlier } from './carlier.js';
import { edd } from './edd.js';
import { extendedJackson } from './extended-jackson.js';
import { horn } from './horn.js';
import { kanet } from './kanet.js';
import { lawler } from './lawler.js';
import { minSlack } from './min-slack.js';
import { mooreHodgson } from './moore-hodgson.js';
import { preemptiveEdd } from './preemptive-edd.js';
import { smithDeadlines } from './smith-deadlines.js';
import { spt } from './spt.js';
import { srpt } from './srpt.js';
import { wspt } from './wspt.js';

export const singleRules: Solver[] = [
  spt,
  wspt,
  edd,
  smithDeadlines,
  lawler,
  mooreHodgson,
  srpt,
  preemptiveEdd,
  extendedJackson,
  kanet,
  horn,
  minSlack,
  carlier,
];
