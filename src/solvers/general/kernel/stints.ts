import type { Random } from '../../random.js';
import type { Cooling } from '../cooling.js';

/** Lengths are in work for each squared node, as is the depth: all the work that there is time for. */
const [TRIAL_LENGTH, REHEAT_LENGTH] = [40, 100];
/** Beyond this depth stints grow with its root, and so does their number. */
const USUAL_DEPTH = 400;
/** The least depth for trials, and their share of the time. */
const [LEAST_TRIAL_DEPTH, TRIALS_SHARE] = [200, 0.35];
/** One plan is built for so much work of the whole search, for each node. A stint gains more than further ones would. */
const [WORK_PER_CONSTRUCTION, MOST_CONSTRUCTIONS] = [2000, 70];
/** In fine steps. Below the full depth a stint has no time to undo so much heat, and gets down to this share of it. */
const [HOT, COLD, FULL_DEPTH, LEAST_HEAT] = [0.7, 0.2, 30, 0.4];
/** In mean operations. */
const [WIDE_RAMP, NARROW_RAMP] = [5, 0.6];
/** Longer stints need less guidance and can afford wider ramps, up to this factor. */
const MOST_FREEDOM = 2.5;
/** Heat and ramps vary by up to this factor either way, since the best ones depend on the shop. */
const VARIETY = 1.6;

export interface Stint extends Cooling {
  guidance: number;
}

/** How the kernel's time is spent: on trials from new constructions, and then on reheating the best plan again and again. */
export class Stints {
  /** The progress at which trials end. */
  readonly trialsEnd: number;
  /** How many plans are built before the first stint. */
  readonly constructions: number;
  private readonly scale: number;

  constructor(
    private readonly depth: number,
    private readonly nodeCount: number,
    private readonly fineStep: number,
    private readonly random: Random,
  ) {
    this.scale = Math.max(Math.sqrt(depth / USUAL_DEPTH), 1);
    this.trialsEnd = depth < LEAST_TRIAL_DEPTH ? 0 : TRIALS_SHARE;
    this.constructions = Math.min(Math.floor((depth * nodeCount) / WORK_PER_CONSTRUCTION) || 1, MOST_CONSTRUCTIONS);
  }

  trial(): Stint {
    return this.stint(TRIAL_LENGTH, TRIALS_SHARE / 2);
  }

  /** The time that is left is shared out evenly, so that the last stint ends with it. */
  reheat(progress: number): Stint {
    const count = Math.round((this.depth * (1 - progress)) / (REHEAT_LENGTH * this.scale));
    return this.stint(2 * REHEAT_LENGTH, 1 / Math.max(count, 1));
  }

  private stint(length: number, share: number): Stint {
    const vigour = VARIETY ** (2 * this.random.next() - 1);
    const freedom = Math.min(this.scale, MOST_FREEDOM);
    const step = this.fineStep * Math.min(LEAST_HEAT + this.depth / FULL_DEPTH, 1);
    return {
      length: length * this.scale * this.nodeCount ** 2,
      share,
      hot: vigour * HOT * step,
      cold: COLD * step,
      ramps: { wide: vigour * WIDE_RAMP * Math.sqrt(freedom), narrow: NARROW_RAMP * freedom },
      guidance: 1 / freedom,
    };
  }
}
