/** Who goes first in a dispatcher: the least `key + urgency × max(0, slackUntil − now) + setupAversion × setup`. */
export interface Policy {
  /** By node. */
  readonly key: Float64Array;
  /** By node. */
  readonly slackUntil: Float64Array;
  readonly urgency: number;
  readonly setupAversion: number;
  /** The time of arrival in the queue, times this, is added to the key. */
  readonly arrivalRate: number;
  /** An operation may claim a busy machine on which it ends sooner than on an idle one. That is no longer non-delay. */
  readonly patient: boolean;
}

export function policyOf(key: Float64Array, rest: Partial<Policy> = {}): Policy {
  const slackUntil = rest.slackUntil ?? new Float64Array(key.length);
  return { key, slackUntil, urgency: 0, setupAversion: 0, arrivalRate: 0, patient: false, ...rest };
}
