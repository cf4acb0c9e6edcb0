// Times are in mean operations, and energies in temperatures.

/** What an operation's ending later, and a machine's being busy longer, add to the energy. */
export const DELAY_SLOPE: f64 = 0.04;
export const LOAD_SLOPE: f64 = 1;
/** When a machine is chosen, a tick of its time counts as this many ticks of the operation's end. */
export const LOAD_WEIGHT: f64 = 0.7;
/** A frontier that is earlier in the mean is credited with this multiple of that, since some of it will be earlier still. */
export const GAIN_CARRIED: f64 = 4;
/** A trial goes on while a costly job is ahead by more than this. */
export const LEAST_GAIN: f64 = 0.2;
/** A delay across a break looks larger than it is, so it counts up to here. */
export const MOST_DELAY: f64 = 2;
/** The share of moves that aim at the operations that hold costly jobs up. */
export const AIM: f64 = 0.4;
/** The longest wait between two operations of a job that is moved. */
export const PATIENCE: f64 = 4;
/** The farthest that a job and a single operation jump. */
export const JOB_JUMP: f64 = 50;
export const OPERATION_JUMP: f64 = 12;
/** Each move keeps this share of the best move's yield, so that it can come back. */
export const LEAST_YIELD: f64 = 0.1;
/** What a stressed job's cost is raised by, in multiples of itself, and what is left of that after each round. */
export const EMPHASIS: f64 = 3;
export const FADING: f64 = 0.97;
/** With more late jobs than this, emphasis fades out: rescuing one then only displaces another. */
export const FEW_LATE: f64 = 16;
/** A round, after which the list is sorted and priced anew, is the work of this many passes over it. */
export const ROUND: f64 = 60;
